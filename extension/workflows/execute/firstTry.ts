/** Where a plan began, by which work that the user has done by hand is told from no work at all. */
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { repositoryHolding } from '../../git/commitPaths';
import { changedBetween, head } from '../../git/commits';
import { readNamedFile } from '../../project/sourceFiles';
import { isAmong } from '../../runs/change/scope';
import type { Workplace } from '../../runs/workingCopy';
import type { Context } from '../shared/workflow';
import type { PlanSteps } from './steps';

export interface FirstTry {
  at: number;
  head: string | null;
  /** A digest of each of the plan's files, for those that git does not know of. */
  files?: Record<string, string>;
}

export function firstTry({ journal }: Context, { project, plan, files }: PlanSteps): Promise<FirstTry> {
  return journal.step(`${plan.id}/begun`, async () => ({
    at: Date.now(),
    head: journal.home.repository && (await head(project.root)),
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
  place: Workplace,
  files: readonly string[],
): Promise<boolean> {
  if (place.top !== null && first.head !== null) {
    const committed = await changedBetween(place.top, first.head).catch(() => []);
    if (committed.some((path) => isAmong(place.fromTop(path), files))) return true;
  }
  const isOutsideGit = (path: string) =>
    place.top === null ||
    first.head === null ||
    repositoryHolding(place.top, join(place.realCwd, path)) !== place.top;
  const now = await digests(place.cwd, files.filter(isOutsideGit));
  return Object.entries(now).some(([path, digest]) => (first.files?.[path] ?? digest) !== digest);
}
