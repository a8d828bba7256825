import { existsSync } from 'node:fs';
import { findOnPath, succeeds } from './commands.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
/** Chromium without its own windows and services, which costs less to run. */
const HEADLESS_SHELL = 'chromium-headless-shell';
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** Playwright's launch options for a Chromium that reaches only loopback, installed if need be. */
export async function chromiumOptions({ headless = true } = {}) {
  const executablePath = (await find(headless)) ?? (await install(headless));
  if (executablePath) return { executablePath, args: OFFLINE };
  throw new Error(
    'The editor tests need Chromium, and it could not be installed. ' +
      'Install Chromium or Chrome, and put it on PATH or name it in CHROMIUM_PATH.',
  );
}

async function find(headless) {
  if (process.env.CHROMIUM_PATH) return process.env.CHROMIUM_PATH;
  const { chromium } = await import('@playwright/test');
  const names = headless ? [HEADLESS_SHELL, ...NAMES] : NAMES;
  return [...names.map(findOnPath), MAC_CHROME, chromium.executablePath()].find(
    (path) => path && existsSync(path),
  );
}

async function install(headless) {
  console.log('Installing Chromium…');
  if (!installWithApt(headless ? [HEADLESS_SHELL, 'chromium'] : ['chromium']))
    succeeds('npx', ['playwright', 'install', '--no-shell', 'chromium']);
  return find(headless);
}

/** Installs the first of `packages` that can be had. Only as root: a test run should never ask for a password. */
function installWithApt(packages) {
  if (process.getuid?.() !== 0 || !findOnPath('apt-get')) return false;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  succeeds('apt-get', ['update', '-qq'], { env });
  return packages.some((name) =>
    succeeds('apt-get', ['install', '-qq', '--no-install-recommends', name], { env }),
  );
}
