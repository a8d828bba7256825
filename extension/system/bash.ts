/** Finds the bash that commands run in. Plans are written for it on every system. */
import { statSync } from 'node:fs';
import { posix, win32 } from 'node:path';
import { GsdError } from '../model/errors';

const USUAL_FOLDERS = [
  '/bin',
  '/usr/bin',
  '/usr/local/bin',
  '/opt/homebrew/bin',
  '/run/current-system/sw/bin',
];
/** The `bash.exe` in these starts WSL, which has other tools and sees other paths. */
const WSL_FOLDER = /\\(?:System32|Sysnative|SysWOW64|WindowsApps)\\?$/i;

export function findBash(env: NodeJS.ProcessEnv, platform = process.platform, exists = isFile): string {
  const isWindows = platform === 'win32';
  const found = (isWindows ? windowsPlaces(env) : unixPlaces(env)).find((path) => exists(path));
  if (found) return found;
  const advice = isWindows ? 'Install Git for Windows, which includes it.' : 'Install it, or put it on PATH.';
  throw new GsdError('unknown', `Commands run in bash, and none was found. ${advice}`);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A relative entry of PATH is skipped, since it would let a project supply its own shell. */
function unixPlaces(env: NodeJS.ProcessEnv): string[] {
  const onPath = (env['PATH'] ?? '').split(':').filter((folder) => posix.isAbsolute(folder));
  return [...onPath, ...USUAL_FOLDERS].map((folder) => posix.join(folder, 'bash'));
}

function windowsPlaces(env: NodeJS.ProcessEnv): string[] {
  // Windows ignores the case of these names, and a copy of the environment does not.
  const variable = (name: string) =>
    Object.entries(env).find(([key]) => key.toUpperCase() === name)?.[1] ?? '';
  const onPath = variable('PATH')
    .split(';')
    .map((folder) => win32.normalize(folder.replaceAll('"', '')))
    .filter((folder) => !WSL_FOLDER.test(folder));
  // Git's installer puts only its `cmd` folder on PATH. Bash lies in `bin`, beside it.
  const besideGit = onPath
    .filter((folder) => /\\cmd\\?$/i.test(folder))
    .map((folder) => win32.join(folder, '..', 'bin'));
  const installs = [
    variable('PROGRAMFILES'),
    variable('PROGRAMFILES(X86)'),
    win32.join(variable('LOCALAPPDATA'), 'Programs'),
    'C:\\Program Files',
  ].map((folder) => win32.join(folder, 'Git', 'bin'));
  return [...besideGit, ...onPath, ...installs]
    .filter((folder) => win32.isAbsolute(folder))
    .map((folder) => win32.join(folder, 'bash.exe'));
}
