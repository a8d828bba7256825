/** The files of held work, on both sides, and how they are brought back into a folder that may have moved on. */
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { bytesAt, changedBetween, head } from '../../git/commits';
import { tryGit } from '../../git/git';
import type { HeldWork } from '../../model/journal/runs';
import { readBytes } from '../../project/writer';
import { writeAtomic } from '../../system/atomic';
import { Backup } from '../change/backup';
import { runFolder } from '../journalFile';
import type { RunStorage } from '../storage';

/** Null where there is no file. */
export interface FileVersions {
  /** From the project's folder. */
  path: string;
  before: Buffer | null;
  after: Buffer | null;
}

const copiesOf = (storage: RunStorage, held: HeldWork, side: 'before' | 'after', root = '') =>
  Backup.load(root, join(runFolder(storage, held.copies), side));

/** What the user has committed on its branch since counts as part of it. */
export async function heldFiles(
  storage: RunStorage,
  held: HeldWork,
): Promise<(FileVersions & { isMended: boolean })[]> {
  const [before, after] = [await copiesOf(storage, held, 'before'), await copiesOf(storage, held, 'after')];
  const files = new Map<string, FileVersions & { isMended: boolean }>();
  for (const path of held.paths)
    files.set(path, {
      path,
      before: await before.earlierBytes(path),
      after: await after.earlierBytes(path),
      isMended: false,
    });

  const { repository } = storage;
  const tip = repository && held.commit ? await head(repository.top, `refs/heads/${held.ref}`) : undefined;
  if (!repository || !held.commit || !tip) return [...files.values()];
  for (const fromTop of await changedBetween(repository.top, held.commit, tip)) {
    const path = posix.relative(`/${repository.prefix}`, `/${fromTop}`);
    const earlier = files.get(path) ?? { before: await bytesAt(repository.top, held.commit, fromTop) };
    files.set(path, {
      path,
      before: earlier.before,
      after: await bytesAt(repository.top, tip, fromTop),
      isMended: true,
    });
  }
  return [...files.values()];
}

/** Writes it under `root`, each file inside `around`. Resolves to the files that conflict with what is there now. */
export async function bringBack(
  storage: RunStorage,
  held: HeldWork,
  root: string,
  around: (path: string, write: () => Promise<void>) => Promise<void>,
): Promise<string[]> {
  const copies = await copiesOf(storage, held, 'after', root);
  const conflicts: string[] = [];
  for (const { path, before, after, isMended } of await heldFiles(storage, held)) {
    const absolute = join(root, path);
    const present = (await copies.stats(path))?.isFile() ? await readBytes(absolute) : null;
    const put = (bytes: Buffer | null) =>
      bytes ? writeAtomic(absolute, bytes) : rm(absolute, { force: true });
    await around(path, async () => {
      if (isSame(present, before) || isSame(present, after)) {
        // The copy knows its mode, and whether it is a link.
        await (isMended ? put(after) : copies.restore([path]));
        return;
      }
      const merged = present && after ? await mergeFile(present, before ?? Buffer.alloc(0), after) : null;
      if (merged) await put(merged.bytes);
      if (!merged?.isClean) conflicts.push(path);
    });
  }
  return conflicts;
}

function isSame(a: Buffer | null, b: Buffer | null): boolean {
  return a && b ? a.equals(b) : a === b;
}

/** Null where git cannot merge them, as with binary files. */
async function mergeFile(
  present: Buffer,
  base: Buffer,
  held: Buffer,
): Promise<{ bytes: Buffer; isClean: boolean } | null> {
  const folder = await mkdtemp(join(tmpdir(), 'gsd-workbench-'));
  try {
    for (const [name, bytes] of Object.entries({ present, base, held }))
      await writeFile(join(folder, name), bytes);
    // Its exit code is the number of conflicts, up to 127.
    const { code } = await tryGit(folder, ['merge-file', 'present', 'base', 'held']).catch(() => ({
      code: null,
    }));
    return code === null || code > 127
      ? null
      : { bytes: await readFile(join(folder, 'present')), isClean: code === 0 };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
