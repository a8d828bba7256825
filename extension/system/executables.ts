/** Finds programs, so that a repository has no say in which one starts. */
import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import { staysInside } from './confine';
import { relativePath } from './paths';

export interface ExecutableSearch {
  env: NodeJS.ProcessEnv;
  /** The folders of the projects at hand. */
  projects: readonly string[];
  /** Where a relative path starts from. Without it, none is found. */
  cwd?: string;
}

const WINDOWS_ENDINGS = ['.exe', '.cmd', '.bat'];
// The end of "/work/shop/node_modules/.bin", which npm and npx put on PATH.
const PACKAGE_BINS = /[\\/]node_modules[\\/]\.bin[\\/]?$/;

/** The absolute path of a name on PATH, or of a path that the user gave. */
export function findExecutable(command: string, search: ExecutableSearch): string | null {
  const endings = process.platform === 'win32' && !/\.\w+$/.test(command) ? WINDOWS_ENDINGS : [''];
  const files = placesOf(command, search).flatMap((place) => endings.map((ending) => place + ending));
  return files.find(isExecutable) ?? null;
}

function placesOf(command: string, { env, projects, cwd }: ExecutableSearch): string[] {
  if (isAbsolute(command)) return [command];
  if (/[\\/]/.test(command)) return cwd === undefined ? [] : [resolve(cwd, command)];
  const folders = (env['PATH'] ?? env['Path'] ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  return folders
    .filter((folder) => !projects.some((project) => belongsTo(project, folder)))
    .map((folder) => join(folder, command));
}

/** A folder in the project, or the packages of a workspace above it. The user's home is their own. */
function belongsTo(project: string, folder: string): boolean {
  const packageRoot = folder.replace(PACKAGE_BINS, '');
  const isAbove = packageRoot !== folder && holds(packageRoot, project);
  const owner = isAbove ? packageRoot : project;
  return holds(owner, folder) && !holds(owner, homedir());
}

function holds(outer: string, inner: string): boolean {
  return staysInside(relativePath(outer, inner));
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
