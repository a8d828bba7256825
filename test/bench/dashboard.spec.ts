import { remove, scratch } from '../../scripts/lib/paths.mjs';
import { expect, test } from '../harness';
import { median, report } from './measure';
import { copyOf } from './projects';

const review = (phase, word = 'Fault') =>
  `## Warnings\n\n${Array.from({ length: 200 }, (_, n) => `### WR-${n + 1}: ${n ? 'Fault' : word} ${phase}.${n}\n\n**File:** \`a.go:${n + 1}\`\n`).join('\n')}`;
const pathOf = (phase) => `.planning/phases/${2000 + phase}-reviewed/${2000 + phase}-REVIEW.md`;

test('ten times rds-csi, with 2,000 findings', async ({ open }) => {
  const folder = scratch('bench');
  const files = Object.fromEntries(Array.from({ length: 10 }, (_, phase) => [pathOf(phase), review(phase)]));
  const editor = await open(copyOf('rds-csi', folder, 10), { model: false, files });
  remove(folder);
  const dashboard = await editor.openDashboard('Findings');
  await expect(dashboard.getByText('2000 open findings')).toBeVisible();
  await expect(dashboard.getByText('Fault 0.0')).toBeVisible();
  const rows = await dashboard.getByRole('listitem').count();

  const page = dashboard.locator('body');
  await page.evaluate((body) => {
    Object.assign(window, { bytes: 0, changedAt: 0 });
    window.addEventListener('message', ({ data }) => (window.bytes += JSON.stringify(data).length));
    new MutationObserver(() => (window.changedAt = Date.now())).observe(body, {
      subtree: true,
      characterData: true,
      childList: true,
    });
  });
  const times = [];
  for (let save = 0; save < 7; save++) {
    const start = Date.now();
    editor.folder.write(pathOf(0), review(0, `Change${save}`));
    await expect(dashboard.getByText(`Change${save}`)).toBeVisible();
    times.push((await page.evaluate(() => window.changedAt)) - start);
  }
  report('rows in the page', rows, 40);
  report('bytes sent for one changed file', (await page.evaluate(() => window.bytes)) / times.length, 2000);
  report('from a save to the updated dashboard, ms', median(times), null, `worst ${Math.max(...times)}`);
  expect(process.exitCode ?? 0, 'a missed target').toBe(0);
});
