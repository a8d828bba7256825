import { randomUUID } from 'node:crypto';
import { chmod, mkdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Replaces a file so that a reader, or a crash, sees the old bytes or the new, never a part. */
export async function writeAtomic(path: string, bytes: Uint8Array | string): Promise<void> {
  // Writing to the link's target keeps a linked file linked.
  const target = await realpath(path).catch(() => path);
  const temporary = join(dirname(target), `.${basename(target)}.${randomUUID()}.tmp`);
  const existing = await stat(target).catch(() => null);
  await mkdir(dirname(target), { recursive: true });
  try {
    await writeFile(temporary, bytes, { flag: 'wx' });
    if (existing) await chmod(temporary, existing.mode);
    await renamePatiently(temporary, target);
  } finally {
    await rm(temporary, { force: true });
  }
}

/** On Windows a virus scanner or indexer holds a fresh file open for a moment. */
async function renamePatiently(from: string, to: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await rename(from, to);
      return;
    } catch (error) {
      if (process.platform !== 'win32' || attempt === 10) throw error;
      await sleep(attempt * 20);
    }
  }
}
