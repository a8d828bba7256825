import { readFileSync } from 'node:fs';
import { expect, seriousViolations, test } from '../harness';
import { LARGE, needyModel, SUPERVISED } from '../scripted-model/supervised';

const SLOW = { timeout: 120_000 };

/** Types sentence after sentence until `isOver`, and resolves to all that it typed. */
async function typeUntil({ page }, isOver) {
  let typed = '';
  while (!(await isOver())) {
    // Enter and the space would press a button that had taken the focus.
    const sentence = `note ${typed.length} goes here\n`;
    await page.keyboard.type(sentence, { delay: 30 });
    typed += sentence;
  }
  return typed;
}

test('a phase asks, fails and wants a command while the user types, and is finished through the list', async ({
  open,
  model,
  server,
}) => {
  test.slow();
  let startTyping;
  const typing = new Promise((resolve) => (startTyping = resolve));
  model.follows((request) => typing.then(() => needyModel(request)));
  // Enter would accept a suggested word.
  const settings = { 'editor.wordBasedSuggestions': 'off' };
  const editor = await open(null, { files: SUPERVISED, settings });
  const { chat, sidebar, folder, statusBar, dashboard } = editor;
  await sidebar.open();
  await chat.send('@gsd /execute 1');
  await editor.confirmRun(/Wave 1.*Sort the list.*In a worktree.*node 01\.js.*Wave 2/s);

  // The run outlives its turn, and the next message.
  await expect(await chat.ask('@gsd /status')).toContainText('0 of 4 plans');
  await editor.text.open('notes.txt');
  startTyping();
  const notified = expect(editor.toast('GSD needs you')).toHaveCount(1, SLOW);
  const typed = await typeUntil(editor, () => statusBar.getByText('Needs you: 3').isVisible());
  await notified;
  await editor.page.keyboard.press('ControlOrMeta+S');
  await expect.poll(() => folder.read('notes.txt')).toBe(typed);
  await expect(editor.dialog).toHaveCount(0);
  await expect(sidebar.item('01-02')).toContainText('held');
  await editor.screenshot('typing');

  await statusBar.getByText('Needs you: 3').click();
  const approval = editor.needsYou('01-03');
  await expect(approval).toContainText(/Count the aisles.*node -p "6 \* 7".*In \//s);
  await expect(editor.needsYou('01-02')).toContainText('The total is 41');
  await dashboard.getByRole('tab', { name: 'Runs' }).click();
  await editor.screenshot('needs');
  expect(await seriousViolations(dashboard)).toEqual([]);
  await approval.getByRole('button', { name: 'Always' }).click();
  await expect(sidebar.item('01-03')).toContainText('executed', SLOW);
  expect(model.requests.flatMap(({ results }) => results).join()).toContain('42');
  const stored = JSON.parse(readFileSync(server.profile.machineSettings, 'utf8'));
  expect(stored).toEqual({ 'gsdWorkbench.allowedCommands': ['node -p "6 * 7"'] });
  await expect(dashboard.getByRole('button', { name: 'Cancel' })).toHaveCount(0);

  await editor.reload();
  await editor.openDashboard();
  await editor.needsYou('01-02').getByRole('button', { name: 'See Changes' }).click();
  await expect(editor.text.tab).toContainText('Held work of 01-02');
  await expect(editor.diff).toContainText(/02\.js.*throw.new.Error/s);
  await editor.screenshot('held-diff');

  await editor.openDashboard();
  await editor.needsYou('01-02').getByRole('button', { name: 'Accept' }).click();
  await expect(sidebar.item('01-02')).toContainText('executed', SLOW);
  await editor.needsYou('01-01').getByRole('textbox', { name: 'Answer' }).fill('By shop order');
  await editor.needsYou('01-01').getByRole('button', { name: 'Send' }).click();
  await expect(sidebar.item('Phase 1')).toContainText(/\bverified/, SLOW);
  await expect(editor.needsYou()).toHaveCount(0);
  await expect(statusBar).not.toContainText('Needs you');
  expect(folder.read('01.js')).toBe('// By shop order\n');
  await expect.poll(() => folder.git('status', '--short').trim()).toBe('M notes.txt');
  expect(folder.git('branch', '--list', 'gsd-workbench/*')).toBe('');

  await dashboard.getByRole('tab', { name: 'Runs' }).click();
  await expect(dashboard.getByRole('listitem', { name: '01-02' }).first()).toContainText(/accepted/i);
  await editor.screenshot('finished');
  const printing = dashboard.getByRole('listitem', { name: '01-04' });
  for (const [button, title, file] of [
    [printing.getByRole('button', { name: 'See changes' }), 'Print the list', '04.js'],
    [printing.getByRole('button', { name: 'Changes', exact: true }), '01-04', '04.js'],
    [dashboard.getByRole('button', { name: 'All Changes' }), '/execute', '03.js'],
  ]) {
    await button.click();
    await expect(editor.text.tab).toContainText(`Changes of ${title}`);
    await expect(editor.diff).toContainText(file);
    await editor.openDashboard();
  }
});

test('held work is decided on from its tree row, its card and chat', async ({ open, model }) => {
  test.slow();
  model.follows(needyModel);
  const editor = await open(null, { files: SUPERVISED });
  const { chat, sidebar, folder, dashboard } = editor;
  await sidebar.open();
  await chat.send('@gsd /execute 1');
  await editor.confirmRun('Execute 4 plans');
  await editor.needsYou('01-03').getByRole('textbox', { name: 'Reason' }).fill('No sums, please', SLOW);
  await editor.needsYou('01-03').getByRole('button', { name: 'Decline' }).click();
  await expect(sidebar.item('01-03')).toContainText('executed', SLOW);
  expect(model.requests.flatMap(({ results }) => results).join()).toContain('No sums, please');

  await expect(sidebar.item('01-02')).toContainText('held', SLOW);
  await dashboard.getByRole('tab', { name: 'Runs' }).click();
  await expect(dashboard.getByRole('region', { name: '/execute' })).toContainText('1 of 4 plans executed');
  await dashboard.getByRole('tab', { name: 'Waves' }).click();
  await dashboard.getByRole('article', { name: '01-02' }).locator('[aria-expanded]').click();
  await editor.screenshot('held-card');
  await sidebar.choose('01-02', 'Take Over');
  await expect(editor.needsYou('01-02')).toContainText('is in your checkout');
  expect(folder.read('02.js')).toContain('The total is 41');
  folder.write('02.js', '// mended\n');

  await dashboard.getByRole('complementary').getByRole('button', { name: 'Check and Commit' }).click();
  await expect(sidebar.item('01-02')).toContainText('executed', SLOW);

  const status = await chat.ask('@gsd /status');
  await expect(status.getByText('2 of 4 plans executed').first()).toBeVisible();
  await editor.screenshot('held-chat');
  await status.getByText('Discard').click();
  await editor.answerDialog('01.js', 'Discard');
  // Work leaves the list as soon as it is decided on, so only what shows afterwards counts.
  await expect(editor.toast('The held work of 01-01 is discarded')).toBeVisible();
  expect(folder.git('branch', '--list', 'gsd-workbench/*')).toBe('');
  await expect(editor.needsYou()).toHaveCount(0);
});

test('the confirmation of 15 plans and 40 commands fits, and a no runs nothing', async ({ open, model }) => {
  const editor = await open(null, { files: LARGE });
  await editor.chat.send('@gsd /execute 1');
  const page = editor.dashboard.getByRole('region', { name: 'Confirm' });
  await expect(page).toContainText(/Execute 15 plans.*40 commands/s);
  await editor.screenshot('confirm');
  expect(await seriousViolations(editor.dashboard)).toEqual([]);

  const last = page.getByText('part-15/aisles.test.js');
  await last.scrollIntoViewIfNeeded();
  await expect(last).toBeInViewport();
  await expect(page.getByRole('button', { name: 'Execute' })).toBeInViewport();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(editor.dashboard.getByRole('tab', { name: 'Overview' })).toBeVisible();
  expect(model.requests).toEqual([]);
});
