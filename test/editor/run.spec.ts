import { answer, call, EXAMPLE, expect, fail, hang, sequence, test } from '../harness';
import { draft, draftTask, plans, roleOf } from '../support/drafts';

const T4 = 'Print the use-by date';
const printDate = call('edit_file', {
  path: 'src/label.js',
  old_text: '  return lines',
  new_text: '  if (item.useBy) lines.push(`Use by ${item.useBy}`);\n  return lines',
});

test('Run sends a task to the model, checks it, ticks it, and the views follow', async ({ open, model }) => {
  model.follows(
    sequence(
      { text: 'Reading it.', signature: 'c2lnbmVk', ...call('read_file', { path: 'src/label.js' }) },
      printDate,
      answer({ status: 'done', summary: 'Labels show the date.' }),
    ),
  );
  const editor = await open(EXAMPLE);
  await editor.sidebar.open();
  await editor.chat.open();
  await editor.text.open('TASKS.md', 20);
  await editor.text.clickLens(T4, 'Run');
  await editor.answerDialog(/node --test acceptance\/label-date\.js.*About 15 requests/s, 'Run');

  await expect(editor.outcome('Labels show the date.')).toContainText('It took 3 requests');
  expect(model.requests[2].messages[1].parts).toMatchObject([
    { type: 'text', text: 'Reading it.' },
    { type: 'thinking', signature: 'c2lnbmVk' },
    { type: 'call', name: 'read_file' },
  ]);
  expect(model.requests[0].prompt).toContain('Any item can be printed as a label');
  expect(editor.folder.read('src/label.js')).toContain('Use by');
  expect(editor.folder.read('TASKS.md')).toContain('- [x] **T4**');
  expect(editor.folder.git('log', '-1', '--format=%s')).toBe('feat(phase-1): `T4` — Print the use-by date');
  await expect(editor.sidebar.item(T4)).toContainText('passed');
  await expect(await editor.text.lens(T4, 'Reopen')).toBeVisible();
  await editor.screenshot('run');

  const dashboard = await editor.openDashboard();
  await expect(dashboard.getByText('4 of 6 tasks')).toBeVisible();
  await editor.screenshot('checklist');
});

test('each failure of the model says what to do, a quota pauses, and a run can be cancelled', async ({
  open,
  model,
}) => {
  model.follows(sequence(fail('NoPermissions'), fail('ChatQuotaExceeded'), hang));
  const editor = await open(EXAMPLE);
  await expect(await editor.chat.ask('@gsd What is left?')).toContainText('choose Allow');
  await expect(await editor.chat.ask('@gsd What is left?')).toContainText('Choose another model');

  await editor.chat.send('@gsd What is left?');
  await expect.poll(() => model.requests.length).toBe(3);
  await editor.chat.cancel();
  await expect.poll(() => model.requests[2].signal.aborted).toBe(true);

  const quota = fail('ChatQuotaExceeded', 'Wait until your credits reset on March 4, 2099 at 5:30 PM.');
  const resets = /It resets on Mar 4, 5:30\sPM/;
  model.follows(
    sequence(printDate, quota, quota, answer({ status: 'done', summary: 'Labels show the date.' })),
  );
  await editor.text.open('TASKS.md', 20);
  await editor.text.clickLens(T4, 'Run');
  await editor.answerDialog(T4, 'Run');
  await expect(editor.outcome('The run is paused')).toContainText(resets);
  const dashboard = await editor.openDashboard('Runs');
  const run = dashboard.getByRole('region', { name: '/run' });
  await expect(run).toContainText(resets);
  await editor.screenshot('paused');

  await run.getByRole('button', { name: 'Resume' }).click();
  await editor.answerDialog(T4, 'Run');
  await expect(editor.toast('The run is paused')).toContainText(resets);
  await editor.screenshot('paused-again');
  await editor.toast('The run is paused').getByRole('button', { name: 'Resume' }).click();
  await editor.answerDialog(T4, 'Run');
  await expect(editor.toast('Labels show the date.')).toBeVisible();
  expect(editor.folder.read('src/label.js')).toContain('Use by');
});

