import { corpus, expect, test } from '../../harness';

const PROJECTS = [
  {
    name: 'godot-mcp',
    phase: 'Phase 8: Runtime Inspection',
    plan: '08-02',
    progress: '22 of 22 plans',
    requirement: 'COMP-01',
    finding: 'No findings',
  },
  {
    name: 'obsidian-university-workflow',
    phase: 'Phase 2: Documentation',
    plan: '02-05',
    progress: '8 of 8 plans',
    requirement: 'AUDIT-01',
    finding: 'CR-01',
  },
];

for (const { name, phase, plan, progress, requirement, finding } of PROJECTS) {
  test(`${name} shows in the tree and in each tab`, async ({ open }) => {
    const editor = await open(corpus(name), { model: false });
    await editor.sidebar.open();
    await expect(editor.sidebar.item(phase).first()).toContainText('verified');
    await editor.sidebar.expand(phase);
    await expect(editor.sidebar.item(plan)).toContainText('executed');

    const dashboard = await editor.openDashboard();
    for (const [tab, text] of Object.entries({
      Overview: progress,
      Waves: plan,
      Coverage: requirement,
      Findings: finding,
    })) {
      await dashboard.getByRole('tab', { name: tab }).click();
      await expect(dashboard.getByText(text).first()).toBeVisible();
      await editor.screenshot(`${name}-${tab}`);
    }
  });
}

test('a finished project shows its milestones, and each tab opens any of them', async ({ open }) => {
  const editor = await open(corpus('gsd-beads'), { model: false });
  const dashboard = await editor.openDashboard();
  const milestones = dashboard.getByRole('region', { name: 'Milestones' });
  await expect(milestones.getByRole('heading', { level: 3 })).toHaveText([
    /^v1\.3/,
    /^v1\.2/,
    /^v1\.1/,
    /^v1\.0/,
  ]);
  await expect(milestones).toContainText('2026-08-20 · 2 phases · 8 plans');
  await milestones.getByRole('button', { name: 'Contents of v1.2' }).click();
  await expect(milestones.getByRole('listitem', { name: /^Phase 13/ })).toBeVisible();
  await editor.screenshot('finished-overview');

  await dashboard.getByRole('tab', { name: 'Waves' }).click();
  await expect(dashboard.getByText('18-01').first()).toBeVisible();
  await editor.screenshot('finished-waves');
  await dashboard.getByRole('combobox', { name: 'Milestone' }).click();
  await dashboard.getByRole('option', { name: 'v1.0' }).click();
  await expect(dashboard.getByText('04-01').first()).toBeVisible();
  await dashboard.getByRole('tab', { name: 'Coverage' }).click();
  await expect(dashboard.getByRole('table', { name: 'Requirements' })).toContainText('Verified');
  await editor.screenshot('finished-coverage');
  await dashboard.getByRole('tab', { name: 'Findings' }).click();
  await expect(dashboard.getByRole('searchbox')).toBeVisible();
  await editor.screenshot('finished-findings');
});
