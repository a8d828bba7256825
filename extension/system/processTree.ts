import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const GRACE_MS = 2000;
const POLL_MS = 25;

const run = (file: string, args: string[]) => promisify(execFile)(file, args, { windowsHide: true });

/** Ends a process and all that it started. Outside Windows it must lead its own process group. */
export async function endTree(pid: number): Promise<void> {
  if (process.platform === 'win32') {
    // By its full path, because Windows looks in the current folder first.
    const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
    await run(taskkill, ['/pid', String(pid), '/t', '/f']).catch(() => null);
    return;
  }
  // Asking first lets git remove its lock files, and test runners their temporary ones.
  let alive = (await groupsUnder(pid)).filter((group) => send(group, 'SIGTERM'));
  for (let waited = 0; alive.length > 0 && waited < GRACE_MS; waited += POLL_MS) {
    await sleep(POLL_MS);
    alive = alive.filter((group) => send(group, 0));
  }
  for (const group of alive) send(group, 'SIGKILL');
}

/** The leader's group, and those that its descendants founded, as browsers under test do. */
async function groupsUnder(leader: number): Promise<number[]> {
  const listing = await run('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'pgid=']).catch(() => null);
  const rows = (listing?.stdout ?? '').split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const family = new Set([leader]);
  const groups = new Set([leader]);
  for (const member of family) {
    for (const [pid, parent, group] of rows) {
      if (!pid || parent !== member) continue;
      family.add(pid);
      if (group === pid) groups.add(pid);
    }
  }
  return [...groups];
}

/** Whether the group still had a member to receive the signal. */
function send(group: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-group, signal);
  } catch {
    return false;
  }
}
