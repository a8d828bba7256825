import { expect, test } from 'vitest';
import { CATALOG } from '../../../extension/workflows/catalog';
import { joinArguments, parseArguments, splitArguments } from '../../../extension/workflows/shared/arguments';
import manifest from '../../../package.json';

test('package.json offers each workflow in chat and in the palette, as the catalog words it', () => {
  const { chatParticipants, commands } = manifest.contributes;
  expect(chatParticipants[0].commands).toEqual(
    CATALOG.map(({ name, help }) => ({ name, description: help })),
  );
  expect(commands).toEqual(
    expect.arrayContaining(
      CATALOG.map(({ name, title }) => ({ command: `gsdWorkbench.${name}`, title, category: 'GSD' })),
    ),
  );
});

const sample = {
  name: 'try',
  operands: 'PHASE',
  flags: {
    all: {},
    depth: { choices: ['quick'] },
    base: { value: 'REV' },
    files: { value: 'F', many: true },
  },
};
const parse = (line) => parseArguments(sample, splitArguments(line));

test('arguments are words, switches, values and lists', () => {
  expect(parse('3 --files a "b c" --all --depth=quick --files d')).toEqual({
    words: ['3'],
    flags: { all: true, depth: 'quick', files: ['a', 'b c', 'd'] },
  });
});

test.each([
  ['', 'sdk_missing_arg'],
  ['3 4', 'usage'],
  ['3 --nope', 'usage'],
  ['3 --base', 'usage'],
  ['3 --base --all', 'usage'],
  ['3 --all=yes', 'usage'],
  ['3 --depth slow', 'usage'],
])('the arguments %j are refused as %s', (line, reason) => {
  expect(() => parse(line)).toThrow(expect.objectContaining({ reason }));
});

test('arguments survive the way through a chat query', () => {
  const args = ['my docs/TASKS.md:3', 'say "hi"', "it's", '#file', 'C:\\work'];
  expect(splitArguments(joinArguments(args))).toEqual(args);
});
