/** What a worktree needs besides the commit, for a check to give the same result there as in the checkout. */
import { existsSync, lstatSync, type Stats } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import ignore from 'ignore';
import { git, records, tryGit } from '../../git/git';
import { type Status, workTreeStatus } from '../../git/status';
import { isCachePath, isInstalledPath, isManifest } from '../../model/files/pathKinds';
import { unique } from '../../model/lists';
import { baseName } from '../../model/planning/ids';
import { staysInside } from '../../system/confine';
import { type Listing, listTree, mirror } from '../../system/mirror';

const MAX_GIGABYTES = 2;
// api/pyproject.toml   requirements-dev.txt
const PYTHON_PROJECT = /(^|\/)(pyproject\.toml|setup\.py|setup\.cfg|Pipfile|requirements[\w.-]*\.txt)$/;

// "lib": "file:../lib"   lib = { path = "../lib" }   replace example.org/lib => ../lib
const LOCAL_PACKAGE = /(?:file:|link:|path ?[=:] ?"?|=> )(\.\.\/[^\s"',)]*)/g;

/** What is to be copied, or why no copy would be faithful. */
export type IgnoredFiles = { files: Listing; pythonEnvironments: string[] } | { unfaithful: string };

/** With `hasSetup`, a command of the project's rebuilds what cannot be copied. */
export async function surveyCheckout(top: string, hasSetup: boolean): Promise<IgnoredFiles> {
  const status = await workTreeStatus(top);
  const unfaithful = await whatGitCannotRepeat(top, status, hasSetup);
  if (unfaithful) return { unfaithful };

  const pythonEnvironments: string[] = [];
  const roots = await ignoredRoots(top, status);
  const isPythonEnvironment = (path: string) =>
    path.split('/').length <= 6 &&
    !path.includes('node_modules') &&
    existsSync(join(top, path, 'pyvenv.cfg'));
  const skip = (path: string) => {
    if (!isPythonEnvironment(path)) return /(^|\/)(__pycache__|node_modules\/\.cache)$/.test(path);
    pythonEnvironments.push(path);
    return true;
  };
  const files = await listTree(top, roots, { skip, maxBytes: MAX_GIGABYTES * 2 ** 30 });
  if (!files) return { unfaithful: `its ignored files come to over ${MAX_GIGABYTES} GB` };
  if (pythonEnvironments.length && !hasSetup) return { unfaithful: 'a Python environment cannot be copied' };

  const linked = roots.find((path) => isInstalledPath(path) && lstatSync(join(top, path)).isSymbolicLink());
  if (linked) return { unfaithful: `${linked} is a link, which a worktree would share` };
  const paths = [...files.keys()];
  if (paths.some((path) => baseName(path) === 'CMakeCache.txt' && !isInstalledPath(path)))
    return { unfaithful: "CMake's build folder holds absolute paths" };
  return { files, pythonEnvironments };
}

async function whatGitCannotRepeat(top: string, { nested, entries }: Status, hasSetup: boolean) {
  if (nested[0]) return `${nested[0]} is a repository of its own`;
  if ((await tryGit(top, ['config', '--type=bool', 'core.sparseCheckout'])).stdout.trim() === 'true')
    return 'the checkout is sparse';
  const index = records(await git(top, ['ls-files', '--stage', '-z']));
  if (index.some((record) => record.startsWith('160000'))) return 'the repository has submodules';
  const tracked = index.map((record) => record.slice(record.indexOf('\t') + 1));
  const reachingOut = await manifestReachingOut(top, tracked.filter(isManifest));
  if (reachingOut) return `${reachingOut} needs a package beside the repository`;
  // Wherever its environment lies, an editable install imports the checkout's code.
  const isPython =
    tracked.some((path) => PYTHON_PROJECT.test(path)) ||
    entries.some(({ path }) => path.includes('.egg-info'));
  return isPython && !hasSetup ? 'a Python environment cannot be copied' : null;
}

/** A relative path that leaves the repository leads nowhere from a worktree. */
async function manifestReachingOut(top: string, manifests: readonly string[]): Promise<string | undefined> {
  for (const manifest of manifests) {
    const text = await readFile(join(top, manifest), 'utf8').catch(() => '');
    const paths = [...text.matchAll(LOCAL_PACKAGE)].map(([, path = '']) =>
      posix.join(posix.dirname(manifest), path),
    );
    // pnpm's lock file gives each link from the package that has it, which only that package's manifest tells.
    const isFromElsewhere = baseName(manifest) === 'pnpm-lock.yaml';
    if (!isFromElsewhere && !paths.every(staysInside)) return manifest;
  }
  return undefined;
}

/** All that git ignores, caches aside, and whatever `.worktreeinclude` names. Folders stand for all they hold. */
async function ignoredRoots(top: string, { entries }: Status): Promise<string[]> {
  const include = ignore().add(await readFile(join(top, '.worktreeinclude'), 'utf8').catch(() => ''));
  const wanted = entries.filter(
    ({ path, state }) =>
      (state === 'ignored' && !isCachePath(path)) || (state !== 'changed' && include.ignores(path)),
  );
  const inCaches = entries.some(({ path }) => isCachePath(path)) && existsSync(join(top, '.worktreeinclude'));
  const named = inCaches
    ? await git(top, ['ls-files', '--others', '--ignored', '-z', '-X', '.worktreeinclude'])
    : '';
  const roots = [...wanted.map(({ path }) => path), ...records(named).filter(isCachePath)];
  return unique(roots.map((path) => path.replace(/^(.*?\bnode_modules)\/.*|\/$/, '$1')));
}

/** Makes the worktree's ignored files those of the checkout. Of an earlier copy, only what differs is copied. */
export async function copyIgnored(
  top: string,
  worktree: string,
  files: Listing,
  signal: AbortSignal,
): Promise<void> {
  const { entries } = await workTreeStatus(worktree);
  const ignored = entries
    .filter(({ state }) => state === 'ignored')
    .map(({ path }) => path.replace(/\/$/, ''));
  // A link where the checkout has a folder is not ignored by a rule that ends in a slash.
  const links = entries.map(({ path }) => path).filter((path) => files.get(path)?.isDirectory());
  const present = await listTree(worktree, unique([...ignored, ...links]));
  await mirror({ from: top, to: worktree }, files, present ?? new Map<string, Stats>(), signal);
}

/**
 * Brings back the ignored files that were written in a worktree since `since`, which no commit carries: new
 * ones, and those of `edited` that the user has not changed meanwhile. Resolves to their paths.
 */
export async function carryBackIgnored(
  top: string,
  worktree: string,
  since: number,
  edited: readonly string[],
): Promise<string[]> {
  const skip = (path: string) =>
    isInstalledPath(path) || isCachePath(path) || existsSync(join(worktree, path, 'pyvenv.cfg'));
  const { entries } = await workTreeStatus(worktree);
  const roots = entries.filter(({ state }) => state === 'ignored').map(({ path }) => path.replace(/\/$/, ''));
  const wanted = new Map<string, Stats>();
  const replaced = new Map<string, Stats>();
  for (const [path, stats] of (await listTree(worktree, roots, { skip })) ?? []) {
    if (!stats.isFile() || stats.mtimeMs < since || !hasRoomFor(top, path)) continue;
    const theirs = lstatSync(join(top, path), { throwIfNoEntry: false });
    if (theirs && !(edited.includes(path) && theirs.isFile() && theirs.mtimeMs < since)) continue;
    wanted.set(path, stats);
    if (theirs) replaced.set(path, theirs);
  }
  await mirror({ from: worktree, to: top }, wanted, replaced);
  return [...wanted.keys()];
}

function hasRoomFor(top: string, path: string): boolean {
  const folder = dirname(path);
  if (folder === '.') return true;
  return (
    hasRoomFor(top, folder) &&
    (lstatSync(join(top, folder), { throwIfNoEntry: false })?.isDirectory() ?? true)
  );
}
