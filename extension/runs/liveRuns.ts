import type { RunContext } from './context';

interface LiveRun {
  context: RunContext;
  ended: Promise<unknown>;
}

const live = new Set<LiveRun>();

/** Lets other requests in this process reach a run while it is under way. */
export async function whileLive<T>(context: RunContext, work: Promise<T>): Promise<T> {
  const entry = { context, ended: work.catch(() => undefined) };
  live.add(entry);
  try {
    return await work;
  } finally {
    live.delete(entry);
  }
}

export function liveRun(id: string): LiveRun | undefined {
  return [...live].find(({ context: { journal } }) => journal.begun && journal.run.id === id);
}
