import { EXAMPLE, expect, test } from '../harness';

test.use({ asShipped: true });

test('Restricted Mode shows the plans, checks config.json by its schema, and runs nothing', async ({
  open,
  model,
}) => {
  const editor = await open(EXAMPLE, {
    files: {
      '.planning/config.json':
        '{\n"ship": { "pr_body_sections": [{ "heading": "A", "fallback": "B", "colour": 1 }] }\n}\n',
    },
    settings: { 'security.workspace.trust.enabled': true, 'security.workspace.trust.startupPrompt': 'never' },
  });
  await expect(editor.statusBar).toContainText('Restricted Mode');
  await editor.sidebar.open();
  await expect(editor.sidebar.item('Phase 3: Shopping list')).toBeVisible();

  await editor.text.open('.planning/config.json');
  await editor.command('View: Focus Problems (Errors, Warnings, Infos)');
  await expect(editor.page.getByText('Property colour is not allowed').first()).toBeVisible();

  const dashboard = await editor.openDashboard('Waves');
  await dashboard
    .getByRole('button', { name: /^Execute/ })
    .first()
    .click();
  await expect(editor.toast('Restricted Mode')).toBeVisible();
  expect(model.requests).toEqual([]);
});
