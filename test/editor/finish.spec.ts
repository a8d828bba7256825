import { EXAMPLE, expect, seriousViolations, test } from '../harness';

test('axe-core finds nothing serious in any tab or theme', async ({ open }) => {
  // The page takes the focus back from the palette, which could close the list of themes.
  const editor = await open(EXAMPLE, {
    model: false,
    settings: { 'workbench.quickOpen.closeOnFocusLost': false },
  });
  const dashboard = await editor.openDashboard();
  const found = [];
  for (const [theme, kind] of Object.entries({
    dark: 'dark',
    light: 'light',
    highContrast: 'high-contrast',
  })) {
    await editor.setTheme(theme);
    await expect(dashboard.locator('body')).toContainClass(`vscode-${kind}`);
    for (const tab of ['Overview', 'Waves', 'Coverage', 'Findings', 'Runs']) {
      await dashboard.getByRole('tab', { name: tab }).click();
      if (tab === 'Waves')
        await dashboard.getByRole('article', { name: '03-01' }).locator('[aria-expanded]').click();
      found.push(...(await seriousViolations(dashboard)).map((text) => `${theme} ${tab} ${text}`));
    }
  }
  expect(found).toEqual([]);
});

test('the keyboard reaches a card, the lists narrow, and the palette jumps', async ({ open, page }) => {
  const editor = await open(EXAMPLE, { model: false });
  const dashboard = await editor.openDashboard('Overview');
  await page.keyboard.press('ArrowRight');
  await expect(dashboard.getByText(/Critical path: 03-0\d → 03-0\d → 03-04/)).toBeVisible();
  await editor.sidebar.open();
  await dashboard.getByRole('link', { name: '03-01' }).first().focus();
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(dashboard.getByRole('complementary')).toContainText(/Tasks.*Must-haves.*exists.*Runs/s);
  await editor.screenshot('card');
  await page.keyboard.press('Escape');
  await expect(dashboard.getByRole('complementary')).toHaveCount(0);

  const choose = async (list, option) => {
    await dashboard.getByRole('combobox', { name: list }).click();
    await dashboard.getByRole('option', { name: option }).click();
  };
  await dashboard.getByRole('tab', { name: 'Coverage' }).click();
  await choose('Sort', 'By phase');
  await expect(dashboard.getByRole('rowheader').last()).toContainText('DATA-01');
  await choose('Show', 'Without a plan');
  await expect(dashboard.getByRole('rowheader')).toHaveText([/DATA-01/]);
  await dashboard.getByRole('tab', { name: 'Findings' }).click();
  await dashboard.getByRole('searchbox').fill('wr-01');
  await expect(dashboard.getByRole('listitem')).toHaveText([/WR-01/]);

  await editor.command('GSD: Go to Phase, Plan, Task, Requirement or Finding');
  await expect(editor.quickInput.input).toHaveAttribute('placeholder', /A phase/);
  await editor.quickInput.input.fill('DATA-01');
  await editor.quickInput.pick(/DATA-01/);
  await expect(editor.text.tab).toContainText('REQUIREMENTS.md');

  await editor.command('Welcome: Open Walkthrough...');
  await editor.quickInput.pick('Get Started with GSD Workbench');
  await expect(page.getByText('Plan and execute a phase').first()).toBeVisible();
  await editor.screenshot('walkthrough');
});

test('a long list holds only the rows in view, down to its last', async ({ open }) => {
  const findings = Array.from(
    { length: 2000 },
    (_, n) => `### WR-${n + 1}: Fault ${n + 1}\n\n**File:** \`a.js:1\`\n`,
  );
  const editor = await open(null, {
    model: false,
    files: {
      '.planning/ROADMAP.md': '### Phase 1: Work\n',
      '.planning/phases/01-work/01-REVIEW.md': `## Warnings\n\n${findings.join('\n')}`,
    },
  });
  const dashboard = await editor.openDashboard('Findings');
  await expect(dashboard.getByText('Fault 1', { exact: false }).first()).toBeVisible();
  await expect(async () => {
    await dashboard.getByRole('tabpanel').evaluate((panel) => panel.scrollTo(0, panel.scrollHeight));
    await expect(dashboard.getByText('Fault 2000')).toBeInViewport({ timeout: 1000 });
  }).toPass();
  expect(await dashboard.getByRole('listitem').count()).toBeLessThan(40);
});
