import { chmodSync, cpSync, lstatSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { run } from './commands.mjs';

const GIT_CONFIG = {
  'user.name': 'GSD Workbench',
  'user.email': 'workbench@example.invalid',
  'commit.gpgsign': 'false',
};

/** Makes `target` a repository whose one commit holds a copy of `source`, if any, and `files` on top. */
export function gitCopy(source, target, files = {}) {
  mkdirSync(target, { recursive: true });
  if (source) cpSync(source, target, { recursive: true, filter: (path) => basename(path) !== '.git' });
  makeWritable(target);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(target, path)), { recursive: true });
    writeFileSync(join(target, path), content);
  }

  const git = (...args) => run('git', args, { cwd: target });
  git('init', '--initial-branch=main');
  for (const [key, value] of Object.entries(GIT_CONFIG)) git('config', key, value);
  git('add', '--all');
  git('commit', '--allow-empty', '--no-verify', '--message=Start');
  return target;
}

/** A copy keeps the modes of a read-only source. */
function makeWritable(path) {
  const stats = lstatSync(path);
  if (stats.isSymbolicLink()) return;
  chmodSync(path, stats.mode | 0o200);
  if (stats.isDirectory()) for (const name of readdirSync(path)) makeWritable(join(path, name));
}
