import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, remove } from './paths.mjs';

export const NPM_FLAGS = ['--ignore-scripts', '--no-audit', '--no-fund'];

/**
 * A folder of the per-user cache, filled by `install` the first time. It gets its name only when
 * complete, so an interrupted install is never taken for a good one.
 */
export function cached(name, install) {
  const folder = join(CACHE, name);
  if (existsSync(folder)) return folder;
  console.log(`Installing ${folder} (once)…`);
  const partial = join(CACHE, `partial-${process.pid}`);
  mkdirSync(partial, { recursive: true });
  removeAbandoned();
  try {
    writeFileSync(join(partial, 'package.json'), '{ "private": true }\n');
    install(partial);
    renameSync(partial, folder);
  } catch (error) {
    const anotherRunWon = existsSync(folder);
    if (!anotherRunWon) throw error;
  } finally {
    remove(partial);
  }
  return folder;
}

function removeAbandoned() {
  for (const name of readdirSync(CACHE)) {
    const pid = /^partial-(\d+)$/.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) remove(join(CACHE, name));
  }
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
}
