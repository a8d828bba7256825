import { spawn } from 'node:child_process';

/**
 * Has a shell run `script`, with `argument` as `$0`, if this process dies before it calls the function
 * returned. The shell waits on a pipe, which closes even under `kill -9`. Windows needs none of it to end
 * our children, since they belong to a job that ends with us.
 */
function ifWeDie(script: string, argument: string): () => void {
  if (process.platform === 'win32') return () => undefined;
  const watchdog = spawn('/bin/sh', ['-c', `read -r line || { ${script}; }`, argument], {
    cwd: '/',
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  watchdog.on('error', () => undefined).unref();
  watchdog.stdin.on('error', () => undefined);
  return () => void watchdog.stdin.end('\n');
}

/** Asking first lets an agent end the commands that it started. */
export function endGroupIfWeDie(leader: number): () => void {
  return ifWeDie('kill -s TERM -- "-$0"; sleep 0.3; kill -s KILL -- "-$0"', String(leader));
}

/** The time of the file is then the time of our death. */
export function touchIfWeDie(path: string): () => void {
  return ifWeDie(': > "$0"', path);
}
