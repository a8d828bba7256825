import { GsdError } from '../model/errors';
import { runProcess } from '../system/process';
import type { Supervision } from '../system/supervise';

type GitOptions = Pick<Supervision, 'input' | 'signal' | 'encoding'> & {
  /** Added to our own. */
  env?: NodeJS.ProcessEnv;
};

const SETTINGS = ['-c', 'core.quotepath=off', '-c', 'core.fsmonitor=false'];

/** Runs git with an argument list, never through a shell. Paths are taken literally. */
export async function tryGit(cwd: string, args: readonly string[], { env, ...options }: GitOptions = {}) {
  const ours = { GIT_TERMINAL_PROMPT: '0', GIT_LITERAL_PATHSPECS: '1', GIT_OPTIONAL_LOCKS: '0' };
  return runProcess('git', [...SETTINGS, ...args], {
    cwd,
    ...options,
    env: { ...process.env, ...ours, ...env },
  });
}

/** Its output, or an error with git's own words. */
export async function git(cwd: string, args: readonly string[], options?: GitOptions): Promise<string> {
  const { code, stdout, stderr } = await tryGit(cwd, args, options);
  if (code !== 0) throw new GsdError('unknown', `git ${args[0] ?? ''} failed: ${(stderr || stdout).trim()}`);
  return stdout;
}

/** For a command that runs the user's hooks. They inherit our environment, and may use patterns for paths. */
export const FOR_HOOKS = { GIT_LITERAL_PATHSPECS: undefined, GIT_OPTIONAL_LOCKS: undefined };

/** The arguments with which a command takes its paths from standard input, where there is no limit to them. */
export const PATHS_FROM_INPUT = ['--pathspec-from-file=-', '--pathspec-file-nul'];

/** Splits the output of a `-z` command. */
export function records(output: string): string[] {
  return output.split('\0').filter(Boolean);
}
