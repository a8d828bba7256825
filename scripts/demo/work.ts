/** Carries out a job through the tools: reads, changes one file in each round, and answers. */
import type { Change } from './change';
import { fileRead, read, type Reply, type Request, submit, type ToolCall } from './conversation';

export interface Job {
  /** The files to look at first, besides those that are edited. */
  reads?: string[];
  changes: Record<string, Change>;
  status: 'done' | 'blocked';
  summary: string;
}

const SIGNATURE = '(From the demo script.)';

export function work({ reads = [], changes, status, summary }: Job, request: Request): Reply {
  const files = Object.entries(changes);
  const edited = files.filter(([, change]) => typeof change !== 'string').map(([path]) => path);
  if (request.round === 0) return read([...new Set([...reads, ...edited])]);

  const steps: Reply[] = [];
  for (const [path, change] of files) {
    const calls = callsFor(path, change, fileRead(request, path));
    if (!calls) return answer('blocked', `${path} has changed, and my prepared edit no longer fits it.`);
    if (calls.length > 0) steps.push({ calls });
  }
  return steps[request.round - 1] ?? answer(status, summary);
}

function answer(status: Job['status'], summary: string): Reply {
  return submit({ status, summary: `${summary} ${SIGNATURE}` });
}

/** Null if an edit does not fit the file. One that an earlier try made is left out. */
function callsFor(path: string, change: Change, current: string): ToolCall[] | null {
  if (typeof change === 'string') return [{ name: 'write_file', input: { path, content: change } }];
  const edits = change.filter(({ to }) => !current.includes(to));
  if (!edits.every(({ from }) => current.includes(from))) return null;
  return edits.map(({ from, to }) => ({ name: 'edit_file', input: { path, old_text: from, new_text: to } }));
}
