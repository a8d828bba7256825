import { join } from 'node:path';
import { test, type FrameLocator, type Locator, type Page } from '@playwright/test';
import { Chat } from './chat';
import { expect } from './expect';
import type { Folder } from './folder';
import { QuickInput } from './quickInput';
import { Sidebar } from './sidebar';
import { TextEditor } from './textEditor';

const READY_MARK = '[id="gsd-workbench.scripted-model.ready"]';

const THEMES = {
  light: { name: 'Light Modern', className: 'vs' },
  dark: { name: 'Dark Modern', className: 'vs-dark' },
  highContrast: { name: 'Dark High Contrast', className: 'hc-black' },
};

/** A VS Code window. The workbench's selectors stay in this folder, so an update breaks no test directly. */
export class Editor {
  readonly quickInput: QuickInput;
  readonly sidebar: Sidebar;
  readonly text: TextEditor;
  readonly chat: Chat;
  /** The content of the visible webview. */
  readonly dashboard: FrameLocator;
  readonly dialog: Locator;
  /** The multi-file diff in the active tab. */
  readonly diff: Locator;
  readonly statusBar: Locator;

  constructor(
    readonly page: Page,
    readonly folder: Folder,
  ) {
    this.quickInput = new QuickInput(page);
    this.sidebar = new Sidebar(page);
    this.text = new TextEditor(page, this.quickInput);
    this.chat = new Chat(page, this.quickInput);
    this.dashboard = page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame');
    this.dialog = page.locator('.monaco-dialog-box');
    this.diff = page.locator('.editor-group-container.active .multiDiffEditor');
    this.statusBar = page.locator('.part.statusbar');
  }

  /** The scripted model's extension starts last, and marks the status bar when its model can be used. */
  async ready(): Promise<void> {
    await expect(this.page.locator(READY_MARK)).toBeAttached({ timeout: 120_000 });
  }

  /** Runs a command from the palette, by its full title. */
  async command(title: string): Promise<void> {
    await this.quickInput.search(`>${title}`, title);
  }

  /** Opens the dashboard, on a tab if one is named. */
  async openDashboard(tab?: string): Promise<FrameLocator> {
    await this.command('GSD: Open Dashboard');
    await expect(this.dashboard.getByRole('tab').first()).toBeVisible();
    if (tab) await this.dashboard.getByRole('tab', { name: tab }).click();
    return this.dashboard;
  }

  /** Waits for a dialog with this text, and presses one of its buttons. */
  async answerDialog(text: string | RegExp, button: string): Promise<void> {
    await this.dialog.filter({ hasText: text }).getByRole('button', { name: button, exact: true }).click();
  }

  /** Waits for the page that comes before a phase runs, and agrees to it. */
  async confirmRun(text: string | RegExp): Promise<void> {
    const page = this.dashboard.getByRole('region', { name: 'Confirm' }).filter({ hasText: text });
    await page.getByRole('button', { name: 'Execute' }).click();
  }

  /** The list at the top of the dashboard, or one plan's entry in it. */
  needsYou(lane?: string): Locator {
    const list = this.dashboard.getByRole('region', { name: 'Needs you' });
    return lane ? list.getByRole('listitem', { name: lane }) : list;
  }

  /** How a run ended. A quick one says so in its chat turn, and a longer one in a notification. */
  outcome(text: string | RegExp): Locator {
    return this.chat.response.filter({ hasText: text }).or(this.toast(text)).first();
  }

  toast(text: string | RegExp): Locator {
    return this.page.locator('.notification-toast', { hasText: text });
  }

  async setTheme(theme: keyof typeof THEMES): Promise<void> {
    const { name, className } = THEMES[theme];
    await this.command('Preferences: Color Theme');
    await expect(this.quickInput.input).toHaveAttribute('placeholder', /Color Theme/);
    await this.quickInput.input.fill(name);
    await this.quickInput.pick(name);
    await expect(this.page.locator('.monaco-workbench').first()).toContainClass(className);
  }

  async resize(width: number, height: number): Promise<void> {
    await this.page.setViewportSize({ width, height });
    await expect.poll(async () => (await this.statusBar.boundingBox())?.width).toBe(width);
  }

  async reload(): Promise<void> {
    const loaded = this.page.waitForEvent('load');
    await this.command('Developer: Reload Window');
    await loaded;
    await this.ready();
  }

  /** What the editor says that an extension took to load and activate, in milliseconds. */
  async activationTime(name: string): Promise<number> {
    await this.command('Developer: Show Running Extensions');
    const row = this.page.locator('.runtime-extensions-editor .monaco-list-row', { hasText: name });
    const time = row.locator('.activation-time');
    await expect(time).toHaveText(/\d+ms/);
    return Number(/(\d+)ms/.exec(await time.innerText())?.[1]);
  }

  /** Saves a picture of the window in the run's output folder, or in GSD_SCREENSHOTS, and returns its path. */
  async screenshot(name: string): Promise<void> {
    const folder = process.env.GSD_SCREENSHOTS ?? join(test.info().project.outputDir, 'screenshots');
    // Nobody looks at them there, and a test that fails takes one of its own.
    if (process.env.CI && !process.env.GSD_SCREENSHOTS) return;
    await this.page.screenshot({ path: join(folder, `${name}.png`), animations: 'disabled' });
  }
}
