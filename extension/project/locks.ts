import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { GsdError } from '../model/errors';

export interface LockTerms {
  /** How long to wait for the present owner. */
  waitMs: number;
  /** Past this age a lock is taken over even from a live owner. */
  maxAgeMs: number;
  /** Ends the waiting. */
  signal?: AbortSignal;
}

/** GSD's own terms. */
const PLANNING_TERMS: LockTerms = { waitMs: 10_000, maxAgeMs: 60_000 };

/** Holds both of GSD's locks, since each guards only one of ROADMAP.md and STATE.md. */
export async function withPlanningLocks<T>(
  folder: string,
  work: () => Promise<T>,
  terms = PLANNING_TERMS,
): Promise<T> {
  const owner = JSON.stringify({
    pid: process.pid,
    cwd: dirname(folder),
    acquired: new Date().toISOString(),
  });
  return withLock(join(folder, '.lock'), owner, terms, () =>
    withLock(join(folder, 'STATE.md.lock'), String(process.pid), terms, work),
  );
}

export async function withLock<T>(
  path: string,
  content: string,
  terms: LockTerms,
  work: () => Promise<T>,
): Promise<T> {
  const release = await acquireLock(path, content, terms);
  try {
    return await work();
  } finally {
    await release();
  }
}

/** Resolves to the function that releases it. `content` must hold the owner's process id, as its first number. */
export async function acquireLock(
  path: string,
  content: string,
  { waitMs, maxAgeMs, signal }: LockTerms,
): Promise<() => Promise<void>> {
  await mkdir(dirname(path), { recursive: true });
  const deadline = Date.now() + waitMs;
  while (!create(path, content)) {
    if (isAbandoned(path, maxAgeMs)) rmSync(path, { force: true });
    else if (Date.now() < deadline) await sleep(10, null, { signal });
    else throw new GsdError('file_locked', `Another session holds ${path}. Try again when it has finished.`);
  }
  return () => rm(path, { force: true });
}

/** Taking and taking over are synchronous, so that waiters in one process cannot both succeed. */
function create(path: string, content: string): boolean {
  try {
    writeFileSync(path, content, { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

function isAbandoned(path: string, maxAgeMs: number): boolean {
  let content: string, mtimeMs: number;
  try {
    [content, { mtimeMs }] = [readFileSync(path, 'utf8'), statSync(path)];
  } catch {
    return false;
  }
  const pid = Number(/\d+/.exec(content)?.[0]);
  // A lock without an id is one whose owner has yet to write it, or died before it could.
  return Date.now() - mtimeMs > (pid ? maxAgeMs : Math.min(maxAgeMs, 5000)) || (pid > 0 && !isAlive(pid));
}

export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
