/**
 * Writes and moves many files, all or none, even under `kill -9`. New contents are staged first, so that every
 * step is one rename, and going back is the same renames in reverse.
 */
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, posix, relative } from 'node:path';
import { GsdError } from '../model/errors';
import { contains } from '../system/paths';
import { runIfWeDie } from '../system/watchdog';
import { withPlanningLocks } from './locks';

/** Contents are Base64, so that a journal can keep them, or null for no file. */
export interface FileWrite {
  path: string;
  before: string | null;
  after: string | null;
}

export interface Move {
  from: string;
  to: string;
}

/** Paths are from the project's root. */
export type FileStep = FileWrite | Move;

type Rename = [from: string, to: string];

const STAGING = '.workbench-staging';
/** While this file of the staging folder exists, the work is unfinished. */
const LIST = 'renames.json';

/** `rollBack`, for the shell that outlives us. `$1` is the staging folder, and then come the renames, last first. */
const ROLL_BACK = `
  staging=$1; shift
  there() { [ -e "$1" ] || [ -L "$1" ]; }
  while [ -e "$staging/${LIST}" ] && [ $# -gt 1 ]; do
    if there "$2" && ! there "$1"; then mv "$2" "$1" || exit; fi
    shift 2
  done
  rm -rf "$staging"`;

export function reversed(steps: readonly FileStep[]): FileStep[] {
  const opposite = (step: FileStep) =>
    'path' in step ? { ...step, before: step.after, after: step.before } : { from: step.to, to: step.from };
  return steps.map(opposite).toReversed();
}

/** `folder` is the planning folder. A file that is not as `before` says stops all of it. */
export async function rearrange(root: string, folder: string, steps: readonly FileStep[]): Promise<void> {
  await withPlanningLocks(join(root, folder), () => {
    rollBack(root, folder);
    const staging = join(root, folder, STAGING);
    const staged = stage(root, staging, steps);
    const renames = staged.flatMap((one) => one.renames);
    const fromRoot = renames.map((pair) => pair.map((path) => relative(root, path)));
    writeFileSync(join(staging, 'list'), JSON.stringify(fromRoot));
    renameSync(join(staging, 'list'), join(staging, LIST));
    const dismiss = runIfWeDie(ROLL_BACK, [staging, ...renames.toReversed().flat()]);
    try {
      for (const one of staged) {
        requireUnchanged(root, one.step);
        for (const [from, to] of one.renames) renameSync(from, to);
      }
      rmSync(join(staging, LIST));
      for (const step of steps)
        removeIfEmpty(root, folder, posix.dirname('path' in step ? step.path : step.from));
    } finally {
      rollBack(root, folder);
      dismiss();
    }
    return Promise.resolve();
  });
}

/** Takes back work that a power cut left unfinished, or that a kill did on Windows. */
export async function recoverRearrangement(root: string, folder: string): Promise<void> {
  if (!existsSync(join(root, folder, STAGING))) return;
  await withPlanningLocks(join(root, folder), () => {
    rollBack(root, folder);
    return Promise.resolve();
  });
}

function rollBack(root: string, folder: string): void {
  const staging = join(root, folder, STAGING);
  const list = join(staging, LIST);
  const renames = existsSync(list) ? (JSON.parse(readFileSync(list, 'utf8')) as Rename[]) : [];
  // The list could have come with a clone, so it moves nothing outside the planning files.
  const planning = join(root, folder.split('/')[0] ?? '');
  for (const pair of renames.toReversed()) {
    const [from, to] = [join(root, pair[0]), join(root, pair[1])];
    const isInside = [from, to].every(
      (path) => existsSync(dirname(path)) && contains(realpathSync(planning), realpathSync(dirname(path))),
    );
    if (isInside && isThere(to) && !isThere(from)) renameSync(to, from);
  }
  rmSync(staging, { recursive: true, force: true });
}

function isThere(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function stage(
  root: string,
  staging: string,
  steps: readonly FileStep[],
): { step: FileStep; renames: Rename[] }[] {
  mkdirSync(staging);
  let count = 0;
  const spare = () => join(staging, String(count++));
  const made = new Set<string>();
  /** A new folder is staged too, since an empty archive would pass for a shipped milestone. */
  const folders = (path: string): Rename[] => {
    if (existsSync(path) || made.has(path)) return [];
    const above = folders(dirname(path));
    const empty = spare();
    mkdirSync(empty);
    made.add(path);
    return [...above, [empty, path]];
  };
  const movedTo: string[] = [];
  const parents = (path: string) =>
    movedTo.some((moved) => contains(moved, path)) ? [] : folders(dirname(path));

  return steps.map((step) => {
    if ('from' in step) {
      const [from, to] = [join(root, step.from), join(root, step.to)];
      const renames: Rename[] = [...parents(to), [from, to]];
      movedTo.push(to);
      return { step, renames };
    }
    const path = join(root, step.path);
    const away: Rename[] = step.before === null ? [] : [[path, spare()]];
    if (step.after === null) return { step, renames: away };
    const fresh = spare();
    writeFileSync(fresh, Buffer.from(step.after, 'base64'));
    return { step, renames: [...parents(path), ...away, [fresh, path]] };
  });
}

function requireUnchanged(root: string, step: FileStep): void {
  const refuse = (why: string) => new GsdError('file_changed', `${why}, so no file was changed.`);
  if ('from' in step) {
    if (!isThere(join(root, step.from))) throw refuse(`${step.from} is gone`);
    if (isThere(join(root, step.to))) throw refuse(`${step.to} exists already`);
    return;
  }
  const path = join(root, step.path);
  const now = existsSync(path) ? readFileSync(path).toString('base64') : null;
  if (now !== step.before) throw refuse(`${step.path} has changed since`);
}

/** `phases/` stays, as other tools expect it. */
function removeIfEmpty(root: string, folder: string, path: string): void {
  const isOwn = path.startsWith(`${folder}/`) && path !== `${folder}/phases`;
  if (!isOwn || !existsSync(join(root, path)) || readdirSync(join(root, path)).length > 0) return;
  rmdirSync(join(root, path));
  removeIfEmpty(root, folder, posix.dirname(path));
}
