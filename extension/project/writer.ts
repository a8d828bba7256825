import { readFile, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { decode, encodeLike } from '../formats/text/encoding';
import { GsdError, toGsdError } from '../model/errors';
import { groupBy } from '../model/lists';
import { writeAtomic } from '../system/atomic';
import type { Buffers } from './buffers';
import { codePageOf } from './fileEncoding';
import { withPlanningLocks } from './locks';

export interface FileEdit {
  /** Relative to the root. */
  path: string;
  /** From the present text, null where there is no file, to the new text. Null means no file. */
  change: (text: string | null) => string | null;
}

interface Pending {
  path: string;
  apply: () => Promise<void>;
  undo: () => Promise<void>;
}

/**
 * Makes all the edits or none, and returns the paths that really changed. A file with unsaved changes is
 * edited in its buffer, so that saving it later loses nothing.
 */
export async function editFiles(
  root: string,
  edits: readonly FileEdit[],
  buffers?: Buffers,
): Promise<string[]> {
  const write = async () => {
    const pending = (await Promise.all(byFile(edits).map((edit) => prepare(root, edit, buffers)))).flat();
    const applied: Pending[] = [];
    try {
      for (const edit of pending) {
        await edit.apply();
        applied.unshift(edit);
      }
    } catch (error) {
      for (const edit of applied) await edit.undo();
      throw error;
    }
    return pending.map(({ path }) => path);
  };
  const shared = edits.find(({ path }) => /(^|\/)(ROADMAP|STATE|REQUIREMENTS)\.md$/i.test(path));
  return shared ? withPlanningLocks(dirname(join(root, shared.path)), write) : write();
}

/** Several edits of one file apply one after another. */
function byFile(edits: readonly FileEdit[]): FileEdit[] {
  return [...groupBy(edits, ({ path }) => path)].map(([path, steps]) => ({
    path,
    change: (text) => steps.reduce((edited, { change }) => change(edited), text),
  }));
}

/** Null where there is no such file. */
export async function readBytes(absolute: string): Promise<Buffer | null> {
  try {
    return await readFile(absolute);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return null;
    throw error;
  }
}

async function prepare(root: string, { path, change }: FileEdit, buffers?: Buffers): Promise<Pending[]> {
  const absolute = join(root, path);
  const changed = () => new GsdError('file_changed', `${path} changed while it was being edited. Try again.`);
  const unsaved = buffers?.unsaved(absolute);
  if (buffers && unsaved !== undefined) {
    const text = change(unsaved);
    if (text === null)
      throw new GsdError('file_changed', `${path} has unsaved changes. Save or revert it first.`);
    const apply = async () => {
      if (buffers.unsaved(absolute) !== unsaved) throw changed();
      await buffers.replace(absolute, text);
    };
    return text === unsaved ? [] : [{ path, apply, undo: () => buffers.replace(absolute, unsaved) }];
  }

  const before = await readBytes(absolute);
  const codePage = before ? codePageOf(absolute, before, buffers) : undefined;
  const old = before ? decode(before, codePage).text : null;
  const text = change(old);
  const put = (bytes: Uint8Array | string | null) =>
    bytes === null ? rm(absolute, { force: true }) : writeAtomic(absolute, bytes);
  const apply = async () => {
    const now = await readBytes(absolute);
    if (before && now ? !before.equals(now) : before !== now) throw changed();
    await put(before && text !== null ? encoded(path, () => encodeLike(before, text, codePage)) : text);
  };
  return text === old ? [] : [{ path, apply, undo: () => put(before) }];
}

function encoded(path: string, encode: () => Uint8Array): Uint8Array {
  try {
    return encode();
  } catch (cause) {
    const { reason, message } = toGsdError(cause);
    throw new GsdError(reason, `${path} was not changed. ${message}`, { cause });
  }
}
