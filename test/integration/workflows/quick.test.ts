import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { draftTask, question } from '../../support/drafts';
import { isTidy } from '../../support/executing';
import { read } from '../../support/files';
import { git, subjects } from '../../support/git';
import { FINISHED } from '../../support/milestones';
import { config, frontMatter, phaseFile } from '../../support/planning';
import { briefs, byRole, diligent, project, verifying } from '../../support/workflow';

const small = (verify = 'test -f sort.js') => ({
  objective: 'Sort the notes.',
  must_haves: { truths: ['Notes are sorted'] },
  tasks: [draftTask('sort.js', { verify })],
});
const model = (others = {}) => byRole({ planner: small(), executor: diligent, ...others });

/** The one quick task's files, by their kinds. */
function recordsOf(root) {
  const [name] = readdirSync(join(root, '.planning/quick'));
  const files = readdirSync(join(root, '.planning/quick', name));
  return Object.fromEntries(
    files.map((file) => [/[A-Z]+/.exec(file)[0], read(root, `.planning/quick/${name}/${file}`)]),
  );
}

test('one planning call and one question give a checked commit and its records, and undo takes both back', async () => {
  const { root, run } = project({ ...FINISHED, ...config({ mode: 'yolo' }) });
  const selection = { path: '01-01.js', line: 1, text: 'notes.reverse()' };
  const outcome = await run('quick Sort | by date', model(), { selection });

  expect(briefs(outcome, 'planner')).toEqual([expect.stringContaining('notes.reverse()')]);
  expect([outcome.requests.length, outcome.asked.length]).toEqual([2, 1]);
  expect(subjects(root).join('\n')).toMatch(
    /^feat\(quick-\d{6}-\w{3}\): write sort\.js\ndocs\(quick-.*: Sort \| by date$/i,
  );
  expect(recordsOf(root).SUMMARY).toContain('status: complete');
  expect(read(root, '.planning/STATE.md')).toMatch(/Phase: 2 of 2.*\| Sort \\\| by date \|/s);
  expect([git(root, 'diff', 'HEAD~2', '--', '.planning/ROADMAP.md'), isTidy(root)]).toEqual(['', true]);

  await run(`undo ${outcome.run}`);
  expect(git(root, 'ls-files', 'sort.js', '.planning/quick')).toBe('');
  expect(read(root, '.planning/STATE.md')).not.toContain('by date');
});

test('without .planning it makes the commit, and writes no records', async () => {
  const { root, run } = project({ 'a.js': '' });
  await run('quick Sort', model());
  expect([subjects(root).length, existsSync(join(root, '.planning')), isTidy(root)]).toEqual([
    1,
    false,
    true,
  ]);
});

test('a failing check commits nothing, whatever the model says', async () => {
  const { root, run } = project(FINISHED);
  const outcome = await run('quick Sort', model({ planner: small('grep -q sorted sort.js') }));
  expect([outcome.status, subjects(root), isTidy(root)]).toEqual(['failed', [], true]);
});

test('--full discusses, researches, checks, verifies and reviews, on the branch that the project names', async () => {
  const { root, run } = project({
    ...FINISHED,
    ...config({ git: { quick_branch_template: 'quick/{slug}' } }),
  });
  const full = model({
    interviewer: { questions: [question('Which way?', 'Newest first', 'Oldest first')] },
    researcher: { sections: [{ heading: 'Approach', body: 'Compare the dates.' }] },
    checker: [
      { issues: [{ severity: 'blocker', plan: '01', problem: 'Ties are left open', fix: 'Say how' }] },
      { issues: [] },
    ],
    verifier: ({ brief }) => verifying(brief, 'sort.js'),
    reviewer: { findings: [] },
  });
  const outcome = await run('quick --full Sort', full);
  expect(briefs(outcome, 'planner')[1]).toMatch(/Newest first.*Compare the dates.*Ties are left open/s);
  expect(Object.keys(recordsOf(root))).toEqual([
    'CONTEXT',
    'PLAN',
    'RESEARCH',
    'REVIEW',
    'SUMMARY',
    'VERIFICATION',
  ]);
  expect(read(root, '.planning/STATE.md')).toContain('| Verified |');
  expect(git(root, 'branch', '--show-current')).toBe('quick/sort');
});

test('it closes the todo that it was for, and undo opens it again', async () => {
  const { run, store } = project(FINISHED);
  const { next } = await run('todo Sort by date');
  const outcome = await run(`quick ${next[0].args.join(' ')}`, model());
  expect((await store.read()).todos).toEqual([]);
  await run(`undo ${outcome.run}`);
  expect((await store.read()).todos).toMatchObject([{ title: 'Sort by date' }]);
});

test('it marks the finding that it was for as fixed', async () => {
  const review = frontMatter(
    { status: 'issues_found' },
    '## Warnings\n\n### WR-01: Unsorted\n\n**File:** `01-01.js:1`\n',
  );
  const { run, store } = project({ ...FINISHED, ...phaseFile('01-REVIEW.md', review) });
  await expect(run('quick --finding 1:WR-02')).rejects.toThrow('no open finding');
  await run('quick --finding WR-01', model());
  expect((await store.read()).phases[0].findings).toMatchObject([{ id: 'WR-01', status: 'fixed' }]);
});
