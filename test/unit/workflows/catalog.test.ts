import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { toJSONSchema } from 'zod';
import { OUTSIDE_AGENTS } from '../../../extension/agents/outside/catalog';
import { CATALOG } from '../../../extension/workflows/catalog';
import { joinArguments, parseArguments, splitArguments } from '../../../extension/workflows/shared/arguments';
import { TOOLS } from '../../../extension/workflows/shared/tools/tools';
import manifest from '../../../package.json';
import { generatedManifest } from '../../../scripts/lib/manifest.mjs';

test('package.json is as "npm run manifest" writes it', () => {
  expect(manifest).toEqual(generatedManifest(manifest, { CATALOG, TOOLS, OUTSIDE_AGENTS, toJSONSchema }));
});

test('a new workflow reaches chat and the palette, and one that is gone leaves them', () => {
  const added = { name: 'tidy', title: 'Tidy', help: 'Tidy up', kinds: ['planning'], access: 'edits' };
  const { contributes } = generatedManifest(manifest, {
    CATALOG: [added],
    TOOLS,
    OUTSIDE_AGENTS,
    toJSONSchema,
  });
  const ids = contributes.commands.map(({ command }) => command);
  expect(contributes.chatParticipants[0].commands).toEqual([{ name: 'tidy', description: 'Tidy up' }]);
  expect(ids).toEqual(expect.arrayContaining(['gsdWorkbench.tidy', 'gsdWorkbench.openDashboard']));
  expect(ids).not.toContain('gsdWorkbench.ship');
  expect(contributes.menus.commandPalette).toContainEqual({
    command: 'gsdWorkbench.tidy',
    when: 'gsdWorkbench.hasPlanning && isWorkspaceTrusted',
  });
});

test('every entry of workflows/ is a command, but for the catalog and what they share', () => {
  const entries = readdirSync('extension/workflows').map((name) => name.replace('.ts', '').toLowerCase());
  const commands = CATALOG.map(({ name }) => name.replaceAll('-', ''));
  expect(entries.sort()).toEqual([...commands, 'catalog', 'shared'].sort());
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
