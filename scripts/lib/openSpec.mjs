import { join } from 'node:path';
import { cached, NPM_FLAGS } from './cache.mjs';
import { run } from './commands.mjs';

const VERSION = '1.13.2';

/** The words that start OpenSpec's own command line, which must count our ticks as we do. */
export function pinnedOpenSpec() {
  const folder = cached(`openspec-${VERSION}`, (cwd) =>
    run('npm', ['install', '--ignore-scripts', ...NPM_FLAGS, `@fission-ai/openspec@${VERSION}`], { cwd }),
  );
  return [process.execPath, join(folder, 'node_modules/@fission-ai/openspec/bin/openspec.js')];
}
