/** Brings a lane's commits from its worktree to the user's branch. */
import { currentBranch, head } from '../../git/commits';
import { operationInProgress } from '../../git/obstacles';
import type { Rejection } from '../change/request';
import { carryBackIgnored } from './ignoredFiles';
import type { Isolation } from './isolation';

/** The user may commit in the very moment in which we merge. */
const ROUNDS = 3;

export interface Merge {
  /** The branch that was checked out when the user started or resumed the run. */
  branch: string | null;
  /** Runs in the worktree whenever the work has been put on a newer commit. */
  checkAgain?: () => Promise<Rejection | null>;
  /** The files that the work changed, from the project's folder. Some may be ignored. */
  edited?: readonly string[];
}

/** Null once its commits are on the user's branch. Otherwise says why not, and how to finish. */
export function mergeLane(isolation: Isolation, merge: Merge): Promise<Rejection | null> {
  const { context, worktree, lane } = isolation;
  const { top, prefix } = worktree.repository;
  return context.journal.exclusively(async () => {
    const rejection = await fastForward(isolation, merge);
    if (rejection || !worktree.exists) return rejection;
    const edited = (merge.edited ?? []).map((path) => prefix + path);
    const carried = await carryBackIgnored(top, worktree.path, isolation.fork.at ?? Date.now(), edited);
    if (carried.length)
      context.journal.log(
        lane,
        'note',
        `Copied ${carried.length} ignored files to your checkout`,
        carried.join('\n'),
      );
    return null;
  }, context.signal);
}

async function fastForward(isolation: Isolation, { branch, checkAgain }: Merge): Promise<Rejection | null> {
  const { worktree } = isolation;
  const { repository } = worktree;
  for (let round = 1; !(await worktree.isMerged()); round++) {
    const operation = operationInProgress(repository);
    if (operation) return unmerged(isolation, operation.replace(/\.$/, ''), 'Then resume.');
    if ((await currentBranch(repository.top)) !== branch) {
      const advice = 'Switch back and resume, or resume here to have it on this branch.';
      return unmerged(isolation, `you are no longer on ${branch ?? 'the same commit'}`, advice);
    }

    const onto = await head(repository.top);
    const caughtUp = await isolation.catchUp();
    if ('trouble' in caughtUp) return unmerged(isolation, caughtUp.trouble);
    const rejection = caughtUp.moved ? await checkAgain?.() : null;
    if (rejection) return rejection;

    // Checking takes time, in which the user may have moved on.
    const hasMoved =
      (await head(repository.top)) !== onto || (await currentBranch(repository.top)) !== branch;
    const complaint = hasMoved ? 'your branch keeps moving' : await worktree.fastForward();
    if (complaint && (!hasMoved || round === ROUNDS)) return unmerged(isolation, complaint);
  }
  return null;
}

export function unmerged({ worktree }: Isolation, why: string, advice?: string): Rejection {
  const byHand = `Run "git merge ${worktree.branch}", resolve it, and resume.`;
  return {
    status: 'stopped',
    why: `The work could not be merged: ${why}. It is kept on the branch ${worktree.branch}. ${advice ?? byHand}`,
  };
}
