/** What a piece of work names, and so may touch. */
import { posix } from 'node:path';
import { oneOf } from '../../model/patterns';
import { baseName } from '../../model/planning/ids';
import { coveredBy } from '../../model/progress/conflicts';

export interface ChangeScope {
  /** The files, folders and globs that the plan lists. Null where the work lists none, and so has no strays. */
  declared: readonly string[] | null;
  /** Those that this task lists. */
  taskFiles: readonly string[];
  /** Those have changed already, in an earlier task or by hand. */
  areTaskFilesWritten?: boolean;
  /** What this task says to do. */
  action: string;
  /** All that the plan says. */
  text: string;
}

/** For work that is described in words and lists no files, such as a finding. */
export function scopeOfText(text: string): ChangeScope {
  return { declared: null, taskFiles: [], action: text, text };
}

/** Plans often give a file by the end of its path: `utils/date.ts` for `src/utils/date.ts`. */
export function isAmong(path: string, declared: readonly string[]): boolean {
  const isInside = !path.startsWith('../');
  return declared.some((pattern) => coveredBy(pattern)(path) || (isInside && path.endsWith(`/${pattern}`)));
}

/** Whether the work is meant to write this file. */
export function isListed(path: string, { declared, action }: ChangeScope): boolean {
  return declared ? isAmong(path, declared) || asksToChange(action, path) : mentionsFile(action, path);
}

export function taskNames(path: string, { taskFiles, action }: ChangeScope): boolean {
  return isAmong(path, taskFiles) || asksToChange(action, path);
}

const CHANGING = oneOf`updat, edit, chang, modif, rewrit, remov, delet, add\b, append, mark, tick, record, note\b,
  write`;
// "Update STATE.md", "Remove those cases from `test/old.test.js`"; but not "Follow ROADMAP.md" or "Run a.test.js".
const CHANGES = new RegExp(String.raw`\b${CHANGING}`, 'i');

function asksToChange(action: string, path: string): boolean {
  const sentences = action.split(/\n|(?<=[.;])\s/);
  return sentences.some((sentence) => CHANGES.test(sentence) && mentionsFile(sentence, path));
}

// "Remove the old parser", "git mv a b"
const TAKES_AWAY = /\b(delet|remov|renam|mov(e|ing)|replac|drop|rm\b|mv\b|archiv)/i;
// SearchStep, search_step, search-step; but not index or utils, which any plan may use as a word.
const DISTINCT_NAME = /[a-z][A-Z]|\w[-_]\w/;

/** By its path or name, by the class that it is named for, or by its folder where that is to go. */
export function planNames(path: string, { declared, text }: ChangeScope): boolean {
  if (isAmong(path, declared ?? []) || mentionsFile(text, path)) return true;
  const stem = baseName(path).replace(/\.\w+$/, '');
  if (DISTINCT_NAME.test(stem) && mentions(text, stem)) return true;

  const removals = text.split('\n').filter((line) => TAKES_AWAY.test(line));
  const words = removals
    .flatMap((line) => line.split(/[\s`'"(),]+/))
    .map((word) => word.replace(/^\.\/|[.:;]+$/g, ''));
  return words.some((word) => word.includes('/') && coveredBy(posix.normalize(word))(path));
}

function mentionsFile(text: string, path: string): boolean {
  return mentions(text, baseName(path));
}

/** As a whole name: `a.js` is not in `data.js` or in `a.json`. */
function mentions(text: string, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    const goesOn = /^[\w-]|^\.\w/.test(text.slice(at + name.length, at + name.length + 2));
    if (!/[\w.-]/.test(text.charAt(at - 1)) && !goesOn) return true;
  }
  return false;
}
