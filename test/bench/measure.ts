import { spawnSync } from 'node:child_process';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const ms = (value) => `${value.toFixed(value < 10 ? 1 : 0)} ms`;

/** Runs Node to its end, and gives the wall time and the output. */
export function timeNode(args, options = {}) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    maxBuffer: 2 ** 30,
    encoding: 'utf8',
    ...options,
  });
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed: ${stderr}`);
  return { time: performance.now() - start, stdout, stderr };
}

/** Prints one figure. With a limit it is a target, and missing it fails the run. */
export function report(name, value, limit, detail) {
  const missed = limit !== null && value > limit;
  if (missed) process.exitCode = 1;
  const target = limit === null ? '' : ` (at most ${limit})${missed ? ' MISSED' : ''}`;
  console.log(`${name}: ${Number(value.toPrecision(3))}${target}${detail ? `; ${detail}` : ''}`);
}
