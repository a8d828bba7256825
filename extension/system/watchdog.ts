/**
 * What must happen even if we die by `kill -9`. A shell waits on a pipe from us, which closes however we end.
 * Windows needs none of it to end our children, since they belong to a job that ends with us.
 */
import { spawn } from 'node:child_process';
import type { Writable } from 'node:stream';

/** Each line lists the groups to end, such as "-120 -134". Asking first lets an agent end the commands that it started. */
const END_GROUPS = `
  groups=
  while read -r line; do groups=$line; done
  [ -n "$groups" ] || exit
  kill -s TERM -- $groups; sleep 0.3; kill -s KILL -- $groups`;

const leaders = new Set<number>();
/** One shell serves all our children, so that starting a child does not start two. */
let groupWatchdog: Writable | undefined;

/** Call the result once the group has ended. */
export function endGroupIfWeDie(leader: number): () => void {
  if (process.platform === 'win32') return () => undefined;
  leaders.add(leader);
  reportGroups();
  return () => {
    leaders.delete(leader);
    reportGroups();
  };
}

function reportGroups(): void {
  if (!groupWatchdog?.writable) groupWatchdog = startWatchdog(END_GROUPS);
  const groups = [...leaders].map((leader) => -leader);
  groupWatchdog.write(`${groups.join(' ')}\n`);
}

/** The time of the file is then the time of our death. Call the result to take that back. */
export function touchIfWeDie(path: string): () => void {
  return runIfWeDie(': > "$1"', [path]);
}

/** `script` is for sh, and gets `args` as `$1` and so on. Call the result to take that back. */
export function runIfWeDie(script: string, args: readonly string[]): () => void {
  if (process.platform === 'win32') return () => undefined;
  const watchdog = startWatchdog(`read -r line && exit\n${script}`, args);
  return () => void watchdog.end('\n');
}

/** Gives the pipe to a shell that runs `script`. Neither keeps us from exiting. */
function startWatchdog(script: string, args: readonly string[] = []): Writable {
  const shell = spawn('/bin/sh', ['-c', script, 'watchdog', ...args], {
    cwd: '/',
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  shell.on('error', () => undefined).unref();
  return shell.stdin.on('error', () => undefined);
}
