import type { Locator, Page } from '@playwright/test';
import { MODEL_NAME } from '../scripted-model/wire';
import { expect } from './expect';
import type { QuickInput } from './quickInput';

export class Chat {
  readonly input: Locator;
  /** The latest response, finished or not. */
  readonly response: Locator;

  constructor(
    private readonly page: Page,
    private readonly quickInput: QuickInput,
  ) {
    this.input = page.locator('.interactive-input-part');
    this.response = page.locator('.interactive-response.chat-most-recent-response');
  }

  /** Chat refuses every message until it has picked a model, so this waits for that too. */
  async open(): Promise<void> {
    if (!(await this.input.isVisible())) await this.quickInput.search('>Chat: Open Chat', 'Chat: Open Chat');
    await expect(this.input).toContainText(MODEL_NAME);
  }

  /** Sends a message, and waits only until its response has begun. */
  async send(message: string): Promise<void> {
    await this.open();
    const before = await this.position();
    await this.input.locator('.monaco-editor').click();
    // A sticky participant leaves its name in the box.
    await this.page.keyboard.press('ControlOrMeta+A');
    // The space closes the list of suggestions, which would otherwise take the Enter.
    await this.page.keyboard.insertText(`${message} `);
    await this.page.keyboard.press('Enter');
    await expect.poll(() => this.position()).toBeGreaterThan(before);
  }

  /** Sends a message, and returns its response once that is complete. */
  async ask(message: string): Promise<Locator> {
    await this.send(message);
    return this.finished();
  }

  async finished(): Promise<Locator> {
    await expect(this.response).not.toHaveClass(/chat-response-loading/);
    return this.response;
  }

  async cancel(): Promise<void> {
    await this.input.getByRole('button', { name: /^Cancel/ }).click();
  }

  /** Old responses leave the page as they scroll away, so counting them would not do. */
  private position(): Promise<number> {
    return this.response.evaluateAll((responses) =>
      Number(responses[0]?.closest('[data-index]')?.getAttribute('data-index') ?? -1),
    );
  }
}
