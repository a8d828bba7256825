import type { FrameLocator } from '@playwright/test';
import axe from 'axe-core';

/** What axe-core calls serious or critical in the page as it stands. */
export async function seriousViolations(dashboard: FrameLocator) {
  const frame = await (await dashboard.locator('body').elementHandle()).ownerFrame();
  await frame.evaluate(axe.source);
  const { violations } = await frame.evaluate(() => window.axe.run('main'));
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map(({ html, failureSummary }) => `${id}: ${html.slice(0, 100)} ${failureSummary}`),
    );
}
