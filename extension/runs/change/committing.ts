/** Commits accepted work through the user's hooks, so that what was checked is what is committed. */
import { CommitRefused, type MadeCommit, takeBack } from '../../git/commitPaths';
import { currentBranch } from '../../git/commits';
import { operationInProgress } from '../../git/obstacles';
import type { StatusEntry } from '../../git/status';
import { toGsdError } from '../../model/errors';
import { commitsDocs } from '../../project/settings';
import { commitStep } from '../commit';
import type { ChangeContext } from './changeContext';
import {
  type CommitPlan,
  type Rejection,
  type AgentReport,
  retryableFailure,
  type FinishedWork,
} from './request';
import { statusIn, uncommittedPaths } from './unwatched';

export interface Committed {
  /** The outermost commit. Null where git had nothing to record. */
  commit: MadeCommit | null;
  /** Git's status afterwards. */
  entries: readonly StatusEntry[];
}

/** The hook that refused. Work that no hook would pass yet, such as a failing test, can tell it by this. */
export const HOOK_REFUSED = 'Git refused the commit. If a hook complains, mend what it names.';

/** The user may have switched branch, or begun a rebase, while the model worked. */
export async function checkoutMoved<T extends AgentReport>(
  { context, workingCopy, role }: ChangeContext<T>,
  branch: string | null,
): Promise<Rejection | null> {
  const { repository } = context.journal.storage;
  if (!repository || workingCopy.worktree || !role.policy.mayWrite) return null;
  const operation = operationInProgress(repository);
  if (operation) return { status: 'stopped', why: operation };
  if ((await currentBranch(repository.top)) === branch) return null;
  return { status: 'stopped', why: `You left ${branch ?? 'the commit'} while the model worked.` };
}

/** `checkAgain` is called when a hook has rewritten the work. */
export async function commitWork<T extends AgentReport>(
  change: ChangeContext<T>,
  work: FinishedWork<T>,
  { subject, alsoCommit = [] }: CommitPlan,
  checkAgain: () => Promise<Rejection | null>,
): Promise<Committed | Rejection> {
  const { context, request, workingCopy, tracker } = change;
  const paths = [...(await committable(change, work)), ...alsoCommit];
  if (paths.length === 0 && !tracker.hasRunUnwatched) return { commit: null, entries: tracker.atStart };
  // Only the user passes over a hook, by accepting the very work that it refused.
  const skipHooks = work.accepted?.over.startsWith(HOOK_REFUSED);
  for (let round = 1; ; round++) {
    let made: MadeCommit[] = [];
    let failure: unknown;
    const wasRewritten = await tracker.rewrittenBy(async () => {
      const chosen = work.answer.commit_subject?.trim() || subject;
      made = await commitStep(context, workingCopy, request.key, paths, chosen, { skipHooks }).catch(
        (error: unknown) => {
          failure = error;
          return [];
        },
      );
    });
    if (failure instanceof CommitRefused) return retryableFailure(HOOK_REFUSED, failure.output);
    if (failure) throw toGsdError(failure);

    const objection = wasRewritten ? await undoingOnError(made, checkAgain) : null;
    if (objection) {
      await takeBack(made);
      return { ...objection, why: `A commit hook rewrote the work, and then: ${objection.why}` };
    }
    // A hook that rewrites a file without staging it leaves the commit behind what was checked.
    const entries = await statusIn(workingCopy);
    const isBehind = uncommittedPaths(entries, workingCopy).some((path) => paths.includes(path));
    if (!wasRewritten || !isBehind || round === 2) return { commit: made.at(-1) ?? null, entries };
    await takeBack(made);
  }
}

async function undoingOnError<R>(made: readonly MadeCommit[], work: () => Promise<R>): Promise<R> {
  try {
    return await work();
  } catch (error) {
    await takeBack(made);
    throw error;
  }
}

/** Planning files are committed only as `commit_docs` says. */
async function committable<T extends AgentReport>(
  { request }: ChangeContext<T>,
  { changes }: FinishedWork<T>,
): Promise<string[]> {
  const { project } = request;
  const paths = changes.map(({ path }) => path);
  const isDocument = (path: string) => path.startsWith('.planning/');
  if (!paths.some(isDocument) || (await commitsDocs(project, project.config))) return paths;
  return paths.filter((path) => !isDocument(path));
}
