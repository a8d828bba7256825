import { mkdtempSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type BrowserContext, test as base } from '@playwright/test';
import { gitCopy } from '../../scripts/lib/gitCopy.mjs';
import { remove } from '../../scripts/lib/paths.mjs';
import { startServer } from '../../scripts/lib/server.mjs';
import { stageExtension, vsixIn } from '../../scripts/lib/stage.mjs';
import { ScriptedModel } from '../scripted-model/model';
import { disableExtensions, forgetWindows, launchBrowser, leaveWorkbench } from './browser';
import { Editor } from './editor';
import { expect } from './expect';
import { Folder } from './folder';
import { folderWithoutAgents } from './ownPath';
import { STEADY_SETTINGS, unusedBuiltins } from './settings';

interface OpenOptions {
  /** Written over the copy before its first commit. */
  files?: Record<string, string>;
  settings?: Record<string, unknown>;
  /** `false` leaves the editor with no language model at all. */
  model?: false | { maxInputTokens: number };
  /** A subfolder or `.code-workspace` file to open in place of the copy's root. */
  entry?: string;
}

interface TestFixtures {
  model: ScriptedModel;
  /** Opens a temporary git copy of a folder, or an empty repository for `null`. Once for each test. */
  open(source: string | null, options?: OpenOptions): Promise<Editor>;
}

interface WorkerFixtures {
  /** With workspace trust and every built-in extension. It costs a server of its own. */
  asShipped: boolean;
  sharedContext: BrowserContext;
  /** The editor's PATH. A test that puts an agent there takes it out again. */
  programs: string;
  server: Awaited<ReturnType<typeof startServer>>;
}

export const test = base.extend<TestFixtures, WorkerFixtures>({
  sharedContext: [
    async ({ playwright, headless }, use) => {
      const context = await launchBrowser(playwright.chromium, headless);
      await use(context);
      await context.close();
    },
    { scope: 'worker' },
  ],

  context: async ({ sharedContext, actionTimeout }, use) => {
    sharedContext.setDefaultTimeout(actionTimeout);
    // The test's own limit is enough for a window that opens on a busy machine.
    sharedContext.setDefaultNavigationTimeout(0);
    await sharedContext.clearPermissions();
    await use(sharedContext);
  },

  page: async ({ context, viewport, server, asShipped }, use, testInfo) => {
    const [page] = context.pages();
    await page.setViewportSize(viewport);
    await page.mouse.move(0, 0);
    await forgetWindows(page, server.host);
    if (!asShipped) await disableExtensions(page, unusedBuiltins());
    await use(page);
    // The report of a failure describes the window, and then the worker ends with its server.
    if (testInfo.status === 'failed' || testInfo.status === 'timedOut') return;
    // An open window would start its host again.
    await leaveWorkbench(page, server.host);
    server.endExtensionHosts();
  },

  asShipped: [false, { scope: 'worker', option: true }],

  programs: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const folder = folderWithoutAgents();
      await use(folder);
      remove(folder);
    },
    { scope: 'worker' },
  ],

  server: [
    async ({ asShipped, programs }, use) => {
      const server = await startServer({
        vsixes: [vsixIn(stageExtension()), process.env.GSD_TEST_MODEL_VSIX],
        // Without a short grace time, a reloaded window could leave its first extension host running.
        args: [
          ...(asShipped ? [] : ['--disable-workspace-trust']),
          '--reconnection-grace-time=1',
          '--force-disable-user-env',
        ],
        env: { PATH: programs },
        skip: asShipped ? [] : unusedBuiltins(),
      });
      await use(server);
      server.stop();
    },
    { scope: 'worker', timeout: 180_000 },
  ],

  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  model: async ({}, use) => {
    const model = await ScriptedModel.start();
    await use(model);
    model.stop();
    expect(model.faults, 'faults that the scripted model saw').toEqual([]);
  },

  open: async ({ page, server, model }, use) => {
    // It goes with the server's profile, once the server and all that it started have ended.
    const parent = mkdtempSync(join(server.profile.folder, 'test-'));
    await use(async (source, options = {}) => {
      const root = gitCopy(source, join(parent, basename(source ?? 'project')), options.files);
      const modelSettings = options.model !== false && {
        'scriptedModel.url': model.url,
        'scriptedModel.maxInputTokens': options.model?.maxInputTokens,
      };
      server.profile.writeSettings({ ...STEADY_SETTINGS, ...modelSettings, ...options.settings });
      const editor = new Editor(page, new Folder(root));
      await page.goto(server.url(join(root, options.entry ?? '')));
      await editor.ready();
      return editor;
    });
  },
});
