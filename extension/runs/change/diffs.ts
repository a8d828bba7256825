import { join } from 'node:path';
import { decode } from '../../formats/text/encoding';
import { readBytes } from '../../project/writer';
import type { Backup, Change } from './backup';

/** A change with its text on both sides, which is empty where there is no file. */
export interface FileDiff extends Change {
  before: string;
  after: string;
}

export async function diffsOf(changes: readonly Change[], backup: Backup): Promise<FileDiff[]> {
  const text = (bytes: Buffer | null) => (bytes ? decode(bytes).text : '');
  const diffs: FileDiff[] = [];
  for (const change of changes) {
    // A link is not followed: what it leads to has not changed.
    const isFile = (await backup.stats(change.path))?.isFile();
    const after = isFile ? await readBytes(join(backup.root, change.path)) : null;
    diffs.push({ ...change, before: text(await backup.earlierBytes(change.path)), after: text(after) });
  }
  return diffs;
}
