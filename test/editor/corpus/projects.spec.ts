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

test('a wholly archived project says where its findings are, and then shows them', async ({ open }) => {
  const editor = await open(corpus('gsd-beads'), { model: false });
  const dashboard = await editor.openDashboard('Coverage');
  await expect(dashboard.getByText('archived milestones are not traced')).toBeVisible();
  await editor.screenshot('archived-coverage');
  await dashboard.getByRole('tab', { name: 'Findings' }).click();
  await expect(dashboard.getByText('Archived milestones may hold some')).toBeVisible();
  await editor.screenshot('archived-findings');
  await dashboard.getByRole('tab', { name: 'Overview' }).click();
  await dashboard.getByRole('button', { name: 'v1.0' }).click();
  await dashboard.getByRole('tab', { name: 'Findings' }).click();
  await expect(dashboard.getByRole('searchbox')).toBeVisible();
  await editor.screenshot('archived-opened');
});
