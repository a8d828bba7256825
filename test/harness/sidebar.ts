import type { Locator, Page } from '@playwright/test';
import { expect } from './expect';

type Name = string | RegExp;

/** The GSD sidebar. Its trees draw only the rows in view, so collapse or enlarge to reach the rest. */
export class Sidebar {
  readonly root: Locator;

  constructor(private readonly page: Page) {
    this.root = page.locator('.part.sidebar');
  }

  async open(): Promise<void> {
    const title = this.root.locator('.title-label', { hasText: /^GSD/i });
    // A click on the icon of the open sidebar would close it.
    if (!(await title.isVisible()))
      await this.page.locator('.activitybar .action-item:has(a[aria-label^="GSD"])').click();
    await expect(title).toBeVisible();
  }

  /** One view, by its heading. */
  view(title: Name): Locator {
    return this.root.locator('.pane', { has: this.page.locator('.pane-header', { hasText: title }) });
  }

  /** The row whose label or description has this text. */
  item(text: Name): Locator {
    return this.root.getByRole('treeitem').filter({ hasText: text });
  }

  /** Expands each row in turn, from the outermost. */
  async expand(...path: Name[]): Promise<void> {
    for (const row of path.map((text) => this.item(text))) {
      if ((await row.getAttribute('aria-expanded')) !== 'true')
        await row.locator('.monaco-tl-twistie').click();
      await expect(row).toHaveAttribute('aria-expanded', 'true');
    }
  }

  /** Picks from a row's context menu. */
  async choose(text: Name, action: Name): Promise<void> {
    await this.item(text).click({ button: 'right' });
    await this.page.getByRole('menuitem', { name: action }).hover();
    await this.page.keyboard.press('Enter');
  }

  /** Clicks an inline action, which shows only under the pointer. */
  async act(text: Name, action: Name): Promise<void> {
    await this.item(text).hover();
    await this.item(text).getByRole('button', { name: action }).click();
  }
}
