import { join } from 'node:path';
import { expect, test } from 'vitest';
import { json } from '../support/cli';
import { CORPUS, EXPECTED } from './corpus';

/** Each of these was read against its file, and is true. Every other project must raise nothing. */
const TRUE_ALARMS = {
  FastSense: { 'status-mismatch': 1 },
  HitsterCardGenerator: { 'config-no-effect': 1 },
  'claude-code-tray': {
    'plan-too-large': 1,
    'task-incomplete': 1,
    'decision-uncovered': 4,
    'config-no-effect': 2,
  },
  'godot-mcp': { 'frontmatter-invalid': 1, 'config-no-effect': 1 },
  'gsd-beads': { 'config-no-effect': 1 },
  livemathtex: { 'status-mismatch': 2, 'config-no-effect': 1 },
  'obsidian-university-workflow': { 'config-no-effect': 1 },
  'runpod-flash-nemotron': {
    'frontmatter-invalid': 1,
    'task-incomplete': 2,
    'check-cannot-fail': 2,
    'config-no-effect': 1,
  },
  'vscode-mybatis-helper': { 'config-no-effect': 1 },
};

test.each(Object.keys(EXPECTED))('the checker raises no false alarm on %s', async (name) => {
  const counts = {};
  for (const { code } of (await json(join(CORPUS, name), 'check')).diagnostics)
    counts[code] = (counts[code] ?? 0) + 1;
  expect(counts).toEqual(TRUE_ALARMS[name] ?? {});
});
