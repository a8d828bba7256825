/** From a path as a plan wrote it to the files that it means. */
import { basename } from 'node:path';
import { plannedFiles, withinRoot } from '../../model/progress/conflicts';
import type { Plan } from '../../model/planning/project';
import type { ProjectFiles } from './projectFiles';

export interface Location {
  /** From the project's root. Null where it lies elsewhere, so that code cannot tell whether it exists. */
  path: string | null;
  /** The files or folders that stand for it. Empty where there is none. */
  found: string[];
}

const MAX_CHOICES = 64;
/** `{a,b}` */
const CHOICES = /\{([^{}]*,[^{}]*)\}/;
/** `<timestamp>`, `{slug}`, `YYYYMMDD`, `XXXX`, `NNN`: a part of a name that was not known yet. */
const PLACEHOLDER = /<[^<>/]*>|\{[^{}/]*\}|YYYY[-_MDHS]*|X{3,}|N{3,}/g;

/** `~/.config/a`, `$HOME/a`, `%APPDATA%/a` */
const FROM_VARIABLE = String.raw`~|\$\{?[A-Z]|%\w+%`;
/** `https:/example.org/a` once its path is cleaned, and `github.com/me/app` */
const ADDRESS = String.raw`\w{2,}:/|[\w.-]+\w\.(?:com|org|net|io|dev)/`;
const ELSEWHERE = new RegExp(`^(?:${FROM_VARIABLE}|${ADDRESS})`);
const ABSOLUTE = /^(?:[A-Za-z]:)?\//;
/** `/Users/me/`, `/home/me/`, `C:/Users/me/`, `~/` */
const HOME = /^(?:(?:[A-Za-z]:)?\/(?:Users|home)\/[^/]+|~)\//;
const SYSTEM_FOLDER = /^\/(?:etc|usr|tmp|dev|proc)\//;

/** Where planning files go when their work is closed: from, and to. */
const ARCHIVES: [RegExp, string][] = [
  [/^(\.planning\/(?:.*\/)?)(?:phases|quick)\//, '$1milestones/*/'],
  [/^(\.planning\/(?:.*\/)?todos)\/pending\//, '$1/*/'],
  [/^(\.planning\/(?:.*\/)?debug)\//, '$1/resolved/'],
  [/^(\.planning\/)(v[^/]*-AUDIT\.md)$/, '$1milestones/$2'],
];

/** `src/{a,b}.ts` names two files, and both are promised. */
export function expandChoices(written: string): string[] {
  const paths = [written];
  for (let at = 0; at < paths.length && paths.length <= MAX_CHOICES;) {
    const path = paths[at] ?? '';
    const choices = CHOICES.exec(path)?.[1]?.split(',');
    if (choices) paths.splice(at, 1, ...choices.map((choice) => path.replace(CHOICES, () => choice.trim())));
    else at++;
  }
  return paths;
}

export async function locate(files: ProjectFiles, written: string, plan: Plan): Promise<Location> {
  const asWritten = withinRoot(written, files.root);
  if (!ABSOLUTE.test(asWritten) && (await files.exists(asWritten)))
    return { path: asWritten, found: [asWritten] };

  const path = await inProject(files, asWritten);
  if (path === null || !(await files.isInReach(path))) return { path: null, found: [] };
  return { path, found: await find(files, path, plan) };
}

async function inProject(files: ProjectFiles, path: string): Promise<string | null> {
  if (ABSOLUTE.test(path) || HOME.test(path)) return inAuthorsCheckout(files, path);
  // `@src/a.ts` is how a plan refers to a file, and `@/lib/a.ts` is an import alias.
  return ELSEWHERE.test(path) ? null : path.replace(/^@\/?/, '');
}

/** `/Users/me/app/src/a.ts` is `src/a.ts`, where the project is called `app` or has a `src`. */
async function inAuthorsCheckout(files: ProjectFiles, path: string): Promise<string | null> {
  const parts = path
    .replace(HOME, '')
    .replace(ABSOLUTE, '')
    .split(/(?<=\/)/);
  const named = parts.indexOf(`${basename(files.root)}/`);
  if (named >= 0 && named < parts.length - 1) return parts.slice(named + 1).join('');

  const isInHome = HOME.test(path);
  const isSettings = isInHome && parts[0]?.startsWith('.');
  if (isSettings || SYSTEM_FOLDER.test(path)) return null;
  // A checkout is a folder in the home folder, and never that folder itself.
  const tails = parts.map((_, start) => parts.slice(start)).slice(isInHome ? 1 : 0);
  for (const tail of tails) if (await files.exists(tail.join(''))) return tail.join('');
  for (const tail of tails) if (await files.exists(tail[0] ?? '')) return tail.join('');
  return null;
}

async function find(files: ProjectFiles, path: string, plan: Plan): Promise<string[]> {
  if (await files.exists(path)) return [path];
  const glob = path.replace(PLACEHOLDER, '*').replaceAll('/.../', '/**/');
  if (/[*?]/.test(glob)) return files.matching(glob);

  const archive = ARCHIVES.find(([from]) => from.test(path));
  if (archive) return files.matching(path.replace(...archive));

  // A short form, `a.ts` or `lib/a.ts`, first means the file that the plan itself names in full.
  const planned = plannedFiles(plan).filter((file) => file.endsWith(`/${path}`) && !ABSOLUTE.test(file));
  if (planned.length) return (await Promise.all(planned.map((file) => find(files, file, plan)))).flat();
  const isBareName = !path.includes('/') && !plannedFiles(plan).includes(path);
  return isBareName ? files.matching(path) : [];
}
