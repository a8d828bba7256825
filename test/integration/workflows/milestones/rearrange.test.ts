import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test, vi } from 'vitest';
import { node } from '../../../../scripts/lib/bundling.mjs';
import { folder, read } from '../../../support/files';

const encoded = (text) => Buffer.from(text).toString('base64');
const FILES = { '.planning/STATE.md': 'Old', '.planning/phases/01-a/note.txt': 'Kept' };
const STEPS = [
  { path: '.planning/STATE.md', before: encoded('Old'), after: encoded('New') },
  { from: '.planning/phases/01-a', to: '.planning/milestones/v1-phases/01-a' },
];

/** Kills itself outright after the rename with this number. */
const DYING = `const fs = require('node:fs'), { renameSync } = fs, [root, last] = process.argv.slice(2);
let renames = 0;
fs.renameSync = (from, to) => {
  renameSync(from, to);
  if (!to.endsWith('renames.json') && ++renames === Number(last)) process.kill(process.pid, 'SIGKILL');
};
require('./rearrange.js').rearrange(root, '.planning', ${JSON.stringify(STEPS)});`;

const listing = (root) =>
  readdirSync(root, { recursive: true })
    .filter((path) => !/lock/.test(path))
    .sort();

test('a kill after any rename leaves the files as they were, without another run', async () => {
  const outdir = folder({ 'dying.cjs': DYING });
  await build({ ...node, minify: false, entryPoints: ['extension/project/rearrange.ts'], outdir });
  const root = folder(FILES);
  const before = listing(root);
  const dieAfter = (renames) =>
    spawnSync(process.execPath, [join(outdir, 'dying.cjs'), root, String(renames)]);

  let renames = 1;
  while (dieAfter(renames).signal === 'SIGKILL') {
    await vi.waitFor(() => expect(listing(root)).toEqual(before), { timeout: 20_000 });
    expect(read(root, '.planning/STATE.md')).toBe('Old');
    renames++;
  }
  expect(renames).toBe(6);
  expect([read(root, '.planning/STATE.md'), read(root, `${STEPS[1].to}/note.txt`)]).toEqual(['New', 'Kept']);
});
