import { setImmediate } from 'node:timers/promises';

const YIELD_AFTER_MS = 10;
let lastBreath = performance.now();

/** Called between small pieces of synchronous work, it lets the event loop turn every few milliseconds. */
export async function breathe(): Promise<void> {
  if (performance.now() - lastBreath < YIELD_AFTER_MS) return;
  await setImmediate();
  lastBreath = performance.now();
}

/** Runs pure work that pauses now and then, and breathes in its pauses. */
export async function paced<T>(work: Generator<unknown, T>): Promise<T> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    await breathe();
  }
}
