import { GsdError } from '../model/errors';
import { runProcess } from '../system/process';

/** Runs git with an argument list, never through a shell. Paths are taken literally. */
export async function tryGit(cwd: string, args: readonly string[], input?: string, signal?: AbortSignal) {
  const settings = [
    '--literal-pathspecs',
    '--no-optional-locks',
    '-c',
    'core.quotepath=off',
    '-c',
    'core.fsmonitor=false',
  ];
  return runProcess('git', [...settings, ...args], {
    cwd,
    input,
    signal,
    env: { ...process.env, GIT_TERMINAL_PROMPT: '0' },
  });
}

/** Its output, or an error with git's own words. */
export async function git(cwd: string, args: readonly string[], input?: string): Promise<string> {
  const { code, stdout, stderr } = await tryGit(cwd, args, input);
  if (code !== 0) throw new GsdError('unknown', `git ${args[0] ?? ''} failed: ${(stderr || stdout).trim()}`);
  return stdout;
}

/** Splits the output of a `-z` command. */
export function records(output: string): string[] {
  return output.split('\0').filter(Boolean);
}
