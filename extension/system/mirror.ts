/** Copying trees so that the copy shares nothing writable with the original. */
import { constants, type Stats } from 'node:fs';
import { copyFile, lstat, mkdir, readdir, readlink, rm, stat, symlink, utimes } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { throwIfCancelled } from './cancellation';
import { contains } from './paths';

const AT_ONCE = 64;

/** Everything at or under the given paths, by its path from `root`, each folder before what it holds. */
export type Listing = Map<string, Stats>;

/** Links are listed, and not followed. Null as soon as the files add up to more than `maxBytes`. */
export async function listTree(
  root: string,
  paths: readonly string[],
  { skip, maxBytes = Infinity }: { skip?: (path: string) => boolean; maxBytes?: number } = {},
): Promise<Listing | null> {
  const listing: Listing = new Map();
  const queue = [...paths];
  let bytes = 0;
  const visit = async (path: string) => {
    const stats = skip?.(path) ? null : await lstat(join(root, path)).catch(() => null);
    if (!stats) return;
    listing.set(path, stats);
    bytes += stats.size;
    if (!stats.isDirectory()) return;
    for (const name of await readdir(join(root, path))) queue.push(`${path}/${name}`);
  };
  while (queue.length && bytes <= maxBytes) await Promise.all(queue.splice(-AT_ONCE).map(visit));
  return bytes <= maxBytes ? listing : null;
}

/**
 * Copies what `wanted` lists from one root to another, cloning files where the file system can. `present`
 * lists an earlier copy: what is unchanged in it stays, and what is no longer wanted goes.
 */
export async function mirror(
  { from, to }: { from: string; to: string },
  wanted: Listing,
  present: Listing,
  signal?: AbortSignal,
): Promise<void> {
  const kept = new Set<string>();
  for (const [path, copy] of present) {
    if (isUpToDate(copy, wanted.get(path))) kept.add(path);
    else await rm(join(to, path), { recursive: true, force: true });
  }
  const missing = [...wanted].filter(([path]) => !kept.has(path));
  const folders = missing.map(([path, stats]) => (stats.isDirectory() ? path : dirname(path)));
  for (const folder of new Set(folders)) await mkdir(join(to, folder), { recursive: true });

  const copy = async ([path, stats]: [string, Stats]) => {
    const [source, target] = [join(from, path), join(to, path)];
    if (stats.isSymbolicLink()) return copyLink(source, target, { from, to });
    if (!stats.isFile()) return;
    await copyFile(source, target, constants.COPYFILE_FICLONE | constants.COPYFILE_EXCL);
    await utimes(target, stats.atime, stats.mtime);
  };
  for (let at = 0; at < missing.length; at += AT_ONCE) {
    throwIfCancelled(signal);
    await Promise.all(missing.slice(at, at + AT_ONCE).map((entry) => copy(entry).catch(unlessRaced)));
  }
}

/** Links are always made afresh, since the copy may have moved. */
function isUpToDate(copy: Stats, original: Stats | undefined): boolean {
  if (copy.isDirectory()) return original?.isDirectory() ?? false;
  if (!copy.isFile() || !original?.isFile()) return false;
  return copy.size === original.size && Math.abs(copy.mtimeMs - original.mtimeMs) < 2;
}

/** A link into the original leads to the same place in the copy. One that leads out still finds its target. */
async function copyLink(source: string, target: string, { from, to }: { from: string; to: string }) {
  const written = await readlink(source);
  const leadsTo = resolve(dirname(source), written);
  const inCopy = isAbsolute(written) ? join(to, relative(from, leadsTo)) : written;
  const isFolder = (await stat(source).catch(() => null))?.isDirectory();
  await symlink(contains(from, leadsTo) ? inCopy : leadsTo, target, isFolder ? 'junction' : 'file');
}

/** A file that went since it was listed, or that the target has already, is no reason to stop. */
function unlessRaced(error: unknown): void {
  if (!['ENOENT', 'EEXIST'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
}
