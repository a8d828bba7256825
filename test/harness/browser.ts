import type { BrowserContext, BrowserType, Page } from '@playwright/test';
import { chromiumOptions } from '../../scripts/lib/chromium.mjs';

/** V8 would drop the workbench's compiled code between two windows, and collect garbage often while one opens. */
const V8_FLAGS = '--no-flush-bytecode --min-semi-space-size=64';

/**
 * A browser with one tab, for test after test. The workbench is 19 MB of JavaScript, and only a tab that
 * stays on its site, in a profile on disk, is spared fetching and compiling that again.
 */
export async function launchBrowser(chromium: BrowserType, headless: boolean): Promise<BrowserContext> {
  const { executablePath, args } = await chromiumOptions({ headless });
  const temporaryProfile = '';
  const context = await chromium.launchPersistentContext(temporaryProfile, {
    executablePath,
    headless,
    args: [...args, `--js-flags=${V8_FLAGS}`],
  });
  await context.addInitScript(stillTheWorkbench);
  return context;
}

/** Without a GPU, a spinner or progress bar has the window drawn again all through a run. Webviews keep theirs. */
function stillTheWorkbench(): void {
  if (window !== window.top) return;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`*, ::before, ::after {
    animation-duration: 0s !important;
    animation-iteration-count: 1 !important;
  }`);
  document.adoptedStyleSheets.push(sheet);
}

/** Closes the workbench, and stays on its site. */
export async function leaveWorkbench(page: Page, host: string): Promise<void> {
  await page.goto(`http://${host}/version`);
}

/** Forgets all that earlier windows have stored, such as their layout, history and recent commands. */
export async function forgetWindows(page: Page, host: string): Promise<void> {
  await leaveWorkbench(page, host);
  await page.evaluate(() => sessionStorage.clear());
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Storage.clearDataForOrigin', {
    origin: `http://${host}`,
    storageTypes: 'cookies,indexeddb,local_storage',
  });
  await devTools.detach();
}

/**
 * Stores what "Disable" in the Extensions view would. A built-in extension that the server skips would
 * otherwise start in the browser instead.
 */
export async function disableExtensions(page: Page, ids: string[]): Promise<void> {
  const disabled = JSON.stringify(ids.map((id) => ({ id })));
  await page.evaluate(
    (value) =>
      new Promise<void>((resolve, reject) => {
        const opening = indexedDB.open('vscode-web-state-db-global');
        opening.onerror = () => reject(opening.error);
        opening.onupgradeneeded = () =>
          opening.result.createObjectStore('ItemTable').put(value, 'extensionsIdentifiers/disabled');
        opening.onsuccess = () => resolve(opening.result.close());
      }),
    disabled,
  );
}
