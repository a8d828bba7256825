/** Work that could not be committed is never thrown away. It waits on a branch of its own. */
import { randomBytes } from 'node:crypto';
import { ignoredAmong } from '../git/commits';
import { commitAside, deleteBranchAt } from '../git/sideBranch';
import { slug } from '../model/ids';
import { maskLeaks } from '../model/leaks';
import type { HeldWork } from '../model/runs';
import { isSecretFile } from '../system/secrets';
import { conventional } from './commit';
import type { Means } from './consult';
import { append, recordedRuns, runFolder } from './journalFile';
import type { Workplace } from './workplace';

export const BRANCH_PREFIX = 'gsd-workbench/';

/** Keeps `paths` as they are now. Without git, `folder` is named, into which the caller copies them. */
export async function holdWork(
  { journal }: Means,
  place: Workplace,
  { key, lane, why }: { key: string; lane: string; why: string },
  paths: readonly string[],
  folder: string,
): Promise<HeldWork> {
  let kept: Pick<HeldWork, 'ref' | 'commit' | 'base'> = { ref: folder, commit: null, base: null };
  if (place.top !== null) {
    const ref = `${BRANCH_PREFIX}held-${slug(lane, 30) || 'work'}-${randomBytes(3).toString('hex')}`;
    const ignoredSecrets = await ignoredAmong(place.cwd, paths.filter(isSecretFile));
    const files = paths.filter((path) => !ignoredSecrets.includes(path)).map((path) => place.toTop(path));
    kept = {
      ref,
      ...(await commitAside(place.top, ref, files, conventional(`chore: keep the held work of ${lane}`))),
    };
  }
  const held = { slot: key, paths: [...paths], copies: '', lane, why: maskLeaks(why), ...kept };
  journal.emit({ type: 'held', ...held });
  return held;
}

/** Where it is, and how to finish it by hand. */
export function heldAdvice({ ref, commit }: HeldWork, isEmpty: boolean): string {
  if (isEmpty) return `It is held${commit ? ` as ${ref}` : ''}, with no changes.`;
  if (!commit) return `The work is held in ${ref}.`;
  return `The work is held on the branch ${ref}. To finish it yourself, run "git merge ${ref}", mend it, commit, and resume.`;
}

/** What this workflow has held on this run's subject, in this run or an earlier one, oldest first. */
export async function heldOnSubject({ journal }: Means): Promise<{ runId: string; held: HeldWork }[]> {
  const { workflow, subject } = journal.run;
  return (await recordedRuns(journal.home))
    .map(({ run }) => run)
    .filter((run) => run.workflow === workflow && run.subject === subject)
    .toReversed()
    .flatMap((run) => run.held.map((held) => ({ runId: run.id, held })));
}

/** Once the work is done, earlier tries at it go. Their commits stay named in the journal. */
export async function releaseHeld(means: Means, isDone: (held: HeldWork) => boolean): Promise<void> {
  const { journal } = means;
  const { home } = journal;
  for (const { runId, held } of await heldOnSubject(means)) {
    if (!isDone(held)) continue;
    if (home.repository && held.commit) await deleteBranchAt(home.repository.top, held.ref, held.commit);
    const released = { type: 'released', ref: held.ref } as const;
    if (runId === journal.run.id) journal.emit(released);
    else append(runFolder(home, runId), released, new Date().toISOString());
  }
}
