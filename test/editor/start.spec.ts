import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { remove, ROOT, scratch } from '../../scripts/lib/paths.mjs';
import { test as base, expect } from '../harness';
import { Editor } from '../harness/editor';
import { Folder } from '../harness/folder';

/** PATH as on a machine with no desktop editor. A folder with `code` gives way to links to its other files. */
function pathWithoutCode(parent: string): string {
  const folders = process.env.PATH.split(delimiter).map((folder, index) => {
    if (!existsSync(join(folder, 'code'))) return folder;
    const links = join(parent, `bin-${index}`);
    mkdirSync(links);
    for (const name of readdirSync(folder))
      if (name !== 'code') symlinkSync(join(folder, name), join(links, name));
    return links;
  });
  return folders.join(delimiter);
}

const test = base.extend<{ printedUrl: string }>({
  // This server is on another site, and is gone before the next test.
  page: async ({ context, viewport }, use) => {
    const page = await context.newPage();
    await page.setViewportSize(viewport);
    await use(page);
    await page.close();
  },

  printedUrl: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const temporary = scratch('start');
      const env = { ...process.env, PATH: pathWithoutCode(temporary), TMPDIR: temporary };
      const npm = spawn('npm', ['start'], { cwd: ROOT, env, detached: true });
      const closed = once(npm, 'close');
      let output = '';
      for (const stream of [npm.stdout, npm.stderr]) stream.on('data', (chunk) => (output += chunk));
      try {
        await expect.poll(() => output, { timeout: 150_000 }).toContain('Press Ctrl+C');
        await use(/http:\/\/127\.0\.0\.1\S+/.exec(output)[0]);
      } finally {
        // As Ctrl+C does. The script then ends its server.
        if (npm.exitCode === null) process.kill(-npm.pid, 'SIGINT');
        await closed;
        remove(temporary);
      }
    },
    { timeout: 180_000 },
  ],
});

test('npm start opens on the dashboard, and the demo takes phase 3 to verified', async ({
  page,
  printedUrl,
}) => {
  test.slow();
  const editor = new Editor(page, new Folder(new URL(printedUrl).searchParams.get('folder')));
  const { dashboard, sidebar, folder } = editor;
  await page.goto(printedUrl);

  const execute = dashboard
    .getByRole('region', { name: 'Next step' })
    .getByRole('button', { name: 'Execute' });
  await expect(execute).toBeVisible({ timeout: 120_000 });
  await expect(sidebar.item('Phase 3')).toBeVisible();
  await editor.screenshot('start');

  await execute.click();
  await dashboard.getByRole('region', { name: 'Confirm' }).getByRole('button', { name: 'Execute' }).click();

  const needsYou = dashboard.getByRole('region', { name: 'Needs you' });
  await expect(needsYou).toContainText('by name or by shop order?', { timeout: 120_000 });
  await editor.screenshot('start-question');
  await needsYou.getByRole('textbox', { name: 'Answer' }).fill('By shop order');
  await needsYou.getByRole('button', { name: 'Send' }).click();

  await expect(sidebar.item('Phase 3')).toContainText(/\bverified/, { timeout: 240_000 });
  expect(folder.read('src/aisles.js')).toContain('SHOP_ORDER');
  expect(folder.git('log', '--format=%s').match(/^feat/gm)).toHaveLength(7);
  await expect.poll(() => folder.git('status', '--short')).toBe('');
});
