import { spawnSync } from 'node:child_process';

const POLL_MS = 10;

/** What is running now. A zombie can write nothing more, so it is left out. Empty where there is no `ps`. */
export function runningProcesses() {
  const columns = ['pid=', 'ppid=', 'pgid=', 'stat=', 'args='].flatMap((column) => ['-o', column]);
  const { stdout } = spawnSync('ps', ['-A', '-ww', ...columns], { encoding: 'utf8', maxBuffer: Infinity });
  const lines = (stdout ?? '').split('\n').filter(Boolean);
  return lines.flatMap((line) => {
    const [pid, parent, group, state, ...words] = line.trim().split(/\s+/);
    if (state.startsWith('Z')) return [];
    return { pid: Number(pid), parent: Number(parent), group: Number(group), command: words.join(' ') };
  });
}

/**
 * Kills these processes and all that they started, and returns once none of them can touch a file.
 * It blocks, so that an exit handler can call it.
 */
export function killFamilies(ancestors) {
  const family = freezeFamilies(ancestors);
  for (const pid of family) {
    send(-pid, 'SIGKILL');
    send(pid, 'SIGKILL');
  }
  while (runningProcesses().some(({ pid }) => family.has(pid))) pause(POLL_MS);
}

/** A frozen process starts no other, and its children keep it as their parent, so none is missed. */
function freezeFamilies(ancestors) {
  const family = new Set();
  let found = ancestors;
  while (found.length > 0) {
    for (const pid of found) {
      send(pid, 'SIGSTOP');
      family.add(pid);
    }
    const relatives = runningProcesses().filter(
      ({ parent, group }) => family.has(parent) || family.has(group),
    );
    found = relatives.map(({ pid }) => pid).filter((pid) => !family.has(pid));
  }
  return family;
}

/** A negative `pid` names the group that the process leads, if it leads one. */
function send(pid, signal) {
  try {
    process.kill(pid, signal);
  } catch (error) {
    // macOS answers EPERM for a group that holds only zombies.
    if (error.code !== 'ESRCH' && error.code !== 'EPERM') throw error;
  }
}

const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
