/** The journal says what was done. Only git can say whether it is still there. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryHolding } from '../../git/commitPaths';
import { changedBetween, head } from '../../git/commits';
import { unique } from '../../model/lists';
import { relativePath } from '../../system/paths';
import { stepCommit } from '../commit';
import type { RunContext } from '../context';
import type { WorkingCopy } from '../workingCopy';
import type { Accepted, AgentReport } from './request';

/** Has a finished change run again if its work is gone: reset, reverted, or deleted with its branch. Says if so. */
export async function forgetIfGone(
  context: RunContext,
  workingCopy: WorkingCopy,
  key: string,
): Promise<boolean> {
  const done = context.journal.result<Accepted<AgentReport>>(`${key}/done`);
  if (!done || (await isStillThere(context, workingCopy, key, done))) return false;
  forgetChange(context, key);
  return true;
}

export function forgetChange({ journal }: RunContext, key: string): void {
  // In this order, a crash in between leaves it done, to be found missing again.
  for (const step of ['work', 'done']) journal.forget(`${key}/${step}`);
}

async function isStillThere(
  context: RunContext,
  workingCopy: WorkingCopy,
  key: string,
  { changes, commit }: Accepted<AgentReport>,
) {
  const { top, realCwd } = workingCopy;
  if (top === null || commit === null)
    return changes.every(({ path, kind }) => existsSync(join(realCwd, path)) === (kind !== 'deleted'));

  const paths = changes.map(({ path }) => join(realCwd, path));
  for (const repository of unique(paths.map((path) => repositoryHolding(top, path)))) {
    const made = await stepCommit(context, { cwd: repository, top: repository }, key);
    if (!made) continue;
    const parent = await head(repository, `${made.hash}^`);
    if (parent === null) return true;
    const differing = await changedBetween(repository, parent);
    if (paths.some((path) => differing.includes(relativePath(repository, path)))) return true;
  }
  return false;
}
