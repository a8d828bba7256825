/**
 * Our tools name each file before they write it. A command or an outside agent does not, so around those we
 * look at the whole tree. Git can give back whatever is committed, so only the rest is copied.
 */
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { walk } from '../../agents/tools/walk';
import { committedBytes, type StatusEntry, workTreeStatus } from '../../git/status';
import { isPlanningPath } from '../../model/files/pathKinds';
import { staysInside } from '../../system/confine';
import { isGitPath, isSecretFile } from '../../system/secrets';
import type { WorkingCopy } from '../workingCopy';
import type { Backup } from './backup';

const NEVER = new AbortController().signal;
/** File times come from a coarser clock than ours. */
const CLOCK_SLACK_MS = 20;
const PLANNING_FOLDERS = ['.planning', '.ultra'];

/** Keeps what git could not give back, given its present status. */
export async function beginUnwatched(
  backup: Backup,
  workingCopy: WorkingCopy,
  declared: readonly string[],
  entries: readonly StatusEntry[],
): Promise<void> {
  const projectIsIgnored = isIgnoredIn(entries, workingCopy.toTop('any'));
  const byGit = workingCopy.top !== null && !projectIsIgnored;
  const paths = byGit
    ? [...uncommittedPaths(entries, workingCopy), ...(await ignoredToWatch(entries, workingCopy, declared))]
    : await everyFile(workingCopy, declared);
  for (const path of new Set([...paths, ...backup.paths]))
    if (!backup.isClaimed(path)) await backup.keep(path);
  await backup.setUnwatchedPeriod({ wholeSince: Date.now() - CLOCK_SLACK_MS, byGit });
}

/** Learns the earlier bytes of whatever else has changed since the spell began, also after a crash. */
export async function learnUnwatched(
  backup: Backup,
  workingCopy: WorkingCopy,
  declared: readonly string[],
): Promise<void> {
  const { unwatchedPeriod } = backup;
  if (!unwatchedPeriod) return;
  const entries = unwatchedPeriod.byGit ? await statusIn(workingCopy) : [];
  for (const entry of entries) {
    if (entry.committed && !backup.has(workingCopy.fromTop(entry.path)))
      await keepCommitted(backup, workingCopy, entry);
  }
  const others = unwatchedPeriod.byGit
    ? [...uncommittedPaths(entries, workingCopy), ...(await ignoredToWatch(entries, workingCopy, declared))]
    : await everyFile(workingCopy, declared);
  for (const path of others) {
    if (backup.has(path)) continue;
    // An old file that only became visible, because an ignore rule changed, is not new.
    const changedAt = (await backup.stats(path))?.ctimeMs ?? 0;
    if (changedAt >= unwatchedPeriod.wholeSince) await backup.keepAs(path, null);
  }
}

/** Takes what HEAD holds for the file's earlier state. */
export async function keepCommitted(
  backup: Backup,
  workingCopy: WorkingCopy,
  entry: StatusEntry,
): Promise<void> {
  const { committed } = entry;
  const earlier =
    committed && workingCopy.top !== null
      ? { bytes: await committedBytes(workingCopy.top, entry, committed), mode: committed.mode }
      : null;
  await backup.keepAs(workingCopy.fromTop(entry.path), earlier);
}

export async function statusIn({ top }: WorkingCopy, options?: { refresh: boolean }): Promise<StatusEntry[]> {
  return top === null ? [] : (await workTreeStatus(top, options)).entries;
}

export function uncommittedPaths(entries: readonly StatusEntry[], workingCopy: WorkingCopy): string[] {
  return entries
    .filter(({ state, path }) => state !== 'ignored' && !path.endsWith('/'))
    .map(({ path }) => workingCopy.fromTop(path));
}

function isIgnoredIn(entries: readonly StatusEntry[], fromTop: string): boolean {
  const covers = (path: string) => (path.endsWith('/') ? fromTop.startsWith(path) : fromTop === path);
  return entries.some(({ state, path }) => state === 'ignored' && covers(path));
}

/** Of what git ignores, the files that a gate is about: secrets, planning files, and those that the work names. */
async function ignoredToWatch(
  entries: readonly StatusEntry[],
  workingCopy: WorkingCopy,
  declared: readonly string[],
): Promise<string[]> {
  const ignored = entries.filter(({ state }) => state === 'ignored');
  const files = ignored
    .filter(({ path }) => !path.endsWith('/'))
    .map(({ path }) => workingCopy.fromTop(path));
  const planning = ignored
    .filter(({ path }) => path.endsWith('/'))
    .map(({ path }) => workingCopy.fromTop(path))
    .filter((folder) => PLANNING_FOLDERS.includes(folder.split('/')[0] ?? ''));
  return [
    ...files.filter((path) => isSecretFile(path) || isPlanningPath(path)),
    ...(await filesUnder(workingCopy.cwd, planning)),
    ...exactPaths(declared).filter((path) => isIgnoredIn(ignored, workingCopy.toTop(path))),
  ];
}

async function everyFile({ cwd }: WorkingCopy, declared: readonly string[]): Promise<string[]> {
  const secrets = (await readdir(cwd)).filter(isSecretFile);
  return [...(await filesUnder(cwd, ['.', ...PLANNING_FOLDERS])), ...secrets, ...exactPaths(declared)];
}

function exactPaths(declared: readonly string[]): string[] {
  return declared.filter((path) => staysInside(path) && !isGitPath(path) && !/[*?\0]|\/$/.test(path));
}

async function filesUnder(root: string, folders: readonly string[]): Promise<string[]> {
  const paths: string[] = [];
  for (const folder of folders) {
    if ((await readdir(join(root, folder)).catch(() => null)) === null) continue;
    for await (const { relative } of walk(root, folder, NEVER)) paths.push(relative);
  }
  return paths;
}
