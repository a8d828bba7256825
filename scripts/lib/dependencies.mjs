import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { run, succeeds } from './commands.mjs';
import { ROOT } from './paths.mjs';

/** This runs on a fresh clone, so nothing in scripts/ may import a package at its top level. */
export function installDependencies() {
  if (succeeds('npm', ['ls', '--include=dev'], { stdio: 'ignore' })) return;
  console.log('Installing dependencies…');
  const verb = existsSync(join(ROOT, 'node_modules')) ? 'install' : 'ci';
  run('npm', [verb, '--include=dev', '--no-audit', '--no-fund']);
}
