/** A run's moves and rewrites of planning files: made all or none, once, and kept so that `undo` can reverse them. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { git, records } from '../git/git';
import { unique } from '../model/lists';
import type { FileStep, FileWrite, Move } from '../project/rearrange';
import { type FileEdit, readBytes } from '../project/writer';
import { relativePath } from '../system/paths';
import type { RunContext } from './context';

export interface Rearrangement {
  steps: FileStep[];
  /** Every file that is written, and the old and new place of each tracked file that moves. */
  files: string[];
}

/** The key of the journal's step that holds it. */
export const REARRANGED = 'rearranged';

/** The edits are made first, so they name files by their old paths. `exact` are steps whose bytes are given. */
export async function planRearrangement(
  context: RunContext,
  { edits, moves = [], exact = [] }: { edits: FileEdit[]; moves?: Move[]; exact?: FileStep[] },
): Promise<Rearrangement> {
  const { store, journal } = context;
  const writes = [...(await store.stepsFor(edits)), ...exact];
  const written = writes.flatMap((step) => ('path' in step ? step.path : []));
  // A file that git does not track is moved with its folder, and stays untracked.
  const hasTracked = journal.storage.repository !== null && moves.length > 0;
  const tracked = hasTracked
    ? records(await git(store.root, ['ls-files', '-z', '--', store.source.path]))
    : [];
  const moving = tracked.filter((path) => movedPath(path, moves) !== path);
  const files = [...written, ...moving].flatMap((path) => [path, movedPath(path, moves)]);
  return { steps: [...writes, ...moves], files: unique(files) };
}

export function movedPath(path: string, moves: readonly Move[]): string {
  const move = (now: string, { from, to }: Move) =>
    now === from || now.startsWith(`${from}/`) ? to + now.slice(from.length) : now;
  return moves.reduce(move, path);
}

/** A step that gives a file these very bytes, or with null removes it. */
export async function exactStep(
  { store }: RunContext,
  path: string,
  bytes: Buffer | null,
): Promise<FileWrite> {
  const before = await readBytes(join(store.root, path));
  return { path, before: before?.toString('base64') ?? null, after: bytes?.toString('base64') ?? null };
}

/** Every file under a folder, by its path from the root. */
export function filesUnder(root: string, folder: string): string[] {
  const entries = readdirSync(join(root, folder), { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relativePath(root, join(entry.parentPath, entry.name)));
}

/** After a kill the files are either all as before or all as after, and this finds out which. */
export async function applyRearrangement(context: RunContext, planned: Rearrangement): Promise<void> {
  const { store, journal } = context;
  await journal.step(REARRANGED, () =>
    journal.exclusively(async () => {
      if (!(await isApplied(context, planned))) await store.rearrange(planned.steps, planned.files);
      return planned;
    }),
  );
}

async function isApplied({ store }: RunContext, { steps }: Rearrangement): Promise<boolean> {
  const last = steps.at(-1);
  if (!last) return true;
  if ('from' in last)
    return existsSync(join(store.root, last.to)) && !existsSync(join(store.root, last.from));
  const now = await readBytes(join(store.root, last.path));
  return (now?.toString('base64') ?? null) === last.after;
}

/** The plan that a run made before it was cut off, if the files have been changed by it. Otherwise it plans afresh. */
export async function appliedEarlier<T extends { files: Rearrangement }>(
  context: RunContext,
  key: string,
): Promise<T | undefined> {
  const { journal } = context;
  const earlier = journal.result<T>(key);
  if (earlier && (journal.has(REARRANGED) || (await isApplied(context, earlier.files)))) return earlier;
  if (earlier) journal.forget(key);
  return undefined;
}

export function describeStep(step: FileStep): string {
  if ('from' in step) return `Move ${step.from} to ${step.to}`;
  if (step.after === null) return `Remove ${step.path}`;
  return `${step.before === null ? 'Write' : 'Change'} ${step.path}`;
}