test('a conversation in chat', async ({ open, model }) => {
  const editor = await open(EXAMPLE, { files: { 'notes.txt': 'Mind the flour.\nMind the salt.\n' } });

  await test.step('@gsd tells the status and the next step by itself, and answers questions through the model', async () => {
    await expect(await editor.chat.ask('@gsd /status')).toContainText('4 of 8 plans executed');
    await editor.screenshot('chat-status');
    await expect(await editor.chat.ask('@gsd /next')).toContainText('Execute phase 3');
    expect(model.requests).toEqual([]);

    model.follows(
      sequence(answer({ answer: 'Export has **no** plan. [Click](command:workbench.action.quit)' })),
    );
    const response = await editor.chat.ask('@gsd What has no plan?');
    await expect(response).toContainText('Export has no plan.');
    await expect(response.getByRole('link', { name: 'Click' })).toHaveCount(0);
    expect(model.requests[0].prompt).toContain('DATA-01 [unplanned]');
  });

  await test.step('@gsd remembers the conversation, and is given the selection and attached files', async () => {
    model.follows(() => answer({ answer: 'It is a pantry (of sorts).' }));
    await editor.chat.ask('@gsd What is this?');

    await editor.text.open('src/label.js');
    await editor.command('Chat: Add File to Chat');
    await editor.text.open('notes.txt', 2);
    await editor.page.keyboard.press('Shift+End');
    await editor.chat.ask('@gsd And this?');

    const { prompt } = model.requests.at(-1);
    expect(prompt).toMatch(/User: What is this\?\s+You: It is a pantry \(of sorts\)\./);
    expect(prompt).toMatch(/Selected: notes\.txt:2-2">\nMind the salt\.\n</);
    expect(prompt).toContain(editor.folder.read('src/label.js').trim());
  });

  await test.step('a phase that /auto may not run waits in "Needs you"', async () => {
    const replies = {
      interviewer: { questions: [] },
      researcher: { sections: [{ heading: 'Summary', body: 'Write CSV.' }] },
      planner: plans(draft('export', { requirements: ['DATA-01'], tasks: [draftTask('src/export.js')] })),
      checker: { issues: [] },
    };
    model.follows(({ prompt }) => answer(replies[roleOf(prompt)]));
    await editor.chat.send('@gsd /auto --only 4');
    await editor.quickInput.pick(/Run only these commands/);
    await expect(editor.outcome('0 of 1 phase finished')).toBeVisible();
    await editor.openDashboard('Overview');
    await expect(editor.needsYou()).toContainText('node src/export.js');
    await editor.command('Notifications: Clear All Notifications');
  });

  await test.step("Send to… fills in Copilot's agent mode", async () => {
    await editor.text.open('TASKS.md', 20);
    await editor.text.clickLens(T4, 'Send to…');
    await editor.quickInput.pick(/Copilot/);
    await editor.chat.input.locator('.monaco-editor').click();
    await editor.page.keyboard.press('ControlOrMeta+Home');
    await expect(editor.chat.input).toContainText('Carry out this task.');
  });
});

test('without a model, Run says what to do and the rest works', async ({ open, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const editor = await open(EXAMPLE, { model: false });
  await editor.command('GSD: Show Next Step');
  await expect(editor.toast('Execute phase 3')).toBeVisible();

  await editor.text.open('TASKS.md', 20);
  await editor.text.clickLens(T4, 'Run');
  await editor.toast('No language model is available').getByRole('button', { name: 'Choose Agent' }).click();
  await expect(editor.quickInput.widget).toContainText('Install Claude Code');
  await expect(editor.quickInput.input).toHaveAttribute('placeholder', /No model or agent was found/);
  await editor.screenshot('no-model');
  await editor.page.keyboard.press('Escape');

  await editor.text.clickLens(T4, 'Send to…');
  await editor.quickInput.pick(/Clipboard/);
  await expect(editor.toast('The brief was copied')).toBeVisible();
  expect(await editor.page.evaluate('navigator.clipboard.readText()')).toMatch(
    /Print the use-by date.*planning\/features\/labels\.md/s,
  );

  await editor.text.clickLens(T4, 'Send to…');
  await editor.quickInput.pick(/Claude Code/);
  await expect(editor.toast('extension is not installed')).toBeVisible();
});
