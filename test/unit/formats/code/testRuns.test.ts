import { expect, test } from 'vitest';
import { testRanAndFailed } from '../../../../extension/formats/code/testRuns';
import { runCommand } from '../../../../extension/system/shell';
import { folder } from '../../../support/files';

const PLANNED = ['src/sum.js', 'shop/cart.py'];

test.each([
  ['node a.test.js', 'throw new Error("wrong sum")', true],
  ['node a.test.js', 'process.exit(1)', true],
  ['node a.test.js', 'require("./src/sum.js")', true],
  ['node --test a.test.js', 'require("node:test")("sum", () => require("node:assert").ok(false))', true],
  ['node a.test.js', '', false],
  ['node a.test.js', 'require("vitest")', false],
  ['node --test a.test.js', 'require("an-absent-package")', false],
  ['node absent.test.js', '', false],
  ['node --test absent.test.js', '', false],
  ['an-absent-runner a.test.js', '', false],
  ['npm test', '', false],
])('%j on %j is a failing test: %s', async (command, source, expected) => {
  const cwd = folder({ 'a.test.js': source, 'package.json': '{}' });
  const run = await runCommand(command, { cwd, signal: new AbortController().signal, timeoutMs: 30_000 });
  expect(testRanAndFailed(run, PLANNED)).toBe(expected);
});

test.each([
  ["ModuleNotFoundError: No module named 'shop.cart'", true],
  ['./sum_test.go:8:9: undefined: Sum\nFAIL\tshop [build failed]', true],
  ['Error: Failed to resolve import "../src/sum" from "a.test.ts"', true],
  ['sh: 1: helper: not found\n      Tests  1 failed (1)', true],
  ['/usr/bin/python3: No module named pytest', false],
  ["ModuleNotFoundError: No module named 'pytest'", false],
  ['npm error could not determine executable to run', false],
  ['sh: 1: jest: not found', false],
  ['No test files found, exiting with code 1', false],
  ['ERROR: file or directory not found: tests/test_cart.py', false],
])('the output %j shows a failing test: %s', (output, expected) => {
  expect(testRanAndFailed({ code: 1, output }, PLANNED)).toBe(expected);
});

test('a run that was ended is no failing test', () => {
  expect(testRanAndFailed({ code: null, output: '1 failed' }, PLANNED)).toBe(false);
});

test('where no files are planned, a missing package of the project still counts', () => {
  expect(testRanAndFailed({ code: 2, output: "No module named 'shop.cart'" }, [])).toBe(true);
  expect(testRanAndFailed({ code: 2, output: "No module named 'pytest'" }, [])).toBe(false);
});
