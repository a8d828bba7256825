/** Where a plan began, by which work that the user has done by hand is told from no work at all. */
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { repositoryHolding } from '../../git/commitPaths';
import { changedBetween, head } from '../../git/commits';
import { readNamedFile } from '../../project/sourceFiles';
import { isAmong } from '../../runs/change/scope';
import type { RunContext } from '../../runs/context';
import type { WorkingCopy } from '../../runs/workingCopy';
import type { PlanSteps } from './steps';

export interface FirstTry {
  at: number;
  head: string | null;
  /** A digest of each of the plan's files, for those that git does not know of. */
  files?: Record<string, string>;
}

export function firstTry({ journal }: RunContext, { project, plan, files }: PlanSteps): Promise<FirstTry> {
  return journal.step(`${plan.id}/begun`, async () => ({
    at: Date.now(),
    head: journal.storage.repository ? await head(project.root) : null,
    files: await digests(project.root, files),
  }));
}

async function digests(root: string, files: readonly string[]): Promise<Record<string, string>> {
  const digestOf = async (path: string) =>
    createHash('sha256')
      .update((await readNamedFile(root, path)) ?? '\0')
      .digest('hex')
      .slice(0, 12);
  return Object.fromEntries(
    await Promise.all(files.map(async (path) => [path, await digestOf(path)] as const)),
  );
}

/** Whether any of these files has changed since the plan's first try, as when the user finished it by hand. */
export async function changedSince(
  first: FirstTry,
  workingCopy: WorkingCopy,
  files: readonly string[],
): Promise<boolean> {
  if (workingCopy.top !== null && first.head !== null) {
    const committed = await changedBetween(workingCopy.top, first.head).catch(() => []);
    if (committed.some((path) => isAmong(workingCopy.fromTop(path), files))) return true;
  }
  const isOutsideGit = (path: string) =>
    workingCopy.top === null ||
    first.head === null ||
    repositoryHolding(workingCopy.top, join(workingCopy.realCwd, path)) !== workingCopy.top;
  const now = await digests(workingCopy.cwd, files.filter(isOutsideGit));
  return Object.entries(now).some(([path, digest]) => (first.files?.[path] ?? digest) !== digest);
}
