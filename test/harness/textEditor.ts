import { basename } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { expect } from './expect';
import { exactly, type QuickInput } from './quickInput';

/** The active text editor. It draws only the lines in view. */
export class TextEditor {
  readonly root: Locator;
  readonly tab: Locator;
  /** The status bar's "Ln 12, Col 1". */
  readonly cursor: Locator;
  readonly lenses: Locator;

  constructor(
    private readonly page: Page,
    private readonly quickInput: QuickInput,
  ) {
    const group = page.locator('.editor-group-container.active');
    this.root = group.locator('.editor-instance .monaco-editor').first();
    this.tab = group.locator('.tab.active');
    this.cursor = page.locator('[id="status.editor.selection"]');
    this.lenses = this.root.locator('.codelens-decoration a:visible');
  }

  async open(path: string, line = 1): Promise<void> {
    await this.quickInput.search(`${path}:${line}`, basename(path));
    await expect(this.tab).toContainText(basename(path));
    await expect(this.cursor).toContainText(`Ln ${line},`);
  }

  line(text: string | RegExp): Locator {
    return this.root.locator('.view-line', { hasText: text });
  }

  /** The CodeLens with this title above the line that has this text. */
  async lens(lineText: string | RegExp, title: string | RegExp): Promise<Locator> {
    const candidates = this.lenses.filter({ hasText: exactly(title) });
    let id: string | undefined;
    // Nothing in the page ties a lens to its line but where the two are drawn.
    await expect(async () => {
      const line = await this.line(lineText).boundingBox({ timeout: 1000 });
      id = await candidates.evaluateAll((links, { y, height }) => {
        const above = links.find((link) => Math.abs(link.getBoundingClientRect().bottom - y) < height / 2);
        return above?.closest('[widgetid]')?.getAttribute('widgetid') ?? undefined;
      }, line!);
      expect(id, `a CodeLens "${title}" above "${lineText}"`).toBeDefined();
    }).toPass({ timeout: 30_000 });
    return this.root.locator(`[widgetid="${id}"] a`).filter({ hasText: exactly(title) });
  }

  async clickLens(lineText: string | RegExp, title: string | RegExp): Promise<void> {
    await (await this.lens(lineText, title)).click();
  }

  /** Types at the cursor, and leaves the change unsaved. */
  async type(text: string): Promise<void> {
    await this.page.keyboard.insertText(text);
    await expect(this.tab).toHaveClass(/dirty/);
  }
}
