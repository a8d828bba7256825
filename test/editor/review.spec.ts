import { answer, call, EXAMPLE, expect, sequence, test } from '../harness';

test('a finding goes from review to a squiggle, to Fix, to a commit, to fixed', async ({ open, model }) => {
  const finding = {
    severity: 'critical',
    file: 'src/label.js',
    line: 3,
    title: 'A missing name crashes',
    issue: 'It throws.',
    fix: 'Default it.',
  };
  const edit = call('edit_file', {
    path: 'src/label.js',
    old_text: 'item.name.',
    new_text: "(item.name ?? '').",
  });
  model.follows(
    sequence(
      answer({ findings: [finding] }),
      edit,
      answer({ status: 'done', summary: 'Defaulted the name.' }),
    ),
  );
  const editor = await open(EXAMPLE);
  await expect(await editor.chat.ask('@gsd /review 1 --files src/label.js')).toContainText(
    '1 finding in 1 file',
  );

  await editor.text.open('src/label.js', 3);
  await expect(editor.text.root.locator('.squiggly-error')).toBeVisible();
  await expect(await editor.text.lens('toUpperCase', 'Dismiss')).toBeVisible();
  await editor.screenshot('finding');
  await editor.text.clickLens('toUpperCase', 'Fix');
  await editor.answerDialog('node --test', 'Fix');
  await expect(editor.outcome('1 of 1 finding fixed')).toBeVisible({ timeout: 60_000 });
  expect(editor.folder.git('log', '-1', '--format=%s', 'HEAD~1')).toBe(
    'fix(01): resolve CR-01 A missing name crashes',
  );
  await expect(editor.text.root.locator('.squiggly-error')).toHaveCount(0);

  const dashboard = await editor.openDashboard('Findings');
  await dashboard.getByRole('button', { name: /^Fixed/ }).click();
  await expect(dashboard.getByRole('region', { name: 'Fixed' })).toContainText('A missing name crashes');
  await dashboard.getByRole('tab', { name: 'Coverage' }).click();
  await expect(dashboard.getByRole('region', { name: 'Validation' })).toContainText(
    /Phase 1: Stock.*Compliant.*Phase 2: Expiry.*Not compliant/s,
  );
});
