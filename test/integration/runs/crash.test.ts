import { expect, test } from 'vitest';
import { json } from '../../support/cli';
import { read } from '../../support/files';
import { git, repository, subjects } from '../../support/git';
import { dieAtEachStep } from '../../support/killer';
import { plan, roadmap, task } from '../../support/planning';
import { diligentClaude, standIn } from '../../support/standIn';

const SLOW = 240_000;

test.each(['worktree', 'in-place'])(
  'a phase with %s isolation, killed at each step, resumes with no commit lost or doubled',
  { timeout: SLOW },
  async (isolation) => {
    const root = repository({
      ...roadmap('- [ ] Phase 1: Work'),
      ...plan('01-01', {
        tasks: [task({ name: 'One', files: '01-01.js' }), task({ name: 'Two', files: 'b.js' })],
      }),
    });
    const { code, output, deaths } = await dieAtEachStep(
      root,
      ['execute', '1', '--isolation', isolation],
      diligentClaude(),
    );
    expect([code, output]).toEqual([0, expect.stringContaining('verified')]);
    expect(deaths).toBeGreaterThanOrEqual(11);
    expect(subjects(root)).toEqual([
      'feat(01-01): one',
      'feat(01-01): two',
      'docs(01-01): complete Deliver 01-01 plan',
      'docs(phase-1): complete phase execution',
    ]);
    expect([
      git(root, 'status', '--short'),
      git(root, 'branch'),
      git(root, 'worktree', 'list').split('\n').length,
    ]).toEqual(['', '* main', 1]);
    expect((await json(root, 'status')).projects[0].phases[0].status).toBe('verified');
  },
);

test('a task, killed at each step, is built, ticked and committed once', { timeout: SLOW }, async () => {
  const root = repository({ 'TASKS.md': '- [ ] Count *(verify: `test -d .`)*\n', 'count.txt': '' });
  const claude = standIn(
    'claude',
    "fs.appendFileSync('count.txt', 'x'); print({ type: 'result', structured_output: { status: 'done' } });",
  );
  expect(await dieAtEachStep(root, ['run', 'TASKS.md:1'], claude)).toMatchObject({ code: 0, deaths: 4 });
  expect([read(root, 'count.txt'), subjects(root), git(root, 'status', '--short')]).toEqual([
    'x',
    ['feat(tasks): count'],
    '',
  ]);
});
