import { answer, EXAMPLE, expect, seriousViolations, hang, test, writePhase3 } from '../harness';
import { taskOf } from '../support/drafts';
import { peer } from '../support/peer';

function build({ prompt }) {
  const files = /<files>(.*?)</.exec(taskOf(prompt))?.[1].split(', ');
  if (files)
    return {
      calls: [
        ...writePhase3(...files).calls,
        ...answer({ status: 'done', summary: 'Built and tested.' }).calls,
      ],
    };
  const evidence = [{ path: 'src/commands.js', line: 1 }];
  return answer({
    truths: Array.from({ length: 20 }, (_, index) => ({
      number: index + 1,
      verdict: 'verified',
      reason: 'Wired.',
      evidence,
    })),
  });
}

test('a three-wave phase runs from the dashboard, survives a cancel, and GSD Core reads it as complete', async ({
  open,
  model,
}) => {
  model.follows((request) =>
    taskOf(request.prompt).includes('Set a minimum</name>') ? build(request) : hang(request),
  );
  const editor = await open(EXAMPLE);
  await editor.sidebar.open();
  await editor.chat.open();
  const dashboard = await editor.openDashboard();
  await dashboard.getByRole('region', { name: 'Next step' }).getByRole('button', { name: 'Execute' }).click();
  await expect(dashboard.getByRole('region', { name: 'Confirm' })).toContainText(/About \d+ requests/);
  await editor.screenshot('confirm');
  await editor.confirmRun('node --test test/levels.test.js');

  await expect(editor.sidebar.item('03-01')).toContainText('running');
  await dashboard.getByRole('tab', { name: 'Waves' }).click();
  await expect(dashboard.getByRole('article', { name: '03-01' })).toContainText('Work out shortfalls');
  await expect(dashboard.getByRole('article', { name: '03-03' })).toContainText('Waiting');
  await editor.screenshot('waves-running');

  await dashboard.getByRole('tab', { name: 'Runs' }).click();
  await dashboard.getByRole('button', { name: /Details of feat\(03-01\)/ }).click();
  await expect(dashboard.getByRole('listitem', { name: '03-01' })).toContainText(
    /request.*tokens.*Passed: node --test.*\+export function setMinimum/s,
  );
  await editor.screenshot('runs');
  await dashboard.getByRole('button', { name: 'Cancel' }).click();
  await expect(dashboard.getByRole('region', { name: '/execute' })).toContainText('Cancelled');

  model.follows(build);
  await dashboard.getByRole('button', { name: 'Resume' }).click();
  await editor.confirmRun('Execute 4 plans');
  await expect(editor.outcome('Shopping list is verified')).toBeVisible({ timeout: 120_000 });
  await expect(editor.sidebar.item('Phase 3')).toContainText('verified');
  await dashboard.getByRole('tab', { name: 'Runs' }).click();
  await editor.screenshot('runs-done');
  expect(await seriousViolations(dashboard)).toEqual([]);

  await dashboard.getByRole('tab', { name: 'Waves' }).click();
  await dashboard.getByRole('combobox', { name: 'Phase' }).click();
  await dashboard.getByRole('option', { name: 'Phase 3' }).click();
  await dashboard.getByRole('article', { name: '03-01' }).locator('[aria-expanded]').click();
  await expect(dashboard.getByRole('complementary').getByRole('region', { name: 'Runs' })).toContainText(
    '/execute',
  );

  const { root } = editor.folder;
  expect(editor.folder.git('status', '--short')).toBe('');
  expect(editor.folder.git('log', '--format=%s').match(/^feat/gm)).toHaveLength(7);
  expect(peer(root, 'verify', 'phase-completeness', '3')).toMatchObject({ complete: true });
  expect(peer(root, 'roadmap', 'analyze').phases[2]).toMatchObject({
    disk_status: 'complete',
    roadmap_complete: true,
  });
  expect(peer(root, 'validate', 'consistency')).toMatchObject({ passed: true, errors: [] });
});
