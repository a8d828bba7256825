import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { nextMilestone } from '../../../support/drafts';
import { read, writeFiles } from '../../../support/files';
import { git, subjects } from '../../../support/git';
import { FINISHED } from '../../../support/milestones';
import { config, frontMatter } from '../../../support/planning';
import { briefs, byRole, project } from '../../../support/workflow';

const model = (phase) => byRole({ interviewer: { questions: [] }, roadmapper: nextMilestone(phase) });

test('it offers what was noted, and goes on with the numbers of phases and requirements', async () => {
  const seed = frontMatter({ status: 'dormant', trigger_when: 'sharing' }, '# Links to notes\n');
  const { root, run } = project({ ...FINISHED, '.planning/seeds/SEED-001-links.md': seed });
  await expect(run('new-milestone Share')).rejects.toThrow('v1.0 First is under way');
  const { details } = await run('todo Export as text');
  await run('complete-milestone --no-model');

  const outcome = await run('new-milestone Share notes', model({ settles: [1] }), {
    answers: [[/Take in/, 'all']],
  });
  expect(briefs(outcome, 'roadmapper')[0]).toMatch(/note 1: Export as text.*Links to notes.*Share notes/s);
  expect(subjects(root).slice(-3)).toEqual([
    'docs: start milestone v1.1 Sharing',
    'docs: define milestone v1.1 requirements',
    'docs: create milestone v1.1 roadmap (1 phase)',
  ]);
  expect(read(root, '.planning/REQUIREMENTS.md')).toContain('| NOTES-02 | Phase 3 | Pending |');
  expect(read(root, '.planning/ROADMAP.md')).toMatch(/<\/details>.*🚧 v1\.1.*Phase 3: Export.*## Backlog/s);
  expect(read(root, '.planning/PROJECT.md')).toContain('## Current Milestone: v1.1 Sharing');
  expect(read(root, '.planning/STATE.md')).toContain('milestone: v1.1\n');
  expect(read(root, details[0].place.path)).toContain('resolves_phase: 3');
  expect(read(root, '.planning/seeds/SEED-001-links.md')).toBe(seed);
  expect([git(root, 'status', '--short'), (await run('check')).status]).toEqual(['', 'done']);
  expect((await run('next')).text).toContain('Plan phase 3: Export');
});

test('prepared goals need no interview, yolo needs no yes, and the phases can start at 1 again', async () => {
  const { root, run } = project({ ...FINISHED, ...config({ mode: 'yolo', granularity: 'coarse' }) });
  await run('complete-milestone --no-model --keep-phases');
  writeFiles(root, { '.planning/MILESTONE-CONTEXT.md': 'Notes can be printed.' });

  const { requests, asked } = await run('new-milestone --as 2.0 --reset-phase-numbers', model());
  expect([requests.length, asked]).toEqual([1, []]);
  expect(requests[0].brief).toContain('3 to 5 broad phases');
  expect(requests[0].brief).toContain('Notes can be printed.');
  const exists = (path) => existsSync(join(root, '.planning', path));
  expect(['MILESTONE-CONTEXT.md', 'milestones/v1.0-phases/01-work'].map(exists)).toEqual([false, true]);
  expect((await run('next')).text).toContain('Plan phase 1: Export');
});

test.each([
  ['is gone', {}, /^# Roadmap.*Phase 1: Export/s],
  [
    'ends in a footer',
    { '.planning/ROADMAP.md': '# Roadmap\n\n---\n*Updated*\n' },
    /Phase 1: Export.*\*Updated\*\n$/s,
  ],
])('it writes to a roadmap that %s', async (_what, files, expected) => {
  const { root, run } = project({ '.planning/STATE.md': '# Project State\n', ...files });
  await run('new-milestone Share', model());
  expect(read(root, '.planning/ROADMAP.md')).toMatch(expected);
});
