/** Whether a test really tested something. */
import { either, oneOf } from '../../model/patterns';

const COUNTS = either(
  [
    // 3 passed   # pass 3
    /(\d+) (?:tests? )?pass(?:ed|ing)\b|^[#ℹ] pass (\d+)/,
    // Ran 3 tests   OK (3 tests   Passed: 3
    /^Ran (\d+) tests?|^OK \((\d+) tests?|Passed: +(\d+)/,
    // 3 examples, 0 failures
    /^(\d+) (?:examples?|runs?|tests?),(?: \d+ assertions,)? 0 failures/,
    /Tests run: (\d+), Failures: 0, Errors: 0, Skipped: 0/,
  ],
  'gm',
);
/** Runners that count nothing, and that fail where they find no test. */
const PASSED_UNCOUNTED = either(
  [
    // > Task :app:test UP-TO-DATE
    /^> Task \S*:test(?: UP-TO-DATE| FROM-CACHE)?$/,
    // --- PASS: TestAdd   ok  example.org/shop  0.2s
    /^--- PASS|^ok\s+\S+\s+(?:[\d.]+s|\(cached\))$/,
  ],
  'm',
);
const ASSERTION = either([
  // assert x   expect(x)   Assert.Equal(
  /\b(?:[aA]ssert\w*|expect|andExpect\w*|XCTAssert\w*)\b\s?[.([!\w"'{-]/,
  // x.should   x shouldBe 1
  /\.[sS]hould\b|\bshouldBe\b/,
  // t.Fatal   t.is(
  /\b(?:tt?|tb)\.(?:Error|Fatal|Fail|(?:is|equal|deepEqual|throws)\()/,
  // require.Equal(t   pytest.raises
  /\brequire\.\w+\(t\b|pytest\.(?:raises|fail)/,
]);
const TRIVIAL = either([
  // assert True   assert.ok(1);
  /\bassert(?:\.ok|True)?\s?\(?\s?(?:true|True|1)\s?\)?;?$/,
  // expect(true).toBe(true)
  /\bexpect\((true|1)\)\.to\w+\(\1?\)/,
]);

/** Reads a runner's output. One that we cannot read has not shown that it ran a test. */
export function ranTests(output: string): boolean {
  const counted = [...output.matchAll(COUNTS)].some((match) =>
    match.slice(1).some((number) => Number(number) > 0),
  );
  return counted || PASSED_UNCOUNTED.test(output);
}

export function asserts(source: string): boolean {
  const lines = source
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => !/^(\/\/|#|\*|\/\*|import |from )/.test(line));
  return lines
    .map((line) => line.replace(/require\([^)]*\)|\b(?:const|let|var) [^=]*=/g, ''))
    .some((line) => ASSERTION.test(line) && !TRIVIAL.test(line));
}

const RUNNER_NAME = oneOf`vitest, jest, mocha, ava, tap, chai, jasmine, tsx, ts-node, ts-jest, jsdom, supertest,
  _?pytest\w*, @(?:jest|vitest|playwright|testing-library)/.*`;
// vitest/config   @playwright/test
const RUNNER_PACKAGE = new RegExp(`^${RUNNER_NAME}(?:/.*)?$`);

const NPM_ERROR_CODE = oneOf`E404, ENOTFOUND, ENOENT, ENOTCACHED, EAI_AGAIN, ECONNREFUSED`;
const NEVER_STARTED = either(
  [
    // `bash: line 1: vitest: command not found`, `sh: 1: jest: not found`
    /^\S*sh: .{0,200}(?:not found|No such file or directory|Permission denied)$/,
    /is not recognized as an internal or external command/,
    // npm, pnpm, yarn and make
    /Missing script|ERR_PNPM_NO_SCRIPT|(?:Command|Script) "[^"\n]{1,100}" not found/,
    /Script not found|no test specified|No rule to make target/,
    // npx, and `npm error code E404`
    /could not determine executable to run|npx canceled due to missing packages/,
    `^npm (?:error|ERR!) (?:code )?${NPM_ERROR_CODE}`,
    // `/usr/bin/python3: No module named pytest`
    /python[\d.]*(?:\.exe)?: (?:No module named|can't open file)|Failed to spawn/,
    // A runner that found nothing to run
    /No test files? found|No tests? found|no tests ran|^Ran 0 tests/,
    /file or directory not found|^Could not find '/,
    // Go, Cargo and .NET in the wrong folder
    /go\.mod file not found|no Go files in/,
    /could not find \WCargo\.toml|no test target named|MSB1003/,
    /Unknown option|unrecognized arguments|failed to load config/,
  ],
  'im',
);
/** Counted by test and not by file. */
const FAILED_TESTS = either(
  [
    // Tests  2 failed
    /^[ \t]{0,10}Tests:? {1,10}[1-9]\d* failed/,
    // === 2 failed   2 failing
    /^(?:=+ )?[1-9]\d* failed\b|^ {0,4}[1-9]\d* failing/,
    // --- FAIL: TestAdd   FAILED (failures=1)
    /^--- FAIL|^FAILED \(failures=|test result: FAILED|\bAssertionError\b/,
  ],
  'm',
);
const CANNOT_IMPORT = oneOf`Cannot find (?:module|package), No module named, Failed to (?:resolve import|load url),
  Could not resolve, cannot load such file --, no required module provides package`;
/** `Cannot find module './sum'`, `No module named 'shop.cart'`, `Failed to resolve import "./a"` */
const NOT_IMPORTED = new RegExp(String.raw`${CANNOT_IMPORT} ['"]?([^\s'";]{1,300})`, 'g');

/** Whether a runner reports tests that failed, and not only that it failed. */
export function hasFailedTests(output: string): boolean {
  return FAILED_TESTS.test(output);
}

/**
 * Whether a test ran and failed, or could not import or compile what is still to be built.
 * A runner that never started has done neither.
 */
export function testRanAndFailed(
  { code, output }: { code: number | null; output: string },
  toBeBuilt: readonly string[],
): boolean {
  if (code === null || code === 0) return false;
  const missing = [...output.matchAll(NOT_IMPORTED)].map(([, name = '']) => name.replaceAll('\\', '/'));
  if (missing.some((name) => RUNNER_PACKAGE.test(name))) return false;
  if (FAILED_TESTS.test(output)) return true;
  // The shell answers 126 and 127 for a program that it cannot start.
  if (code === 126 || code === 127 || NEVER_STARTED.test(output)) return false;
  // Node names no importer when it is the test file itself that is absent.
  if (/requireStack: \[\]/.test(output)) return false;
  return missing.every((name) => isStillToBeBuilt(name, toBeBuilt));
}

/** A path is the project's own code. A bare name is a dependency, unless a planned file has it or none is known. */
function isStillToBeBuilt(name: string, toBeBuilt: readonly string[]): boolean {
  if (name.includes('node_modules/')) return false;
  if (toBeBuilt.length === 0 || /^(?:[./#]|[@~]\/|[A-Za-z]:|file:)/.test(name)) return true;
  const planned = new Set(toBeBuilt.flatMap((path) => path.replace(/\.\w+$/, '').split('/')));
  return name.split(/[./]/).some((part) => planned.has(part));
}
