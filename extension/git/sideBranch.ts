/** Keeping files on a branch, without touching the user's index or HEAD. */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { head } from './commits';
import { git, tryGit } from './git';

/**
 * Commits the present state of `paths`, which are relative to `top`, on a new branch off HEAD. No hook runs
 * and nothing is signed, since this is not the user's history, and keeping the work must not fail.
 */
export async function commitAside(
  top: string,
  branch: string,
  paths: readonly string[],
  message: string,
): Promise<{ commit: string; base: string | null }> {
  const base = await head(top);
  const scratch = await mkdtemp(join(tmpdir(), 'gsd-workbench-'));
  const env = { GIT_INDEX_FILE: join(scratch, 'index') };
  try {
    await git(top, ['read-tree', base ?? '--empty'], { env });
    const input = paths.map((path) => `${path}\0`).join('');
    await git(top, ['update-index', '--add', '--remove', '--replace', '-z', '--stdin'], { env, input });
    const tree = (await git(top, ['write-tree'], { env })).trim();
    const parent = base ? ['-p', base] : [];
    const commit = (await git(top, ['commit-tree', '--no-gpg-sign', ...parent, '-m', message, tree])).trim();
    await git(top, ['branch', '--no-track', branch, commit]);
    return { commit, base };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** Deletes a branch only while it is still at `commit` and checked out nowhere, so nobody's work goes with it. */
export async function deleteBranchAt(top: string, branch: string, commit: string): Promise<void> {
  if ((await head(top, `refs/heads/${branch}`)) === commit)
    await tryGit(top, ['branch', '--quiet', '-D', branch]);
}
