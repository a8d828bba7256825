import { spawn } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { findBash } from './bash';
import { type Exit, supervise } from './supervise';

/** The first error is near the start and the verdict at the end, so the middle is what goes. */
const HEAD_CHARS = 4000;
const TAIL_CHARS = 12_000;

export interface CommandOptions {
  cwd: string;
  signal: AbortSignal;
  timeoutMs: number;
  /** The environment to start from. Ours by default. */
  env?: NodeJS.ProcessEnv;
}

export interface CommandResult extends Exit {
  /** Standard output and error together, as plain text of bounded length. */
  output: string;
}

/** Runs a command line in bash. The caller must have the user's approval. */
export async function runCommand(command: string, options: CommandOptions): Promise<CommandResult> {
  // Test runners read CI as "run once, do not watch".
  const env = { ...(options.env ?? process.env), CI: 'true', NO_COLOR: '1', GIT_TERMINAL_PROMPT: '0' };
  const bash = findBash(env);
  let head = '';
  let tail = '';
  let total = 0;
  const exit = await supervise(
    // Our pipes are sockets, which bash can take for a remote login, and then it would read ~/.bashrc.
    (spawnOptions) => spawn(bash, ['--norc', '-c', command], spawnOptions),
    { ...options, env },
    (text) => {
      const room = HEAD_CHARS - head.length;
      head += text.slice(0, room);
      tail = (tail + text.slice(room)).slice(-TAIL_CHARS);
      total += text.length;
    },
  );
  const omitted = total - head.length - tail.length;
  const output =
    omitted > 0 ? `${plain(head)}\n[${omitted} characters left out]\n${plain(tail)}` : plain(head + tail);
  return { ...exit, output };
}

function plain(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/\r\n?/g, '\n')
    .replace(/[^\P{Cc}\n\t]/gu, '');
}
