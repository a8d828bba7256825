export interface Graph<T> {
  items: readonly T[];
  /** The items that must succeed first. Those not among `items` are not waited for. */
  after: (item: T) => readonly T[];
  /** Whether two items must take turns. */
  clash: (a: T, b: T) => boolean;
  limit: number;
}

/**
 * Runs each item as soon as it can, and resolves to those that never started because something before
 * them failed. After a throw nothing new starts, and what is running is seen to its end.
 */
export async function runGraph<T>(
  { items, after, clash, limit }: Graph<T>,
  run: (item: T) => Promise<boolean>,
): Promise<T[]> {
  const waiting = new Set(items);
  const succeeded = new Set<T>();
  const running = new Map<T, Promise<unknown>>();
  const thrown: unknown[] = [];
  do {
    for (const item of thrown.length ? [] : waiting) {
      const ready = after(item).every((other) => succeeded.has(other) || !items.includes(other));
      if (!ready || running.size >= limit || [...running.keys()].some((other) => clash(item, other)))
        continue;
      waiting.delete(item);
      const work = run(item).then((success) => success && succeeded.add(item));
      running.set(
        item,
        work.catch((error: unknown) => thrown.push(error)).finally(() => running.delete(item)),
      );
    }
    if (running.size === 0) break;
    await Promise.race(running.values());
  } while (waiting.size + running.size > 0);
  if (thrown.length) throw thrown[0];
  return [...waiting];
}

/** Maps items with at most `limit` at work at once, and keeps their order. */
export async function mapInParallel<T, R>(
  items: readonly T[],
  limit: number,
  work: (item: T, index: number) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  await runGraph(
    { items: [...items.entries()], after: () => [], clash: () => false, limit },
    async ([index, item]) => {
      results[index] = await work(item, index);
      return true;
    },
  );
  return results;
}
