/** Where a change begins with work that was held, and what the user has chosen for it. */
import { isPlanningPath } from '../../model/files/pathKinds';
import type { HeldWork } from '../../model/journal/runs';
import { bringBack, heldFiles } from '../held/files';
import type { ChangeContext } from './changeContext';
import type { AgentReport } from './request';

/** Puts it in the workplace as part of this change. Resolves to the files that conflict with what is there now. */
export async function restoreHeld<T extends AgentReport>(
  change: ChangeContext<T>,
  held: HeldWork,
): Promise<string[]> {
  const { context, workingCopy, tracker } = change;
  if (held.takenOver) return adoptUsersWork(change, held).then(() => []);
  return bringBack(context.journal.storage, held, workingCopy.realCwd, async (path, write) => {
    await tracker.beforeWrite(path);
    await write();
    await tracker.claim(path, 'agent');
  });
}

/** After a take-over, the work is all that has become uncommitted since. It is the user's, so it is never put back. */
async function adoptUsersWork<T extends AgentReport>(change: ChangeContext<T>, held: HeldWork) {
  const { workingCopy, tracker, own } = change;
  if (workingCopy.top === null) return adoptWithoutGit(change, held);
  const besides = held.takenOver?.besides ?? [];
  const isLitter = (path: string) => tracker.leftOver.has(path) && !held.paths.includes(path);
  for (const path of [...tracker.usersFiles]) {
    if (besides.includes(path) || isLitter(path) || (isPlanningPath(path) && !held.paths.includes(path)))
      continue;
    await tracker.adopt(path, 'user');
    tracker.savedOver.add(path);
    own.agreed.add(path);
  }
}

/** Nothing says what else is new there, so the work is the files that were held. */
async function adoptWithoutGit<T extends AgentReport>(
  { context, backup, tracker }: ChangeContext<T>,
  held: HeldWork,
) {
  for (const { path, before } of await heldFiles(context.journal.storage, held)) {
    await backup.keepAs(path, before && { bytes: before, mode: '100644' });
    await tracker.claim(path, 'user');
    tracker.savedOver.add(path);
  }
}
