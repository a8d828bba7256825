import { readlink, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { GsdError } from '../model/errors';
import { relativePath } from './paths';
import { isGitPath, isSecretFile } from './secrets';

export { isSecretFile };

const MAX_LINKS = 40;

/** Where a path really leads, with every link followed, so that a policy judges the file that changes. */
export interface Confined {
  absolute: string;
  /** From the root, with forward slashes. Empty for the root itself. */
  relative: string;
}

/**
 * Resolves a path from a model or a file. It need not exist, but must not lead out, to `.git` or to a secret.
 * `isGranted` excepts paths outside the root, and paths that are named like a secret.
 */
export async function confine(
  root: string,
  path: string,
  isGranted: (relative: string) => boolean = () => false,
): Promise<Confined> {
  const refusal = (why: string) => new GsdError('usage', `${JSON.stringify(path)} ${why}.`);
  if (/\p{Cc}/u.test(path)) throw refusal('is not a valid path');

  const isReachable = (relative: string) => staysInside(relative) || isGranted(relative);
  const isSecret = (relative: string) => isSecretFile(relative) && !isGranted(relative);

  const realRoot = await realpath(root);
  const written = resolve(root, path.replaceAll('\\', '/'));
  // Judged before the disk is touched: on Windows, merely looking at a network path signs in to it.
  const named = [root, realRoot].map((base) => relativePath(base, written)).find(isReachable);
  if (named === undefined) throw refusal('is outside the project');

  const absolute = await followLinks(written, { links: MAX_LINKS });
  if (absolute === null) throw refusal('is a loop of links');
  const relative = relativePath(realRoot, absolute);
  if (!isReachable(relative)) throw refusal('leads outside the project, through a link');
  if ([named, relative].some(isGitPath)) throw refusal("is git's own data, which is out of reach");
  // A folder may be called `credentials` or `.env`. The files in it are judged by their own names.
  if ([named, relative].some(isSecret) && !(await stat(absolute).catch(() => null))?.isDirectory()) {
    throw refusal('may hold secrets, and is out of reach');
  }
  return { absolute, relative };
}

export function staysInside(relative: string): boolean {
  return relative !== '..' && !relative.startsWith('../') && !isAbsolute(relative);
}

/** Like `realpath`, but also for what does not exist yet, such as the target of a dangling link. */
async function followLinks(path: string, budget: { links: number }): Promise<string | null> {
  const real = await realpath(path).catch(() => null);
  if (real !== null || dirname(path) === path) return real ?? path;

  const parent = await followLinks(dirname(path), budget);
  if (parent === null) return null;
  const here = join(parent, basename(path));
  const target = await readlink(here).catch(() => null);
  if (target === null) return here;
  if (budget.links-- <= 0) return null;
  // Not `resolve`, which would cancel `link/..` without following the link.
  return followLinks(isAbsolute(target) ? target : parent + sep + target, budget);
}
