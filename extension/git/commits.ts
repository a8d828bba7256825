import { git, records, tryGit } from './git';
import { areSurelySame, readCheckedOutRef, readCommit } from './refFiles';

export interface Commit {
  hash: string;
  subject: string;
  message: string;
}

/** Null before the first commit. */
export async function head(cwd: string, ref = 'HEAD'): Promise<string | null> {
  const onDisk = readCommit(cwd, ref);
  if (onDisk !== undefined) return onDisk;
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
  const ref = await checkedOutRef(cwd);
  return ref?.replace('refs/heads/', '') ?? null;
}

async function checkedOutRef(cwd: string): Promise<string | null> {
  const onDisk = readCheckedOutRef(cwd);
  if (onDisk !== undefined) return onDisk;
  const { code, stdout } = await tryGit(cwd, ['symbolic-ref', '--quiet', 'HEAD']);
  return code === 0 ? stdout.trim() : null;
}

export async function isAncestor(cwd: string, ancestor: string, of = 'HEAD'): Promise<boolean> {
  if (areSurelySame(cwd, ancestor, of)) return true;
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

/** Those of `paths` that git ignores and does not track. */
export async function ignoredAmong(cwd: string, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const { stdout } = await tryGit(cwd, ['--no-literal-pathspecs', 'check-ignore', '-z', '--stdin'], {
    input: paths.map((path) => `./${path}\0`).join(''),
  });
  return records(stdout).map((path) => path.slice(2));
}

export async function patchOf(cwd: string, hash: string): Promise<string> {
  return git(cwd, ['show', '--format=', '--no-color', '--no-ext-diff', '--no-show-signature', hash, '--']);
}

/** The paths that differ between two commits, relative to `cwd`. */
export async function changedBetween(cwd: string, from: string, to = 'HEAD'): Promise<string[]> {
  if (areSurelySame(cwd, from, to)) return [];
  return records(await git(cwd, ['diff', '--name-only', '--relative', '--no-renames', '-z', from, to, '--']));
}

/** A file as checking that commit out would give it. Null where the commit has none. The path is from the top. */
export async function bytesAt(top: string, commit: string, path: string): Promise<Buffer | null> {
  const { code, stdout } = await tryGit(top, ['cat-file', '--filters', `${commit}:${path}`], {
    encoding: 'latin1',
  });
  return code === 0 ? Buffer.from(stdout, 'latin1') : null;
}

/** The files that one commit changes, from the top. */
export async function filesOf(cwd: string, commit: string): Promise<string[]> {
  return records(
    await git(cwd, [
      'diff-tree',
      '--root',
      '--no-commit-id',
      '--name-only',
      '--no-renames',
      '-r',
      '-z',
      commit,
    ]),
  );
}
