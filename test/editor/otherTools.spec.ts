import { answer, call, expect, test } from '../harness';
import { KIRO, OPENSPEC, SPEC_KIT, TASK_MASTER } from '../support/otherTools';

test('the projects of four other tools show in the tree and the dashboard, and a lens runs a group', async ({
  open,
  model,
}) => {
  const written = call('write_file', { path: 'docs/tides.md', content: 'Tides\n' });
  model.follows(() => ({ calls: [...written.calls, ...answer({ status: 'done' }).calls] }));
  const tests = { 'package.json': JSON.stringify({ scripts: { test: 'true' } }) };
  const editor = await open(null, { files: { ...SPEC_KIT, ...KIRO, ...OPENSPEC, ...TASK_MASTER, ...tests } });
  const { sidebar, dashboard, folder } = editor;
  await sidebar.open();
  await expect(sidebar.item('T003 Add the table')).toBeVisible();

  await editor.text.open('specs/001-tides/tasks.md', 12);
  await editor.text.clickLens('Phase 3: Polish', 'Run group');
  await editor.answerDialog('npm test', 'Run');
  await expect(editor.outcome('Done: T006')).toBeVisible();
  expect(folder.git('show', 'HEAD:specs/001-tides/tasks.md')).toContain('- [X] T006');
  await editor.screenshot('tools-lens');

  await editor.openDashboard();
  for (const [source, card] of [
    ['specs', 'T004'],
    ['.kiro/specs', '2.2'],
    ['openspec/changes', '1.2'],
    ['.taskmaster/tasks/tasks.json', '2.3'],
  ]) {
    await dashboard.getByRole('combobox', { name: 'Project' }).click();
    await dashboard.getByRole('option', { name: `project · ${source}` }).click();
    await dashboard.getByRole('tab', { name: 'Waves' }).click();
    await expect(dashboard.getByRole('article', { name: card })).toBeVisible();
    await editor.screenshot(`tools-waves-${card}`);
    if (source !== 'specs') continue;
    await expect(dashboard.getByRole('article', { name: 'T002' })).toContainText('Optional');
    await expect(dashboard.getByRole('button', { name: 'Run all' })).toBeVisible();
    await dashboard.getByRole('tab', { name: 'Coverage' }).click();
    await expect(dashboard.getByRole('row', { name: /FR-002/ })).toContainText('No task');
    await editor.screenshot('tools-coverage');
  }
});
