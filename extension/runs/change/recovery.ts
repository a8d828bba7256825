/** What a crash in the middle of a change left behind. */
import { existsSync } from 'node:fs';
import { mkdir, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ignoredAmong } from '../../git/commits';
import { touchIfWeDie } from '../../system/watchdog';
import { userFor } from '../asking';
import type { Backup } from './backup';
import type { ChangeContext } from './changeContext';
import type { AgentReport } from './request';
import { isAmong } from './scope';
import { learnUnwatched, statusIn, uncommittedPaths } from './unwatched';

/** An agent may take this long to die with us. */
const DYING_MS = 1000;
/** The time of our death is noted a moment after it. */
const NOTING_MS = 250;

const deathNote = ({ folder }: Backup) => `${folder}.died`;

/** Has the time noted if we die, since what changes after that is the user's. Call the result when done. */
export async function noteDeath(backup: Backup): Promise<() => void> {
  await mkdir(dirname(backup.folder), { recursive: true });
  await rm(deathNote(backup), { force: true });
  return touchIfWeDie(deathNote(backup));
}

/** After a crash the user may have gone on working, so their checkout is put back only as they agree. */
export async function clearInterrupted<T extends AgentReport>(change: ChangeContext<T>): Promise<void> {
  const { context, request, workingCopy, backup, discarded } = change;
  if (!existsSync(backup.folder)) return;
  const paths = await interruptedPaths(change);
  const question = {
    text: 'A run was interrupted while it changed these files. Put them back?',
    detail: paths.join('\n'),
    yes: 'Put Back',
    recommended: true,
  };
  if (paths.length && (workingCopy.worktree || (await userFor(context, request.lane).confirm(question)))) {
    const folder = discarded();
    await backup.restore(paths, folder);
    context.journal.log(
      request.lane,
      'note',
      `Rolled back ${paths.join(', ')}`,
      `The discarded versions are in ${folder}`,
    );
  }
  await backup.dispose();
}

async function interruptedPaths<T extends AgentReport>({
  request,
  workingCopy,
  backup,
}: ChangeContext<T>): Promise<string[]> {
  const { declared } = request.scope;
  await learnUnwatched(backup, workingCopy, declared ?? []);
  const changed = (await backup.changes()).map(({ path }) => path);
  const diedAt = (await stat(deathNote(backup)).catch(() => null))?.mtimeMs;

  const isListed = (path: string) => declared === null || isAmong(path, declared);
  const isTheAgents = async (path: string) => {
    const isKnown = backup.isClaimed(path) || (backup.version === 1 && !backup.unwatchedPeriod);
    if (!isKnown && !backup.unwatchedPeriod) return false;
    const changedAt = (await backup.stats(path))?.ctimeMs;
    const isExpected = isKnown || isListed(path) || workingCopy.worktree !== null;
    if (diedAt === undefined || changedAt === undefined) return isExpected;
    return changedAt <= diedAt + (isExpected ? DYING_MS : -NOTING_MS);
  };
  // What has been committed since is history, and no longer ours to put back.
  const open =
    workingCopy.top === null
      ? changed
      : [
          ...uncommittedPaths(await statusIn(workingCopy), workingCopy),
          ...(await ignoredAmong(workingCopy.cwd, changed)),
        ];
  const paths: string[] = [];
  for (const path of changed) if (open.includes(path) && (await isTheAgents(path))) paths.push(path);
  return paths;
}
