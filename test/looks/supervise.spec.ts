/** Pictures of each state of a supervised run, for a person to look at. */
import { expect, seriousViolations, test } from '../harness';
import { needyModel, SUPERVISED } from '../scripted-model/supervised';

test('a supervised run', async ({ open, model }) => {
  test.slow();
  model.follows(needyModel);
  const editor = await open(null, { files: SUPERVISED });
  const { dashboard } = editor;
  const picture = async (state) => {
    for (const theme of ['light', 'dark', 'highContrast']) {
      await editor.setTheme(theme);
      for (const width of [560, 1400]) {
        await editor.resize(width, 1100);
        await editor.screenshot(`${state}-${theme}-${width}`);
      }
      expect.soft(await seriousViolations(dashboard), `${state} in ${theme}`).toEqual([]);
    }
  };
  await editor.chat.send('@gsd /execute 1');
  await expect(dashboard.getByRole('region', { name: 'Confirm' })).toBeVisible();
  await editor.command('View: Toggle Primary Side Bar Visibility');
  await editor.command('View: Toggle Secondary Side Bar Visibility');
  await picture('confirm');

  await editor.confirmRun('Execute 4 plans');
  await expect(editor.statusBar).toContainText('Needs you: 3', { timeout: 120_000 });
  await picture('needs');

  await editor.needsYou('01-03').getByRole('button', { name: 'Once' }).click();
  await editor.needsYou('01-02').getByRole('button', { name: 'Take Over' }).click();
  await expect(editor.needsYou('01-02')).toContainText('is in your checkout', { timeout: 120_000 });
  await dashboard.getByRole('tab', { name: 'Waves' }).click();
  await dashboard.getByRole('article', { name: '01-01' }).locator('[aria-expanded]').click();
  await picture('card');

  await editor.needsYou('01-02').getByRole('button', { name: 'Accept' }).click();
  await editor.needsYou('01-01').getByRole('textbox').fill('By name');
  await editor.needsYou('01-01').getByRole('button', { name: 'Send' }).click();
  await dashboard.getByRole('tab', { name: 'Runs' }).click();
  await expect(dashboard.getByText('Shop is verified').first()).toBeVisible({ timeout: 120_000 });
  await picture('finished');
});
