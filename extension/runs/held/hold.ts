/** Work that could not be committed is never thrown away. It waits on a branch of its own. */
import { randomBytes } from 'node:crypto';
import { cp, mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ignoredAmong } from '../../git/commits';
import { commitAside } from '../../git/sideBranch';
import { maskLeaks } from '../../model/files/leaks';
import type { HeldWork } from '../../model/journal/runs';
import { slug } from '../../model/planning/ids';
import { isSecretFile } from '../../system/secrets';
import { Backup } from '../change/backup';
import { conventional } from '../commit';
import type { RunContext } from '../context';
import { runFolder } from '../journalFile';
import type { WorkingCopy } from '../workingCopy';
import { gatherTries } from './waiting';

export const BRANCH_PREFIX = 'gsd-workbench/';
const KEPT_OUTPUT = 1500;

export type Hold = Pick<
  HeldWork,
  'slot' | 'lane' | 'why' | 'question' | 'output' | 'settled' | 'summary' | 'again' | 'takenOver'
>;

/** Keeps `paths` as they are now. `backup` has their earlier bytes. */
export async function holdWork(
  context: RunContext,
  workingCopy: WorkingCopy,
  hold: Hold,
  paths: readonly string[] = [],
  backup?: Backup,
): Promise<HeldWork> {
  const { journal } = context;
  const { workflow, args } = journal.run;
  const masked = (text?: string) => text && maskLeaks(text);
  const description = {
    ...hold,
    why: maskLeaks(hold.why),
    question: masked(hold.question),
    summary: masked(hold.summary),
    output: masked(hold.output?.trimEnd().slice(-KEPT_OUTPUT)),
    again: hold.again ?? { workflow, args },
  };
  // A try that changed nothing does not hide an earlier one that did.
  const earlier = gatherTries(context, hold.slot).at(-1);
  const {
    ref,
    commit,
    base,
    copies,
    paths: kept,
  } = earlier && paths.length === 0 ? earlier : await keep(context, workingCopy, hold.lane, paths, backup);
  const held = { ...description, ref, commit, base, copies, paths: kept };
  journal.emit({ type: 'held', ...held });
  return held;
}

/** The branch is for the user. The copies also cover what git cannot hold: ignored files and nested repositories. */
async function keep(
  { journal }: RunContext,
  workingCopy: WorkingCopy,
  lane: string,
  paths: readonly string[],
  backup?: Backup,
) {
  const name = `held-${slug(lane, 30) || 'work'}-${randomBytes(3).toString('hex')}`;
  const copies = `${journal.run.id}/${name}`;
  const folder = runFolder(journal.storage, copies);
  await mkdir(folder, { recursive: true });
  const after = new Backup(workingCopy.realCwd, join(folder, 'after'));
  for (const path of paths) await after.keep(path);
  if (backup && paths.length)
    await backup.copyTo(new Backup(workingCopy.realCwd, join(folder, 'before')), paths);
  const kept = { copies, paths: [...paths] };

  if (workingCopy.top === null) {
    const ref = join(folder, 'files');
    await mkdir(ref, { recursive: true });
    for (const path of paths) {
      await mkdir(dirname(join(ref, path)), { recursive: true });
      if (await after.stats(path)) await cp(join(workingCopy.realCwd, path), join(ref, path));
    }
    return { ...kept, ref, commit: null, base: null };
  }
  const ref = BRANCH_PREFIX + name;
  const ignoredSecrets = await ignoredAmong(workingCopy.cwd, paths.filter(isSecretFile));
  const files = paths.filter((path) => !ignoredSecrets.includes(path)).map((path) => workingCopy.toTop(path));
  const subject = conventional(`chore: keep the held work of ${lane}`);
  return { ...kept, ref, ...(await commitAside(workingCopy.top, ref, files, subject)) };
}

export function whereHeld({ ref, commit, paths, takenOver }: HeldWork): string {
  if (takenOver) return 'The work is in your checkout. Resume to check and commit it.';
  if (paths.length === 0) return `It is held${commit ? ` as ${ref}` : ''}, with no changes.`;
  return `The work is held ${commit ? 'on the branch' : 'in'} ${ref}.`;
}
