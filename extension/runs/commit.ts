import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { oneLine } from '../agents/text';
import { commitPaths, type MadeCommit } from '../git/commitPaths';
import { type Commit, commitsWith } from '../git/commits';
import type { RunContext } from './context';
import type { WorkingCopy } from './workingCopy';

/** commitlint's limit, for the subject and for every other line. */
const MAX_LINE = 100;
const MAX_KEY = 70;

/** Every commit of ours names its run and step, so that git itself can say whether a step was made. */
const trailer = (runId: string, key: string) => `GSD-Step: ${runId} ${key}`;

export function isOurs(message: string): boolean {
  return /^GSD-Step: /m.test(message);
}

/** The commits of a run whose step keys start with `prefix`, oldest first. */
export function runCommits(cwd: string, runId: string, prefix = '', range = 'HEAD'): Promise<Commit[]> {
  return commitsWith(cwd, trailer(runId, prefix), range);
}

export function isOfStep({ message }: Commit, runId: string, key: string): boolean {
  return message.includes(`${trailer(runId, fitted(key))};`);
}

/** The latest commit of one step, among those made since `base`. */
export async function stepCommit(
  { journal }: RunContext,
  { cwd, top }: Pick<WorkingCopy, 'cwd' | 'top'>,
  key: string,
  base?: string | null,
): Promise<Commit | undefined> {
  if (top === null) return undefined;
  return (await runCommits(cwd, journal.run.id, `${fitted(key)};`, base ? `${base}..HEAD` : 'HEAD')).at(-1);
}

/** Commits the named paths, which are relative to the project. Where git has nothing to record, it makes none. */
export async function commitStep(
  { journal, signal }: RunContext,
  workingCopy: WorkingCopy,
  key: string,
  paths: readonly string[],
  subject: string,
  { skipHooks }: { skipHooks?: boolean } = {},
): Promise<MadeCommit[]> {
  if (workingCopy.top === null || paths.length === 0) return [];
  const message = `${conventional(subject)}\n\n${trailer(journal.run.id, fitted(key))};`;
  const absolute = paths.map((path) => join(workingCopy.realCwd, path));
  return commitPaths(workingCopy.top, absolute, message, { env: workingCopy.env, signal, skipHooks });
}

/** A subject that passes commitlint's conventional rules: not capitalised, not too long, with no full stop. */
export function conventional(subject: string): string {
  // feat(01-02): Create the store
  const [, lead = '', firstWord = '', rest = ''] =
    /^(\w+(?:\([^)]*\))?: )(\S*)(.*)/.exec(oneLine(subject, 1000)) ?? [];
  const whole = lead ? lead + uncapitalised(firstWord) + rest : subject;
  return oneLine(whole, MAX_LINE - 1).replace(/[.\s]+$/, '');
}

/** `Create` becomes `create`. A name such as `API` or `UserStore` keeps its letters, and is marked as code. */
function uncapitalised(word: string): string {
  if (!/^\p{Lu}/u.test(word)) return word;
  const isName = /^.+[\p{Lu}\d]/u.test(word);
  return isName ? word.replace(/^(.*?)([,:;.]?)$/, '`$1`$2') : word.toLowerCase();
}

/** A long key keeps its ends, which are what it is looked up by. */
function fitted(key: string): string {
  if (key.length <= MAX_KEY) return key;
  return `${key.slice(0, 40)}~${createHash('sha256').update(key).digest('hex').slice(0, 8)}~${key.slice(-16)}`;
}
