import { mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { GsdError } from '../model/errors';

export interface LockTerms {
  /** How long to wait for the present owner. */
  waitMs: number;
  /** Past this age a lock is taken over even from a live owner. */
  maxAgeMs: number;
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

/** `content` must hold the owner's process id, as its first number. */
export async function withLock<T>(
  path: string,
  content: string,
  terms: LockTerms,
  work: () => Promise<T>,
): Promise<T> {
  await mkdir(dirname(path), { recursive: true });
  const deadline = Date.now() + terms.waitMs;
  while (!(await create(path, content))) {
    if (await isAbandoned(path, terms.maxAgeMs)) await rm(path, { force: true });
    else if (Date.now() < deadline) await sleep(25);
    else throw new GsdError('file_locked', `Another session holds ${path}. Try again when it has finished.`);
  }
  try {
    return await work();
  } finally {
    await rm(path, { force: true });
  }
}

async function create(path: string, content: string): Promise<boolean> {
  try {
    await writeFile(path, content, { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

async function isAbandoned(path: string, maxAgeMs: number): Promise<boolean> {
  const found = await Promise.all([readFile(path, 'utf8'), stat(path)]).catch(() => null);
  if (!found) return false;
  const [content, { mtimeMs }] = found;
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
