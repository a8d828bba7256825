import { join, posix } from 'node:path';
import { groupBy } from '../model/lists';
import { git, records, tryGit } from './git';

export interface Commit {
  hash: string;
  subject: string;
  message: string;
}

/** Null before the first commit. */
export async function head(cwd: string, ref = 'HEAD'): Promise<string | null> {
  const { code, stdout } = await tryGit(cwd, [
    'rev-parse',
    '--verify',
    '--quiet',
    '--end-of-options',
    `${ref}^{commit}`,
  ]);
  return code === 0 ? stdout.trim() : null;
}

/** Null on a detached HEAD. */
export async function currentBranch(cwd: string): Promise<string | null> {
  const { code, stdout } = await tryGit(cwd, ['symbolic-ref', '--quiet', 'HEAD']);
  return code === 0 ? stdout.trim().replace('refs/heads/', '') : null;
}

export async function isAncestor(cwd: string, ancestor: string, of = 'HEAD'): Promise<boolean> {
  return (await tryGit(cwd, ['merge-base', '--is-ancestor', ancestor, of])).code === 0;
}

/** The commits whose message holds `text`, oldest first. */
export async function commitsWith(cwd: string, text: string, range = 'HEAD'): Promise<Commit[]> {
  const { stdout } = await tryGit(cwd, [
    'log',
    '-z',
    '--reverse',
    '--no-show-signature',
    '--format=%H%n%B',
    '--fixed-strings',
    `--grep=${text}`,
    range,
    '--',
  ]);
  return records(stdout).map((record) => {
    const [hash = '', ...lines] = record.split('\n');
    return { hash, subject: lines[0] ?? '', message: lines.join('\n') };
  });
}

/** What is changed, staged or untracked under `cwd`, relative to it. */
export async function dirtyPaths(cwd: string): Promise<string[]> {
  const [prefix, status] = await Promise.all([
    git(cwd, ['rev-parse', '--show-prefix']),
    git(cwd, ['status', '--porcelain', '-z', '--untracked-files=all', '--no-renames', '--', '.']),
  ]);
  return records(status).map((record) => record.slice(3 + prefix.length - 1));
}

/** Those of `paths` that git ignores and does not track. */
export async function ignoredAmong(cwd: string, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const { stdout } = await tryGit(
    cwd,
    ['--no-literal-pathspecs', 'check-ignore', '-z', '--stdin'],
    paths.map((path) => `./${path}\0`).join(''),
  );
  return records(stdout).map((path) => path.slice(2));
}

export async function submodules(cwd: string): Promise<string[]> {
  const index = records(await git(cwd, ['ls-files', '--stage', '-z']));
  return index
    .filter((record) => record.startsWith('160000'))
    .map((record) => record.slice(record.indexOf('\t') + 1));
}

/**
 * The one way in which we commit: the named paths and no others, whatever is staged, and never by force.
 * Resolves to null where git has nothing to record for them.
 */
export async function commitPaths(
  cwd: string,
  paths: readonly string[],
  message: string,
): Promise<string | null> {
  const inner = await submodules(cwd);
  const bySubmodule = groupBy(paths, (path) => inner.find((folder) => path.startsWith(`${folder}/`)));
  for (const [folder, members] of bySubmodule) {
    if (folder)
      await commitPaths(
        join(cwd, folder),
        members.map((path) => posix.relative(folder, path)),
        message,
      );
  }
  const dirty = new Set(await dirtyPaths(cwd));
  const named = [...bySubmodule]
    .flatMap(([folder, members]) => folder ?? members)
    .filter((path) => dirty.has(path));
  if (named.length === 0) return null;

  const onPaths = (args: string[], list: string[]) =>
    git(cwd, [...args, '--pathspec-from-file=-', '--pathspec-file-nul'], list.join('\0'));
  const untracked = new Set(records(await git(cwd, ['ls-files', '--others', '--exclude-standard', '-z'])));
  const fresh = named.filter((path) => untracked.has(path));
  if (fresh.length) await onPaths(['add', '--intent-to-add'], fresh);
  try {
    await onPaths(['commit', '--quiet', '--only', '--message', message], named);
  } catch (error) {
    if (fresh.length) await onPaths(['rm', '--cached', '--quiet'], fresh);
    throw error;
  }
  return head(cwd);
}

export async function patchOf(cwd: string, hash: string): Promise<string> {
  return git(cwd, ['show', '--format=', '--no-color', '--no-ext-diff', '--no-show-signature', hash, '--']);
}

/** The paths that differ between two commits, relative to `cwd`. */
export async function changedBetween(cwd: string, from: string, to = 'HEAD'): Promise<string[]> {
  return records(await git(cwd, ['diff', '--name-only', '--relative', '--no-renames', '-z', from, to, '--']));
}
