/** Finding held work, and letting go of it. */
import { rm } from 'node:fs/promises';
import { deleteBranchAt } from '../../git/sideBranch';
import { type HeldWork, type RunEvent, waitingWork } from '../../model/journal/runs';
import type { Journal } from '../journal';
import { append, record, type Recorded, runFolder } from '../journalFile';
import type { Means } from '../runAgent';
import type { Home } from '../storage';

/** What has been held on this run's subject, in this run or an earlier one, oldest first. */
export function heldOnSubject({ journal }: Pick<Means, 'journal'>): HeldWork[] {
  return [...journal.earlier.toReversed().flatMap(({ run }) => run.held), ...journal.run.held];
}

/** The work that `isWanted` picks, if the user has taken it into their checkout. */
export function takenOver(means: Means, isWanted: (held: HeldWork) => boolean): HeldWork | undefined {
  return waitingWork({ held: heldOnSubject(means) }).find((held) => held.takenOver && isWanted(held));
}

/** Whether a lane's work is in the user's checkout, or is about to be put there. */
export function isInUsersHands(means: Means, lane: string): boolean {
  return (
    means.decisions.of(lane)?.choice === 'take-over' ||
    takenOver(means, (held) => held.lane === lane) !== undefined
  );
}

/** Moves the earlier tries of a slot into this run, so that one run shows them, and as one item. */
export function gatherTries({ journal }: Means, slot: string): HeldWork[] {
  for (const recorded of journal.earlier.toReversed()) {
    for (const held of recorded.run.held.filter((one) => one.slot === slot)) {
      journal.emit({ ...held, type: 'held' });
      noteIn(journal.home, recorded, { type: 'released', ref: held.ref });
    }
  }
  return journal.run.held.filter((held) => held.slot === slot);
}

/** Once the work is done, earlier tries at it go. A branch that the user has committed on stays. */
export async function releaseHeld(means: Means, isDone: (held: HeldWork) => boolean): Promise<void> {
  const { journal } = means;
  for (const slot of new Set(
    heldOnSubject(means)
      .filter(isDone)
      .map((held) => held.slot),
  )) {
    for (const held of gatherTries(means, slot))
      await release(journal.home, held, (event) => journal.emit(event));
  }
}

export async function release(home: Home, held: HeldWork, note: Journal['emit']): Promise<void> {
  if (home.repository && held.commit) await deleteBranchAt(home.repository.top, held.ref, held.commit);
  note({ type: 'released', ref: held.ref });
  await rm(runFolder(home, held.copies), { recursive: true, force: true });
}

/** Adds to the journal of a run that is not under way, and leaves it where it stands among the runs. */
export function noteIn(home: Home, recorded: Recorded, event: RunEvent): void {
  append(runFolder(home, recorded.run.id), event, recorded.run.updatedAt);
  record(recorded, event, recorded.run.updatedAt);
}
