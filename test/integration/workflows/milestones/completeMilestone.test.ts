import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { json } from '../../../support/cli';
import { LESSONS } from '../../../support/drafts';
import { read, writeFiles } from '../../../support/files';
import { git, repository, subjects } from '../../../support/git';
import { dieAtEachStep } from '../../../support/killer';
import { BACKLOG, FINISHED } from '../../../support/milestones';
import { config, plan } from '../../../support/planning';
import { byRole, project } from '../../../support/workflow';

const ARCHIVE = '.planning/milestones/v1.0';
const CLOSE = 'complete-milestone --no-model';

test('it archives, records and tags a milestone, and undo takes all of it back', async () => {
  const { root, run } = project(FINISHED);
  writeFiles(root, { '.planning/phases/01-work/scratch.txt': 'Not tracked' });
  const outcome = await run('complete-milestone', byRole({ historian: LESSONS }));

  expect(subjects(root)).toEqual([
    'chore: archive v1.0 milestone',
    'chore: remove REQUIREMENTS.md for v1.0 milestone',
    'docs: update retrospective for v1.0',
  ]);
  expect(git(root, 'tag', '-n9')).toMatch(/v1\.0 +v1\.0 First\s+- Part 01 works\.\s+- Part 02 works\./);
  expect(read(root, `${ARCHIVE}-ROADMAP.md`)).toBe(FINISHED['.planning/ROADMAP.md']);
  expect(read(root, `${ARCHIVE}-REQUIREMENTS.md`)).toContain(FINISHED['.planning/REQUIREMENTS.md']);
  expect(read(root, `${ARCHIVE}-DECISIONS.md`)).toContain('One file for each note');
  expect(read(root, '.planning/MILESTONES.md')).toContain('**Phases completed:** 2 phases, 2 plans, 2 tasks');
  expect(read(root, '.planning/ROADMAP.md')).toContain(BACKLOG);
  expect(read(root, '.planning/PROJECT.md')).toContain('- ✓ Save a note — v1.0');
  expect(read(root, '.planning/STATE.md')).toContain('Status: Awaiting next milestone');
  expect(read(root, '.planning/STATE.md')).not.toContain('current_phase');
  expect(read(root, '.planning/RETROSPECTIVE.md')).toContain('Test the store first');
  expect(git(root, 'status', '--short')).toBe(`?? ${ARCHIVE}-phases/01-work/scratch.txt`);
  expect((await run('next')).text).toContain('Start the next milestone');

  await run(`undo ${outcome.run}`);
  expect(git(root, 'diff', '--stat', 'HEAD~4', 'HEAD')).toBe('');
  expect([git(root, 'tag'), git(root, 'status', '--short')]).toEqual([
    '',
    '?? .planning/phases/01-work/scratch.txt',
  ]);
});

test('unfinished work is refused under --yes and yolo, and is recorded once the user overrides', async () => {
  const { root, run } = project({ ...FINISHED, ...plan('02-02'), ...config({ mode: 'yolo' }) });
  await expect(run(CLOSE)).rejects.toThrow(/not finished.*02-02 did not run/s);
  expect(git(root, 'status', '--short')).toBe('');

  const { asked } = await run(`${CLOSE} --force`);
  expect(asked).toEqual([]);
  expect(read(root, '.planning/MILESTONES.md')).toMatch(/### Known Gaps.*02-02 did not run/s);
});

test('the preview lists what is open and what would change, and that is then deferred', async () => {
  const { root, run } = project({ ...FINISHED, ...config({ git: { create_tag: false } }) });
  await run('todo Sort | by date');
  const { text } = await run('complete-milestone --dry-run');
  expect(text).toMatch(/Sort \| by date \(todo\).*Move \.planning\/phases\/01-work to/s);
  expect(subjects(root)).toHaveLength(1);

  // The model fails, which costs only the retrospective.
  const closed = await run('complete-milestone 1.0 --keep-phases', byRole({}));
  expect(closed.text).toContain('No retrospective was written.');
  expect(read(root, '.planning/STATE.md')).toMatch(/## Deferred Items.*Sort \\\| by date/s);
  expect([git(root, 'tag'), existsSync(join(root, '.planning/phases/01-work'))]).toEqual(['', true]);
});

test('a move that cannot be made leaves every file as it was', async () => {
  const { root, run } = project(FINISHED);
  const block = () => {
    writeFiles(root, { [`${ARCHIVE}-phases/02-work`]: 'In the way' });
    return true;
  };
  await expect(run(CLOSE, [], { answers: [[/^Complete/, block]] })).rejects.toThrow('so no file was changed');
  expect(git(root, 'status', '--short', '-uall')).toBe(`?? ${ARCHIVE}-phases/02-work`);
  await expect(run('complete-milestone ../v1')).rejects.toThrow('is no version');
});

test('killed at each step, it is done once', { timeout: 240_000 }, async () => {
  const root = repository(FINISHED);
  const { code, deaths } = await dieAtEachStep(root, CLOSE.split(' '), 'absent');
  expect([code, deaths > 3]).toEqual([0, true]);
  expect([subjects(root).length, git(root, 'tag'), git(root, 'status', '--short')]).toEqual([2, 'v1.0', '']);
  expect(read(root, '.planning/MILESTONES.md').match(/^## /gm)).toHaveLength(1);
  expect(JSON.stringify(await json(root, 'next'))).toContain('new-milestone');
});
