/** A journal on disk: one JSON object a line, appended and never rewritten. docs/runs.md has the format. */
import { appendFileSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { git } from '../git/git';
import { applyEvent, endRun, newRun, type Run, type RunEvent } from '../model/journal/runs';
import { listFolder } from '../project/fileCache';
import { isAlive } from '../project/locks';
import { readBytes } from '../project/writer';
import type { RunStorage } from './storage';

export interface RecordedRun {
  run: Run;
  /** What each finished step gave. */
  steps: Map<string, unknown>;
}

export const runFolder = ({ state }: RunStorage, id: string) => join(state, 'runs', id);

/** Synchronous, so that events land in order and none is in flight at a crash. */
export function append(folder: string, event: RunEvent, at: string): void {
  mkdirSync(folder, { recursive: true });
  // The line end comes first, so that a line cut off by a crash never swallows the next.
  appendFileSync(join(folder, 'journal.jsonl'), `\n${JSON.stringify({ ...event, at })}`);
}

export function applyRecorded({ run, steps }: RecordedRun, event: RunEvent, at: string): void {
  applyEvent(run, event, at);
  if (event.type === 'step') steps.set(event.key, event.value);
  if (event.type === 'forget')
    for (const key of steps.keys()) if (key.startsWith(event.prefix)) steps.delete(key);
}

/** The project's runs, the latest first. Journals of a later format are left alone. */
export async function recordedRuns(storage: RunStorage, limit = 50): Promise<RecordedRun[]> {
  const found: RecordedRun[] = [];
  for (const id of lastWrittenFirst(storage)) {
    if (
      found.length >= limit &&
      !listFolder(runFolder(storage, id)).folders.some((name) => name.startsWith('held-'))
    )
      continue;
    const recorded = await readJournal(runFolder(storage, id));
    // Held work waits for the user however many runs have followed it.
    if (recorded?.run.project === storage.project && (found.length < limit || recorded.run.held.length))
      found.push(recorded);
  }
  await forgetDeleted(storage, found);
  return found.sort((a, b) => (a.run.updatedAt < b.run.updatedAt ? 1 : -1));
}

/** A long run, such as `auto`, stays among the latest however many others began after it. */
function lastWrittenFirst(storage: RunStorage): string[] {
  const writtenAt = (id: string) =>
    statSync(join(runFolder(storage, id), 'journal.jsonl'), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const runs = listFolder(join(storage.state, 'runs')).folders.map((id) => ({ id, at: writtenAt(id) }));
  return runs
    .toReversed()
    .sort((a, b) => b.at - a.at)
    .map(({ id }) => id);
}

/** Deleting a branch is a way to discard the work that it holds. */
async function forgetDeleted({ repository }: RunStorage, found: readonly RecordedRun[]): Promise<void> {
  if (!repository || found.every(({ run }) => run.held.length === 0)) return;
  const listing = await git(repository.top, [
    'for-each-ref',
    '--format=%(refname:strip=2)',
    'refs/heads/gsd-workbench',
  ]);
  const branches = new Set(listing.split('\n'));
  for (const { run } of found)
    run.held = run.held.filter(({ ref, takenOver }) => takenOver ?? branches.has(ref));
}

async function readJournal(folder: string): Promise<RecordedRun | null> {
  const text = (await readBytes(join(folder, 'journal.jsonl')))?.toString() ?? '';
  const [header, ...events] = text.split('\n').flatMap(parseLine);
  if (header?.type !== 'header' || (header.version as number) !== 1) return null;
  const recorded = { run: newRun(header, header.at), steps: new Map<string, unknown>() };
  for (const event of events) applyRecorded(recorded, event, event.at);
  const { run } = recorded;
  if (run.state === 'running' && !(run.pid > 0 && isAlive(run.pid)))
    endRun(run, 'interrupted', 'It was interrupted.');
  return recorded;
}

function parseLine(line: string): (RunEvent & { at: string })[] {
  try {
    return [JSON.parse(line) as RunEvent & { at: string }];
  } catch {
    return [];
  }
}
