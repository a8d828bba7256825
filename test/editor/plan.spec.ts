import { answer, call, expect, test } from '../harness';
import { draft, outline, plans, question, roleOf } from '../support/drafts';

const truths = [1, 2].map((number) => ({
  number,
  verdict: 'verified',
  reason: 'Seen.',
  evidence: [{ path: 'store.js', line: 1 }],
}));
const REPLIES = {
  interviewer: answer({ questions: [question('Where are notes kept?', 'In files', 'In a database')] }),
  roadmapper: answer(outline()),
  researcher: answer({ sections: [{ heading: 'Validation Architecture', body: 'Run the file.' }] }),
  planner: answer(plans(draft('store', { decisions: ['D-01'] }))),
  checker: answer({ issues: [] }),
  executor: {
    calls: [
      ...call('write_file', { path: 'store.js', content: '// Notes\n' }).calls,
      ...answer({ status: 'done' }).calls,
    ],
  },
  verifier: answer({ truths }),
};

test('an empty folder goes through new, discuss, plan and execute', async ({ open, model }) => {
  model.follows(({ prompt }) => REPLIES[roleOf(prompt)]);
  const editor = await open(null);
  const { chat, quickInput, sidebar } = editor;
  await chat.open();
  await sidebar.open();
  await expect(sidebar.root).toContainText('There is no .planning folder or TASKS.md');
  await sidebar.root.getByRole('button', { name: 'New Project' }).click();
  await expect(quickInput.widget).toContainText('What do you want to build?');
  await quickInput.enter('A notebook');
  await quickInput.pick('In files');
  await expect(chat.response).toContainText('.planning/ROADMAP.md');
  await editor.screenshot('new-preview');
  await quickInput.pick('Write it');
  await quickInput.pick('All four');
  await expect(sidebar.item('Phase 2: Search')).toBeVisible();
  await chat.finished();

  await expect(await chat.ask('@gsd /discuss 1 --text')).toContainText('2. In a database');
  await expect(await chat.ask('@gsd 2')).toContainText('1 decision recorded');
  expect(editor.folder.read('.planning/phases/01-storage/01-CONTEXT.md')).toContain('In a database');

  await editor.text.open('.planning/ROADMAP.md', 10);
  await editor.text.clickLens(/###.Phase.1/, 'Plan');
  await quickInput.pick('Research first');
  await expect(chat.response).toContainText('1 plan written');
  await editor.screenshot('planned');
  await (await chat.finished()).getByRole('button', { name: 'Execute' }).click();
  await editor.confirmRun('node store.js');
  await expect(editor.outcome('Storage is verified')).toBeVisible();
  await expect(sidebar.item('Phase 1: Storage')).toContainText(/\bverified/);
  expect(editor.folder.git('status', '--short')).toBe('');
});
