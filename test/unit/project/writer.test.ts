import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withPlanningLocks } from '../../../extension/project/locks';
import { editFiles } from '../../../extension/project/writer';
import { folder, read } from '../../support/files';

const files = { 'ROADMAP.md': 'r\n', 'STATE.md': 's\n' };
const append = (path, more) => ({ path, change: (text) => text + more });

test('a file that changed since it was read is refused, and the edits before it are rolled back', async () => {
  const root = folder(files);
  const overtaken = (text) => {
    writeFileSync(join(root, 'STATE.md'), 'theirs\n');
    return `${text}ours`;
  };
  await expect(
    editFiles(root, [append('ROADMAP.md', 'more'), { path: 'STATE.md', change: overtaken }]),
  ).rejects.toMatchObject({ reason: 'file_changed' });
  expect([read(root, 'ROADMAP.md'), read(root, 'STATE.md'), readdirSync(root)]).toEqual([
    'r\n',
    'theirs\n',
    Object.keys(files),
  ]);
});

test('writers take turns, hold both locks, and report only what changed', async () => {
  const root = folder(files);
  const locked = (text) =>
    `${text}${['.lock', 'STATE.md.lock'].every((name) => existsSync(join(root, name)))}\n`;
  const results = await Promise.all(
    [1, 2, 3].map(() => editFiles(root, [{ path: 'STATE.md', change: locked }, append('ROADMAP.md', '')])),
  );
  expect(read(root, 'STATE.md')).toBe('s\ntrue\ntrue\ntrue\n');
  expect(results[0]).toEqual(['STATE.md']);
});

test("a live owner's lock is respected, and a dead owner's taken over", async () => {
  const take = (pid) =>
    withPlanningLocks(folder({ 'STATE.md.lock': String(pid) }), async () => 'taken', {
      waitMs: 0,
      maxAgeMs: 60_000,
    });
  await expect(take(process.pid)).rejects.toMatchObject({ reason: 'file_locked' });
  expect(await take(spawnSync(process.execPath, ['-e', '0']).pid)).toBe('taken');
});
