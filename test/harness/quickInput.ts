import type { Locator, Page } from '@playwright/test';
import { expect } from './expect';

/** The box at the top of the window: the palette, quick picks and input boxes. */
export class QuickInput {
  readonly widget: Locator;
  readonly input: Locator;

  constructor(private readonly page: Page) {
    this.widget = page.locator('.quick-input-widget');
    this.input = this.widget.locator('.quick-input-box input');
  }

  /** The row with exactly this label, or with a label that the pattern matches. */
  item(label: string | RegExp): Locator {
    const name = this.page.locator('.label-name').filter({ hasText: exactly(label) });
    return this.widget.locator('.monaco-list-row').filter({ has: name }).first();
  }

  async pick(label: string | RegExp): Promise<void> {
    await this.item(label).click();
  }

  /** Answers an input box. */
  async enter(text: string): Promise<void> {
    await this.input.fill(text);
    await this.input.press('Enter');
  }

  /** Opens the palette on `query` and picks `label`. The list is a snapshot, so it is opened until it has it. */
  async search(query: string, label: string): Promise<void> {
    await expect(async () => {
      if (await this.widget.isVisible()) await this.input.press('Escape', { timeout: 2000 });
      await this.page.keyboard.press('F1');
      await this.input.fill(query, { timeout: 3000 });
      await expect(this.item(label)).toBeVisible({ timeout: 5000 });
    }).toPass({ timeout: 60_000 });
    await this.pick(label);
  }
}

export const exactly = (text: string | RegExp) =>
  typeof text === 'string' ? new RegExp(`^\\s*${text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}\\s*$`) : text;
