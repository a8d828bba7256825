export interface Graph<T> {
  items: readonly T[];
  /** The items that must succeed first. Those not among `items` are not waited for. */
  after: (item: T) => readonly T[];
  /** Whether `item` must wait while `running` is at work, or, if that is idle, until it has ended. */
  clash: (item: T, running: T, isIdle: boolean) => boolean;
  limit: number;
  /** An item that waits for the user does not count towards the limit. */
  isIdle?: (item: T) => boolean;
  /** Is given the means to steer it while it runs, and returns a function to call at the end. */
  steer?: (controls: GraphControls<T>) => () => void;
}

export interface GraphControls<T> {
  /** Has it look again at what can start. */
  wake: () => void;
  /** Runs an item once more that has ended without success. False where it has not. */
  again: (item: T) => boolean;
}

/**
 * Runs each item as soon as it can, and resolves to those that never started because something before
 * them failed. After a throw nothing new starts, and what is running is seen to its end.
 */
export async function runGraph<T>(graph: Graph<T>, run: (item: T) => Promise<boolean>): Promise<T[]> {
  const { items, after, clash, limit, isIdle = () => false, steer } = graph;
  const waiting = new Set(items);
  const succeeded = new Set<T>();
  const running = new Set<T>();
  const thrown: unknown[] = [];
  let wake: () => void = () => undefined;

  const canStart = (item: T) =>
    after(item).every((other) => succeeded.has(other) || !items.includes(other)) &&
    [...running].filter((other) => !isIdle(other)).length < limit &&
    ![...running].some((other) => clash(item, other, isIdle(other)));
  const start = async (item: T) => {
    waiting.delete(item);
    running.add(item);
    try {
      if (await run(item)) succeeded.add(item);
    } catch (error) {
      thrown.push(error);
    }
    running.delete(item);
    wake();
  };
  const again = (item: T) => {
    if (thrown.length || waiting.has(item) || running.has(item) || succeeded.has(item)) return false;
    waiting.add(item);
    wake();
    return true;
  };

  const stopSteering = steer?.({ wake: () => wake(), again });
  for (;;) {
    const woken = new Promise<void>((resolve) => (wake = resolve));
    for (const item of thrown.length ? [] : waiting) if (canStart(item)) void start(item);
    if (running.size === 0) break;
    await woken;
  }
  stopSteering?.();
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
