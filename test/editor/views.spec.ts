import { EXAMPLE, expect, seriousViolations, test } from '../harness';

test('the views of the example', async ({ open }) => {
  const editor = await open(EXAMPLE, { model: false });

  await test.step('the tree leads from a phase to the exact line of a task, and findings to the code', async () => {
    await editor.sidebar.open();
    await expect(editor.sidebar.item('Phase 1: Stock')).toContainText('2/2 · verified');
    await expect(editor.sidebar.item('Wave 3')).toBeVisible();
    await expect(editor.statusBar).toContainText('Phase 3: Shopping list 0/4');

    await editor.sidebar.expand('03-01');
    await editor.sidebar.item('Work out shortfalls').click();
    await expect(editor.text.tab).toContainText('03-01-PLAN.md');
    await expect(editor.text.cursor).toContainText('Ln 62,');
    await expect(editor.text.lenses.filter({ hasText: 'Run' }).first()).toBeVisible();
    await editor.screenshot('tree');

    await editor.sidebar.item('CR-01').click();
    await expect(editor.text.tab).toContainText('stock.js');
    await expect(editor.text.cursor).toContainText('Ln 9,');
  });

  await test.step('the dashboard shows each tab, follows the disk, and keeps its selection across a reload', async () => {
    await editor.command('View: Close All Editors');
    const dashboard = await editor.openDashboard();
    const tab = (name) => dashboard.getByRole('tab', { name });
    await expect(dashboard.getByText('Execute phase 3: Shopping list')).toBeVisible();
    await editor.screenshot('overview');

    await tab('Coverage').click();
    await expect(dashboard.getByRole('row').filter({ hasText: /-0\d/ }).first()).toContainText('DATA-01');
    await editor.screenshot('coverage');

    await tab('Waves').click();
    await expect(dashboard.getByText('Wave 3')).toBeVisible();
    await editor.screenshot('waves');
    const plan = '.planning/phases/03-shopping-list/03-02-PLAN.md';
    const markup = editor.folder.read(plan).replace('files_modified:', 'files_modified:\n  - src/levels.js');
    editor.folder.write(plan, markup);
    await expect(dashboard.getByText('src/levels.js').first()).toBeVisible();
    await editor.screenshot('waves-conflict');

    await tab('Findings').click();
    await editor.screenshot('findings');
    await editor.reload();
    await expect(tab('Findings')).toHaveAttribute('aria-selected', 'true');
    await dashboard.getByText('src/stock.js:9').click();
    await expect(editor.text.cursor).toContainText('Ln 9,');
  });
});

test('unsaved edits count, and lenses tick and reopen a task', async ({ open }) => {
  const editor = await open(null, { model: false, files: { 'TASKS.md': '## Chores\n\n- [ ] Sweep\n' } });
  await editor.sidebar.open();
  await editor.text.open('TASKS.md', 3);
  await editor.text.clickLens('Sweep', 'Mark done');
  await expect.poll(() => editor.folder.read('TASKS.md')).toContain('[x] Sweep');
  await expect(editor.text.line('[x] Sweep')).toBeVisible();

  await editor.text.open('TASKS.md', 4);
  await editor.text.type('- [ ] Dust');
  await expect(editor.sidebar.item('Dust')).toBeVisible();
  await editor.text.clickLens('Sweep', 'Reopen');
  await expect(editor.text.line('[ ] Sweep')).toBeVisible();
  await editor.sidebar.act('Dust', 'Mark Task Done');
  await expect(editor.text.line('[x] Dust')).toBeVisible();
  expect(editor.folder.read('TASKS.md')).not.toContain('Dust');
});

test('markup stays text in the tree, chat and dashboard, on a path with spaces and accents', async ({
  open,
}) => {
  const name = '<img src=x onerror=alert(1)> $(zap)';
  const path = 'mes tâches/TASKS.md';
  const editor = await open(null, {
    files: { [path]: `- [ ] ${name} \`[go](command:x)\` \u001b[31m\n- [~] Second\n` },
  });
  await editor.sidebar.open();
  await expect(editor.sidebar.item('<img src=x')).toContainText('command:x');
  const reply = await editor.chat.ask('@gsd /status');
  await expect(reply).toContainText(`${name} [go](command:x)`);
  await expect(reply.locator('img[src="x"], a[data-href="command:x"], .codicon-zap')).toHaveCount(0);
  await editor.sidebar.act('Second', /Mark Task Done/);
  await expect.poll(() => editor.folder.read(path)).toContain('- [x] Second');

  const dashboard = await editor.openDashboard('Board');
  await expect(dashboard.getByRole('tab')).toHaveText(['Overview', 'Board']);
  await expect(dashboard.getByRole('region', { name: 'Done' })).toContainText('Second');
  await expect(dashboard.getByText(name).first()).toBeVisible();
  expect(await seriousViolations(dashboard)).toEqual([]);
  await expect(dashboard.locator('img')).toHaveCount(0);
  await expect(dashboard.locator('meta[http-equiv]')).toHaveAttribute(
    'content',
    /^default-src 'none'; script-src 'nonce-[^ ]+';(?!.*unsafe)/,
  );
});

test('a file that cannot be decoded is said to be so, until files.encoding names its code page', async ({
  open,
}) => {
  const editor = await open(null, { model: false });
  const inWindows1251 = Buffer.from('c8f1efe5f7fc', 'hex');
  editor.folder.write('TASKS.md', Buffer.concat([Buffer.from('## Bread\n- [ ] '), inWindows1251]));
  const dashboard = await editor.openDashboard();
  await editor.sidebar.open();
  await expect(editor.sidebar.item('TASKS.md could not be decoded')).toBeVisible();
  await expect(dashboard.getByRole('note')).toContainText('TASKS.md:2 could not be decoded');
  await editor.screenshot('undecoded');

  editor.folder.write('.vscode/settings.json', '{ "files.encoding": "windows1251" }');
  await expect(dashboard.getByRole('region', { name: 'Next step' })).toContainText('Испечь');
  await expect(dashboard.getByRole('note')).toBeHidden();
});
