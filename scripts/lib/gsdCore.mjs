import { join } from 'node:path';
import { cached, NPM_FLAGS } from './cache.mjs';
import { run } from './commands.mjs';

const VERSION = '1.14.0';

/**
 * The arguments and environment that start GSD Core's command line, the peer whose files we share.
 * Its `bin` is an installer that writes to the home folder, so the script is named directly.
 */
export function gsdCore() {
  const folder = cached(`gsd-core-${VERSION}`, (cwd) =>
    run('npm', ['install', '--omit=optional', ...NPM_FLAGS, `@opengsd/gsd-core@${VERSION}`], { cwd }),
  );
  return {
    script: join(folder, 'node_modules/@opengsd/gsd-core/gsd-core/bin/gsd-tools.cjs'),
    env: { PATH: process.env.PATH, HOME: join(folder, 'home') },
  };
}
