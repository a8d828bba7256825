import { readFileSync } from 'node:fs';
import { EXAMPLE, expect, test } from '../harness';

const PLAN = '.planning/phases/03-shopping-list/03-03-PLAN.md';
const MARKUP = '`[go](command:x)` $(zap) <b>bold</b>';
const files = {
  '.planning/REQUIREMENTS.md': readFileSync(`${EXAMPLE}/.planning/REQUIREMENTS.md`, 'utf8').replace(
    'by aisle',
    () => `by aisle ${MARKUP}`,
  ),
  '.planning/milestones/v0.9-phases/00.5-prototype/PLAN.md': '# Sketch the pantry\n',
  '.planning/HANDOFF.json': JSON.stringify({
    phase: '3',
    next_action: 'Finish the aisles',
    blockers: [{ description: 'The shop has moved its shelves' }],
  }),
  '.planning/workstreams/web/ROADMAP.md': '- [ ] Phase 7: Web page\n',
};

test('a mistake shows as it is typed, a quick fix mends it, and ids lead to their definitions', async ({
  open,
}) => {
  const editor = await open(EXAMPLE, { model: false, files });
  const { keyboard } = editor.page;
  await editor.text.open(PLAN, 5);
  await keyboard.press('End');
  await keyboard.press('Backspace');
  await editor.text.type('1');
  await expect(editor.text.root.locator('.squiggly-warning')).toBeVisible();
  await editor.screenshot('problem');
  await editor.command('Auto Fix...');
  await expect(editor.text.line(/wave:.2/)).toBeVisible();
  await expect(editor.text.root.locator('.squiggly-warning')).toHaveCount(0);

  await editor.text.open(
    PLAN,
    editor.folder
      .read(PLAN)
      .split('\n')
      .findIndex((line) => line.startsWith('requirements')) + 1,
  );
  for (const key of ['End', 'ArrowLeft', 'ArrowLeft']) await keyboard.press(key);
  await editor.command('Show or Focus Hover');
  await expect(editor.page.locator('.monaco-hover:visible')).toContainText(
    /Group the list by aisle.*command:x.*\$\(zap\)/,
  );
  await expect(editor.page.locator('.monaco-hover:visible').locator('a[data-href], b')).toHaveCount(0);
  await keyboard.press('Escape');
  await editor.command('Go to Definition');
  await expect(editor.text.tab).toContainText('REQUIREMENTS.md');

  editor.folder.write('.planning/config.json', '{ "mode": "yolo", }');
  const dashboard = await editor.openDashboard();
  await expect(dashboard.getByRole('region', { name: 'Needs attention' })).toContainText('not valid JSON');
  await expect(dashboard.getByRole('region', { name: 'Handoff' })).toContainText('moved its shelves');
  await editor.screenshot('handoff');
  await dashboard.getByRole('button', { name: 'v0.9' }).click();
  await expect(dashboard.getByText('Phase 0.5: Prototype')).toBeVisible();
  await editor.sidebar.open();
  await editor.sidebar.expand('example · web');
  await expect(editor.sidebar.item('Phase 7: Web page')).toBeVisible();
  await editor.screenshot('archives');
});
