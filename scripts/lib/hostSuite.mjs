import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { chromiumOptions } from './chromium.mjs';
import { gitCopy } from './gitCopy.mjs';
import { CACHE, EXAMPLE, remove, ROOT, scratch } from './paths.mjs';
import { createProfile } from './profile.mjs';
import { startServer } from './server.mjs';
import { stageExtension } from './stage.mjs';

const TIMEOUT_MS = 300_000;

/** Runs test/host inside an extension host, on a copy of the example. Resolves to whether it passed. */
export async function runHostSuite() {
  const folder = scratch('host');
  process.on('exit', () => remove(folder));
  const paths = {
    extension: stageExtension(),
    suite: await buildSuite(join(folder, 'suite')),
    workspace: gitCopy(EXAMPLE, join(folder, 'larder')),
  };
  const desktop = await downloadDesktop().catch((error) => {
    console.log(`Editor: VS Code from npm. No desktop editor can be had: ${error.message}`);
  });
  if (desktop) console.log(`Editor: desktop VS Code, ${desktop}`);
  try {
    return await (desktop ? runOnDesktop(desktop, paths) : runInBrowser(paths));
  } finally {
    const report = join(folder, 'suite/report.txt');
    console.log(existsSync(report) ? readFileSync(report, 'utf8') : 'The suite did not start.');
  }
}

async function buildSuite(outdir) {
  const { build } = await import('esbuild');
  // Mocha cannot be bundled, and the suite is built far from node_modules.
  const mocha = createRequire(import.meta.url).resolve('mocha');
  await build({
    absWorkingDir: join(ROOT, 'test/host'),
    entryPoints: ['index.ts', './*.test.ts'],
    outdir,
    bundle: true,
    platform: 'node',
    alias: { mocha },
    external: ['vscode', mocha],
  });
  return join(outdir, 'index.js');
}

async function downloadDesktop() {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) throw new Error('there is no display.');
  const { downloadAndUnzipVSCode } = await import('@vscode/test-electron');
  return downloadAndUnzipVSCode({ version: 'stable', cachePath: join(CACHE, 'desktop'), timeout: 5000 });
}

async function runOnDesktop(vscodeExecutablePath, { extension, suite, workspace }) {
  const { runTests } = await import('@vscode/test-electron');
  const profile = createProfile();
  try {
    const code = await runTests({
      vscodeExecutablePath,
      extensionDevelopmentPath: extension,
      extensionTestsPath: suite,
      launchArgs: [workspace, ...profile.args],
    });
    return code === 0;
  } finally {
    remove(profile.folder);
  }
}

async function runInBrowser({ extension, suite, workspace }) {
  const { chromium } = await import('@playwright/test');
  const browser = await chromium.launch(await chromiumOptions());
  const log = [];
  let passed = false;
  let server;
  try {
    server = await startServer({ args: ['--disable-workspace-trust', '--enable-smoke-test-driver'] });
    const url = server.url(workspace, {
      extensionDevelopmentPath: `vscode-remote://${server.host}${extension}`,
      extensionTestsPath: `vscode-remote://${server.host}${suite}`,
    });
    passed = (await exitCodeOf(await browser.newPage(), url, log)) === 0;
    return passed;
  } finally {
    if (!passed) console.log(`The editor's log:\n${log.join('\n')}`);
    await browser.close();
    server?.stop();
  }
}

/** The smoke test driver reports through two functions that it expects on the page. */
function exitCodeOf(page, url, log) {
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('The host suite did not finish in time.')), TIMEOUT_MS).unref();
    Promise.all([
      page.exposeFunction('codeAutomationLog', (_type, args) => log.push(args.join(' '))),
      page.exposeFunction('codeAutomationExit', resolve),
    ])
      .then(() => page.goto(url, { waitUntil: 'commit' }))
      .catch(reject);
  });
}
