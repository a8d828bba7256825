import { answer, call, expect, test } from '../harness';
import { finding, graphTask, roleOf, spec } from '../support/drafts';

const files = {
  'planning/MVP_SPEC.md': '## Must Have\n\n- Dial\n',
  'TASKS.md':
    '## Phase 1: Dial\n\n**FEATURES capabilities covered:** Dial\n\n- [ ] Tasks not yet generated…\n',
  'prd.md': '# Clock\n\nUS-01: Tell the time.\n',
};
const REPLIES = {
  specifier: () => spec(),
  expander: () => ({ items: [{ number: 1, design: { name: 'Draw the face' } }] }),
  architect: () => ({
    skeleton: graphTask('Walk through', { stories: ['US-01'], trace_to: ['prd.md'] }),
    tasks: [],
  }),
  investigator: (prompt) =>
    /^T\d:/m.test(prompt)
      ? { tasks: ['T1', 'T2'].map((id) => ({ id, today: 'Not there.', sure: true })) }
      : finding(),
};

test('features, expand, breakdown, orchestrate and investigate each run through chat, and show in the views', async ({
  open,
  model,
}) => {
  model.follows(({ prompt }) => answer(REPLIES[roleOf(prompt)](prompt)));
  const editor = await open(null, { files });
  const { chat, quickInput, sidebar } = editor;
  await sidebar.open();

  await chat.send('@gsd /features');
  for (const choice of [/Use this list/, /All in planning/, 'One feature at a time', 'It is right'])
    await quickInput.pick(choice);
  await expect(await chat.finished()).toContainText('1 spec written');
  await expect(sidebar.item('Feature specs')).toContainText('1/1');

  await editor.text.open('TASKS.md', 5);
  await editor.text.clickLens('Tasks not yet', 'Expand');
  await quickInput.pick('web');
  await editor.answerDialog('Draw the face', 'Write');
  await expect(sidebar.item('Draw the face')).toBeVisible();
  await chat.finished();

  await chat.send('@gsd /breakdown --prd prd.md');
  await editor.answerDialog('Store these 1 task', 'Approve');
  await expect(sidebar.item('Walk through')).toBeVisible();
  await chat.finished();

  const plan = await chat.ask('@gsd /orchestrate\n- Add an alarm page\n- Add an alarm table');
  await expect(plan).toContainText('2 of 2 tasks looked into');
  await plan.getByRole('button', { name: 'Save to TASKS.md' }).click();
  await expect(sidebar.item('Phase 2: Planned changes')).toBeVisible();

  await chat.send('@gsd /investigate --investigation "Why is it slow?" "Is it safe?"');
  await editor.answerDialog('Run these 2', 'Run');
  await expect(await chat.finished()).toContainText('2 of 2 investigations are done');
  await sidebar.act(/\.tasks\/parallel/, 'Open Dashboard');
  await expect(editor.dashboard.getByText('Is it safe?')).toBeVisible();
  await editor.screenshot('lists');
});

test("orchestrate takes the selection, lends the editor's tools, and obeys a role's model", async ({
  open,
  model,
}) => {
  model.follows(({ prompt, round }) =>
    round === 0 ? call('gsd_workbench_next', {}) : answer(REPLIES.investigator(prompt)),
  );
  const list = 'tools: gsd_workbench_next\n- Add an alarm page\n- Add an alarm button\n';
  const editor = await open(null, {
    files: { 'TASKS.md': '- [ ] Wind it up\n', 'list.md': list },
    settings: { 'gsdWorkbench.models': { investigator: 'scripted', guide: 'absent' } },
  });
  await editor.chat.open();
  await editor.text.open('list.md');
  await editor.page.keyboard.press('ControlOrMeta+A');
  await editor.command('GSD: Plan a List of Changes');
  await editor.answerDialog('gsd_workbench_next', 'Allow');
  await expect(await editor.chat.finished()).toContainText('2 of 2 tasks looked into');
  expect(model.requests.flatMap(({ results }) => results).join()).toContain('Wind it up');
  await expect(await editor.chat.ask('@gsd What is left?')).toContainText('names "absent"');
});
