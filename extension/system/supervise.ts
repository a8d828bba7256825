import type { ChildProcess, SpawnOptions } from 'node:child_process';
import type { Writable } from 'node:stream';
import { GsdError } from '../model/errors';
import { throwIfCancelled } from './cancellation';
import { endTree } from './processTree';
import { endGroupIfWeDie } from './watchdog';

/** How long output may still arrive after the exit, before we take it for a stray child's. */
const LINGER_MS = 500;

export interface Supervision {
  cwd: string;
  /** Written to standard input, which is then closed. */
  input?: string;
  /** In place of `input`: is handed standard input, which stays open. */
  onInput?: (input: Writable) => void;
  /** The whole environment. Ours by default. */
  env?: NodeJS.ProcessEnv;
  signal?: AbortSignal;
  timeoutMs?: number;
  /** `latin1` keeps every byte of the output. */
  encoding?: 'utf8' | 'latin1';
}

export interface Exit {
  /** Null when it did not end by itself. */
  code: number | null;
  timedOut: boolean;
}

/** Sees a child through to its end. On abort it rejects, but only once the whole tree has ended. */
export async function supervise(
  start: (options: SpawnOptions) => ChildProcess,
  { cwd, input, onInput, env, signal, timeoutMs, encoding = 'utf8' }: Supervision,
  onOutput: (text: string, stream: 'stdout' | 'stderr') => void,
): Promise<Exit> {
  throwIfCancelled(signal);
  // A group of its own hides a child from Ctrl+C, so only one that we may have to end gets one.
  const detached = process.platform !== 'win32' && (signal !== undefined || timeoutMs !== undefined);
  const child = start({ cwd, env, detached, windowsHide: true, stdio: 'pipe' });
  const cutLifeline = detached && child.pid !== undefined ? endGroupIfWeDie(child.pid) : undefined;
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream]?.setEncoding(encoding).on('data', (text: string) => onOutput(text, stream));
  }
  // A child may exit without reading its input.
  child.stdin?.on('error', () => undefined);
  if (onInput && child.stdin) onInput(child.stdin);
  else child.stdin?.end(input);

  let ending: Promise<void> | undefined;
  let timedOut = false;
  let timer: NodeJS.Timeout | undefined;
  const end = () => {
    if (child.pid !== undefined) ending ??= endTree(child.pid);
  };
  const after = (delayMs: number, action: () => void) => {
    clearTimeout(timer);
    timer = setTimeout(action, delayMs);
  };

  signal?.addEventListener('abort', end);
  if (timeoutMs !== undefined) {
    after(timeoutMs, () => {
      timedOut = true;
      end();
    });
  }
  // Something left running in the background would hold the pipes, and us, for ever.
  child.once('exit', () =>
    after(LINGER_MS, () => {
      if (detached) end();
      after(LINGER_MS, () => child.stdio.forEach((pipe) => pipe?.destroy()));
    }),
  );

  try {
    const code = await closed(child, cwd);
    await ending;
    throwIfCancelled(signal);
    return exit(code, timedOut);
  } finally {
    cutLifeline?.();
    clearTimeout(timer);
    signal?.removeEventListener('abort', end);
  }
}

/** A child that answers our signal with exit code 0 has still not passed. */
const exit = (code: number | null, timedOut: boolean): Exit => ({ code: timedOut ? null : code, timedOut });

function closed(child: ChildProcess, cwd: string): Promise<number | null> {
  return new Promise((resolve, reject) => {
    child.once('close', resolve).on('error', (cause) => {
      const message = `Could not start ${child.spawnfile} in ${cwd} (${cause.message}). Check that it is installed and that the folder exists.`;
      reject(new GsdError('unknown', message, { cause }));
    });
  });
}
