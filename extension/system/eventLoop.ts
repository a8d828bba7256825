import { setImmediate } from 'node:timers/promises';

const YIELD_AFTER_MS = 10;
let lastYield = Date.now();

/** Called between small pieces of synchronous work, it lets the event loop turn every few milliseconds. */
export async function yieldToEventLoop(): Promise<void> {
  if (Math.abs(Date.now() - lastYield) < YIELD_AFTER_MS) return;
  await setImmediate();
  lastYield = Date.now();
}

/** Runs pure work that pauses now and then, and lets the event loop turn in its pauses. */
export async function runInSlices<T>(work: Generator<unknown, T>): Promise<T> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    await yieldToEventLoop();
  }
}
