import type { Means } from './runAgent';

interface LiveRun {
  means: Means;
  ended: Promise<unknown>;
}

const live = new Set<LiveRun>();

/** Lets other requests in this process reach a run while it is under way. */
export async function whileLive<T>(means: Means, work: Promise<T>): Promise<T> {
  const entry = { means, ended: work.catch(() => undefined) };
  live.add(entry);
  try {
    return await work;
  } finally {
    live.delete(entry);
  }
}

export function liveRun(id: string): LiveRun | undefined {
  return [...live].find(({ means: { journal } }) => journal.begun && journal.run.id === id);
}
