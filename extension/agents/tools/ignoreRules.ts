import { lstat, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { decode } from '../../formats/text/encoding';

/** The `.gitignore` files that govern a folder, nearest first. `prefix` is empty or ends in a slash. */
export type IgnoreRules = readonly { prefix: string; matcher: Ignore }[];

/** Adds a folder's own `.gitignore` to those above it. */
export async function rulesIn(root: string, prefix: string, above: IgnoreRules): Promise<IgnoreRules> {
  const file = join(root, prefix, '.gitignore');
  // Like git, we do not follow a link here.
  if (!(await lstat(file).catch(() => null))?.isFile()) return above;
  const { text } = decode(await readFile(file).catch(() => Buffer.alloc(0)));
  return [{ prefix, matcher: ignore({ ignoreCase: false, allowRelativePaths: true }).add(text) }, ...above];
}

/** The rules from above a folder. One that is ignored but asked for by name starts afresh. */
export async function rulesAbove(root: string, folder: string): Promise<IgnoreRules> {
  let rules: IgnoreRules = [];
  let prefix = '';
  for (const part of folder.split('/').filter(Boolean)) {
    rules = await rulesIn(root, prefix, rules);
    prefix += `${part}/`;
    if (isIgnored(prefix, rules)) rules = [];
  }
  return rules;
}

/** A folder's path ends in a slash. */
export function isIgnored(path: string, rules: IgnoreRules): boolean {
  for (const { prefix, matcher } of rules) {
    const { ignored, unignored } = matcher.test(path.slice(prefix.length));
    if (ignored || unignored) return ignored;
  }
  return false;
}
