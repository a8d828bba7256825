import { expect, test } from 'vitest';
import { read } from '../../support/files';
import { git, subjects } from '../../support/git';
import { FINISHED } from '../../support/milestones';
import { frontMatter, plan, roadmap } from '../../support/planning';
import { diligent, project } from '../../support/workflow';

test('a todo notes where the cursor is, shows in STATE, and closes into the folder that the project uses', async () => {
  const { root, run } = project({ ...FINISHED, '.planning/todos/done/old.md': '' });
  const { details } = await run('todo Fix: the "date" #2', [], {
    selection: { path: '01-01.js', line: 7, text: '' },
  });
  const { path } = details[0].place;
  expect(read(root, path)).toMatch(/area: general.*01-01\.js:7/s);
  expect(read(root, '.planning/STATE.md')).toContain(`[general] Fix: the date #2 — [todo file](${path})`);

  await run(`todo --close ${path.split('/').at(-1)}`);
  expect(read(root, path.replace('pending', 'done'))).toContain('status: completed');
  expect(read(root, '.planning/STATE.md')).not.toContain('todo file');
  expect([subjects(root).length, git(root, 'status', '--short')]).toEqual([2, '']);
  await expect(run('todo --close absent')).rejects.toThrow('absent');
});

test('a verified phase closes the todos that name it', async () => {
  const todo = (phase) => ({
    [`.planning/todos/pending/${phase}.md`]: frontMatter({ title: `For ${phase}`, resolves_phase: phase }),
  });
  const { run, store } = project({
    ...roadmap('- [ ] Phase 1: Work'),
    ...plan('01-01'),
    ...todo(1),
    ...todo(2),
  });
  await run('execute 1', diligent);
  expect((await store.read()).todos).toMatchObject([{ title: 'For 2' }]);
});
