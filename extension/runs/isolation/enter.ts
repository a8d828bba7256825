import type { Worktree } from '../../git/worktree';
import type { Project } from '../../model/planning/project';
import type { Rejection } from '../change/request';
import { WorkingCopy } from '../workingCopy';
import type { Isolation } from './isolation';
import { mergeLane, unmerged } from './merge';

interface Entry {
  project: Project;
  wantsWorktree: boolean;
  /** The branch that the work is for. */
  branch: string | null;
  /** For a commit of what the user has mended in a kept worktree. */
  mendSubject: string;
  spares?: Worktree[];
}

/**
 * The place in which a lane works. Where that is not to be its worktree, or no faithful one can be had
 * after all, what an earlier try left there is merged first.
 */
export async function enterLane(isolation: Isolation, entry: Entry): Promise<WorkingCopy | Rejection> {
  const { project, wantsWorktree, branch, mendSubject, spares } = entry;
  const { context, worktree, lane } = isolation;
  const inPlace = new WorkingCopy(context, null);
  const wasKept = await isolation.holdsWork();
  if (!wasKept && (await worktree.tip()) !== null) await isolation.close(spares);
  if (!wasKept && !wantsWorktree) return inPlace;

  await isolation.open(spares);
  const isAtRest = wasKept && !isolation.wasInterrupted;
  const mended = isAtRest ? await isolation.mendedFiles() : [];
  const unfaithful = await isolation.furnish(project);
  await isolation.commitMends(mended, mendSubject);
  if (unfaithful) context.journal.log(lane, 'note', `It runs in your checkout, because ${unfaithful}.`);
  if (!wantsWorktree || unfaithful) {
    const rejection = (await isolation.holdsWork()) ? await mergeLane(isolation, { branch }) : null;
    return rejection ?? inPlace;
  }

  // The user may have finished a task in their own checkout since.
  const caughtUp = isAtRest ? await context.journal.exclusively(() => isolation.catchUp()) : { moved: false };
  return 'trouble' in caughtUp ? unmerged(isolation, caughtUp.trouble) : new WorkingCopy(context, worktree);
}
