/**
 * Reads HEAD and branches from git's own files, since a run asks for them dozens of times and starting git
 * costs far more. Only the plainest layout is read. For any other the answer is `undefined`: ask git.
 */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';

const HASH = /^([0-9a-f]{40}|[0-9a-f]{64})$/;
// refs/heads/gsd-workbench/run-1.2
const PLAIN_BRANCH = /^refs\/heads(\/\w+([.-]\w+)*)+$/;
/** These send git to other files than the checkout's own. */
const REDIRECTIONS = ['GIT_DIR', 'GIT_COMMON_DIR', 'GIT_REFERENCE_BACKEND'];

interface GitFolders {
  /** Holds this checkout's HEAD. */
  own: string;
  /** Holds the branches. */
  common: string;
}

/** The commit of `HEAD` or of a ref such as `refs/heads/main`. Null where there is surely no such branch. */
export function readCommit(top: string, ref: string): string | null | undefined {
  return unlessUnreadable(top, ({ own, common }) => {
    const target = ref === 'HEAD' ? headTarget(own) : ref;
    return ref === 'HEAD' && HASH.test(target) ? target : branchTip(common, target);
  });
}

/** The ref that is checked out, such as `refs/heads/main`. Null on a detached HEAD. */
export function readCheckedOutRef(top: string): string | null | undefined {
  return unlessUnreadable(top, ({ own, common }) => {
    const target = headTarget(own);
    if (HASH.test(target)) return null;
    // A branch may itself stand for another, and then it holds no commit.
    return branchTip(common, target) ? target : undefined;
  });
}

/** Whether a ref or a full hash is known to name the same commit as `ref`. */
export function areSurelySame(top: string, refOrHash: string, ref: string): boolean {
  const commit = readCommit(top, ref);
  if (!commit) return false;
  return refOrHash === commit || readCommit(top, refOrHash) === commit;
}

function unlessUnreadable<T>(top: string, read: (folders: GitFolders) => T): T | undefined {
  if (REDIRECTIONS.some((name) => process.env[name] !== undefined)) return undefined;
  try {
    const folders = gitFoldersOf(top);
    // Git decides whether to trust another user's repository.
    const isOurs = [top, folders.own].every((folder) => statSync(folder).uid === process.geteuid?.());
    return isOurs ? read(folders) : undefined;
  } catch {
    return undefined;
  }
}

function gitFoldersOf(top: string): GitFolders {
  const dotGit = join(top, '.git');
  // In a worktree or a submodule it is a file: "gitdir: ../.git/modules/lib".
  const own = statSync(dotGit).isFile() ? resolve(top, lineOf(dotGit).replace(/^gitdir: /, '')) : dotGit;
  const pointer = join(own, 'commondir');
  return { own, common: existsSync(pointer) ? resolve(own, lineOf(pointer)) : own };
}

/** A ref, or a commit where HEAD is detached. */
function headTarget(own: string): string {
  return lineOf(join(own, 'HEAD')).replace(/^ref: /, '');
}

function branchTip(common: string, ref: string): string | null | undefined {
  if (!PLAIN_BRANCH.test(ref)) return undefined;
  const file = join(common, ref);
  if (!existsSync(file)) {
    const mayBeElsewhere = ['packed-refs', 'reftable'].some((name) => existsSync(join(common, name)));
    const hasBranchFolder = existsSync(join(common, 'refs/heads'));
    return hasBranchFolder && !mayBeElsewhere ? null : undefined;
  }
  const content = lineOf(file);
  return HASH.test(content) ? content : undefined;
}

function lineOf(path: string): string {
  return readFileSync(path, 'utf8').trimEnd();
}
