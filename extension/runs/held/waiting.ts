/** Finding held work, and letting go of it. */
import { rm } from 'node:fs/promises';
import { deleteBranchAt } from '../../git/sideBranch';
import { type HeldWork, type RunEvent, waitingWork } from '../../model/journal/runs';
import type { RunContext } from '../context';
import type { Journal } from '../journal';
import { append, applyRecorded, type RecordedRun, runFolder } from '../journalFile';
import type { RunStorage } from '../storage';

/** What has been held on this run's subject, in this run or an earlier one, oldest first. */
export function heldOnSubject({ journal }: Pick<RunContext, 'journal'>): HeldWork[] {
  return [...journal.earlier.toReversed().flatMap(({ run }) => run.held), ...journal.run.held];
}

/** The work that `isWanted` picks, if the user has taken it into their checkout. */
export function takenOver(context: RunContext, isWanted: (held: HeldWork) => boolean): HeldWork | undefined {
  return waitingWork({ held: heldOnSubject(context) }).find((held) => held.takenOver && isWanted(held));
}

/** Whether a lane's work is in the user's checkout, or is about to be put there. */
export function isInUsersHands(context: RunContext, lane: string): boolean {
  return (
    context.decisions.of(lane)?.choice === 'take-over' ||
    takenOver(context, (held) => held.lane === lane) !== undefined
  );
}

/** Moves the earlier tries of a slot into this run, so that one run shows them, and as one item. */
export function gatherTries({ journal }: RunContext, slot: string): HeldWork[] {
  for (const recorded of journal.earlier.toReversed()) {
    for (const held of recorded.run.held.filter((one) => one.slot === slot)) {
      journal.emit({ ...held, type: 'held' });
      noteIn(journal.storage, recorded, { type: 'released', ref: held.ref });
    }
  }
  return journal.run.held.filter((held) => held.slot === slot);
}

/** Once the work is done, earlier tries at it go. A branch that the user has committed on stays. */
export async function releaseHeld(context: RunContext, isDone: (held: HeldWork) => boolean): Promise<void> {
  const { journal } = context;
  for (const slot of new Set(
    heldOnSubject(context)
      .filter(isDone)
      .map((held) => held.slot),
  )) {
    for (const held of gatherTries(context, slot))
      await release(journal.storage, held, (event) => journal.emit(event));
  }
}

export async function release(storage: RunStorage, held: HeldWork, note: Journal['emit']): Promise<void> {
  if (storage.repository && held.commit) await deleteBranchAt(storage.repository.top, held.ref, held.commit);
  note({ type: 'released', ref: held.ref });
  await rm(runFolder(storage, held.copies), { recursive: true, force: true });
}

/** Adds to the journal of a run that is not under way, and leaves it where it stands among the runs. */
export function noteIn(storage: RunStorage, recorded: RecordedRun, event: RunEvent): void {
  append(runFolder(storage, recorded.run.id), event, recorded.run.updatedAt);
  applyRecorded(recorded, event, recorded.run.updatedAt);
}
