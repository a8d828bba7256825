/** Repositories with real package managers and hooks. Their packages are local, so nothing needs the network. */
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { afterEach, beforeEach, vi } from 'vitest';
import { inShell } from './executing';
import { folder } from './files';

export const manifest = (fields) =>
  `${JSON.stringify({ name: 'app', version: '1.0.0', ...fields }, null, 2)}\n`;

/** Puts this project's own pnpm, husky, lint-staged, commitlint and prettier on PATH, and keeps npm offline. */
export function useRealTools() {
  beforeEach(() => {
    vi.stubEnv('PATH', [resolve('node_modules/.bin'), process.env.PATH].join(delimiter));
    for (const name of Object.keys(process.env).filter((one) => /^npm_/i.test(one)))
      vi.stubEnv(name, undefined);
    const settings = {
      offline: 'true',
      audit: 'false',
      fund: 'false',
      update_notifier: 'false',
      cache: folder(),
      store_dir: folder(),
    };
    for (const [name, value] of Object.entries(settings)) vi.stubEnv(`npm_config_${name}`, value);
  });
  afterEach(() => vi.unstubAllEnvs());
}

/** `left.tgz`, a packed package that exports its name. It is unpacked into node_modules, as one from a registry is. */
export function packedLeft() {
  const root = folder({
    'package/package.json': manifest({ name: 'left' }),
    'package/index.js': "module.exports = 'left';",
  });
  inShell(root, 'tar czf left.tgz package');
  return { 'left.tgz': readFileSync(join(root, 'left.tgz')) };
}

/** Lets a repository resolve a package of this project's. */
export function lend(root, name) {
  const link = join(root, 'node_modules', name);
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(resolve('node_modules', name), link);
}
