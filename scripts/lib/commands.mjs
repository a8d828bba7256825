import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { delimiter, join } from 'node:path';
import { ROOT } from './paths.mjs';

const WINDOWS = process.platform === 'win32';
const INTERRUPTED = 130;

/** Windows starts `npm` and `code` only through a shell, and cross-spawn may not be installed yet. */
function spawn(command, args, options) {
  const settings = { cwd: ROOT, stdio: 'inherit', encoding: 'utf8', ...options };
  const file = WINDOWS && findOnPath(command);
  return file && file.endsWith('.cmd')
    ? spawnSync([file, ...args].map((word) => `"${word}"`).join(' '), { ...settings, shell: true })
    : spawnSync(command, args, settings);
}

export function succeeds(command, args, options) {
  const { status, signal } = spawn(command, args, options);
  if (signal === 'SIGINT' || status === INTERRUPTED) process.exit(INTERRUPTED);
  return status === 0;
}

/** Returns the command's output, which is otherwise shown only if it fails. */
export function run(command, args, options) {
  const { status, stdout, stderr, error } = spawn(command, args, { stdio: 'pipe', ...options });
  if (status === 0) return stdout;
  throw new Error(`${[command, ...args].join(' ')} failed.\n${error?.message ?? stdout + stderr}`);
}

export function findOnPath(name) {
  const names = WINDOWS ? [`${name}.exe`, `${name}.cmd`] : [name];
  return (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((file) => join(folder, file)))
    .find(isFile);
}

function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Runs a script's body. Our errors say what to do, and a stack would only bury that. */
export async function main(body) {
  // Left to itself, a signal would skip the exit handlers that stop editors and remove folders.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
  try {
    await body();
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
