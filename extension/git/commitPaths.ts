/** The one way in which we commit: the named paths and no others, through the user's hooks, never by force. */
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { GsdError } from '../model/errors';
import { groupBy } from '../model/lists';
import { contains, relativePath } from '../system/paths';
import { filesOf, head } from './commits';
import { FOR_HOOKS, git, PATHS_FROM_INPUT, tryGit } from './git';
import { type Blob, statusOf } from './status';

export interface MadeCommit {
  /** The top of the repository that it was made in. */
  top: string;
  hash: string;
  /** From that top. A hook may have added to those that were named. */
  paths: string[];
}

interface CommitOptions {
  env?: NodeJS.ProcessEnv;
  signal?: AbortSignal;
  skipHooks?: boolean;
}

/** Git would not commit, most often because a hook said no. */
export class CommitRefused extends GsdError {
  constructor(readonly output: string) {
    super('unknown', `git commit failed: ${output}`);
  }
}

/**
 * Commits whatever git has to record for `paths`, which are absolute. A file of a submodule or a nested
 * repository is committed there. The innermost commit comes first, and either all are made or none.
 */
export async function commitPaths(
  top: string,
  paths: readonly string[],
  message: string,
  options: CommitOptions = {},
): Promise<MadeCommit[]> {
  const made: MadeCommit[] = [];
  const waiting = groupBy(paths, (path) => repositoryHolding(top, path));
  try {
    while (waiting.size) {
      const [repository = top] = [...waiting.keys()].sort((a, b) => b.length - a.length);
      const named = (waiting.get(repository) ?? []).map((path) => relativePath(repository, path));
      waiting.delete(repository);
      const commit = await commitIn(repository, named, message, options);
      if (commit) made.push(commit);
      if (!commit || repository === top) continue;
      // If it is a submodule, its parent records the new commit.
      const parent = repositoryHolding(top, repository);
      waiting.set(parent, [...(waiting.get(parent) ?? []), repository]);
    }
  } catch (error) {
    await takeBack(made);
    throw error;
  }
  return made;
}

/** The top of the innermost repository that an absolute path lies in. */
export function repositoryHolding(top: string, path: string): string {
  for (
    let folder = dirname(resolve(path));
    folder !== top && contains(top, folder);
    folder = dirname(folder)
  ) {
    if (existsSync(join(folder, '.git'))) return folder;
  }
  return top;
}

async function commitIn(
  top: string,
  paths: readonly string[],
  message: string,
  { env, signal, skipHooks }: CommitOptions,
): Promise<MadeCommit | null> {
  const entries = await statusOf(top, paths);
  if (entries.length === 0) return null;
  const fresh = entries.filter(({ state }) => state === 'untracked').map(({ path }) => path);
  const onFresh = (...args: string[]) =>
    git(top, [...args, ...PATHS_FROM_INPUT], { input: fresh.join('\0') });

  if (fresh.length) await onFresh('add', '--intent-to-add');
  try {
    const args = [
      'commit',
      '--quiet',
      '--only',
      ...(skipHooks ? ['--no-verify'] : []),
      '--message',
      message,
      ...PATHS_FROM_INPUT,
    ];
    const input = entries.map(({ path }) => `:(literal)${path}`).join('\0');
    const { code, stdout, stderr } = await tryGit(top, args, {
      input,
      signal,
      env: { ...env, ...FOR_HOOKS },
    });
    if (code !== 0) throw new CommitRefused(`${stdout}${stderr}`.trim());
  } catch (error) {
    if (fresh.length) await onFresh('reset', '--quiet');
    throw error;
  }

  const hash = (await head(top)) ?? 'HEAD';
  const committed = await filesOf(top, hash);
  // Under `--only` a hook stages into a temporary index, so the real one still holds what it has rewritten.
  const stale = await statusOf(top, [...committed, ...entries.map(({ path }) => path)]);
  await resetIndex(
    top,
    stale.map(({ path }) => path),
  );
  return { top, hash, paths: committed };
}

/** Unmakes commits that we have only just made, and leaves their files as they are. */
export async function takeBack(commits: readonly MadeCommit[]): Promise<void> {
  for (const { top, hash, paths } of commits.toReversed()) {
    const parent = await head(top, `${hash}^`);
    // Naming the old value makes git refuse if anything has been committed since.
    await git(top, parent ? ['update-ref', 'HEAD', parent, hash] : ['update-ref', '-d', 'HEAD', hash]);
    await resetIndex(top, paths);
  }
}

/** Makes the index hold, for these paths, what HEAD does, or else what `staged` gives. */
export async function resetIndex(
  top: string,
  paths: readonly string[],
  staged: ReadonlyMap<string, Blob> = new Map(),
): Promise<void> {
  if (paths.length === 0) return;
  await git(top, ['reset', '--quiet', ...PATHS_FROM_INPUT], { input: paths.join('\0') });
  const lines = paths.flatMap((path) => {
    const blob = staged.get(path);
    return blob ? `${blob.mode} ${blob.hash}\t${path}\0` : [];
  });
  if (lines.length) await git(top, ['update-index', '-z', '--index-info'], { input: lines.join('') });
}
