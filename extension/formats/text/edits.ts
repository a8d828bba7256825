import type { Span, Task } from '../../model/planning/documents';
import { withStatus } from '../taskLists/statusEdit';
import { FrontMatter } from './frontMatter';
import { type MarkdownSection, blocks, field, type Line, plain, proseLines } from './markdown';

export interface Replacement extends Span {
  text: string;
}

/** Changes the given spans and nothing else. They must not overlap. */
export function replaceSpans(text: string, replacements: readonly Replacement[]): string {
  const lines = text.split('\n');
  for (const { line, column, length, text } of replacements.toSorted((a, b) => b.column - a.column)) {
    const old = lines[line - 1];
    if (old !== undefined) lines[line - 1] = old.slice(0, column) + text + old.slice(column + length);
  }
  return lines.join('\n');
}

const MARKS = {
  box: { done: 'x', todo: ' ' },
  word: { done: 'Done', todo: 'Todo' },
  json: { done: '"completed"', todo: '"pending"' },
  attribute: { done: ' status="done"', todo: '' },
};

type Mark = NonNullable<Task['mark']>;

/** Records a task's status in the way that its file does, which the marks of its `others` show. */
export function markTask(
  text: string,
  mark: Mark,
  status: 'done' | 'todo',
  others: readonly Mark[] = [],
): string {
  const usual = (status === 'done' ? mark.done : undefined) ?? MARKS[mark.style][status];
  if (mark.style === 'json' || mark.style === 'attribute')
    return replaceSpans(text, [{ ...mark, text: usual }]);
  const lines = text.split('\n');
  const textOf = ({ line, column, length }: Mark) => lines[line - 1]?.slice(column, column + length) ?? '';
  const alike = others.filter(({ style }) => style === mark.style).map(textOf);
  if (mark.style === 'box') {
    const timesOf = (letter: string) => alike.filter((one) => one === letter).length;
    return replaceSpans(text, [{ ...mark, text: timesOf('X') > timesOf('x') ? usual.toUpperCase() : usual }]);
  }
  return replaceSpans(text, [{ ...mark, text: withStatus(textOf(mark), status, usual, alike) }]);
}

/** Inserts whole lines after line `after`; 0 is the top. */
export function insertLines(text: string, after: number, added: string): string {
  return text.split('\n').toSpliced(after, 0, added).join('\n');
}

/** Replaces the lines from `first` to `last`. */
export function replaceLines(text: string, first: number, last: number, replacement: string): string {
  return text
    .split('\n')
    .toSpliced(first - 1, last - first + 1, replacement)
    .join('\n');
}

/** The last line of a block that is not blank, counting fenced ones. */
export function lastLineOf(text: string, block: MarkdownSection): number {
  return (
    block.line +
    text
      .split('\n')
      .slice(block.line, block.line + block.lines.length)
      .findLastIndex((line) => line.trim()) +
    1
  );
}

/** Adds to the end of the section whose heading matches. Without one, `heading` starts it at the end of the file. */
export function appendToSection(text: string, title: RegExp, added: string, heading?: string): string {
  const block = blocks(proseLines(text)).find((one) => title.test(plain(one.text)));
  if (!block) return heading ? `${text.trimEnd()}\n\n${heading}\n\n${added}\n` : text;
  const last = lastLineOf(text, block);
  const previous = text.split('\n')[last - 1] ?? '';
  if (/^_?none( yet)?\.?_?$/i.test(previous.trim())) return replaceLines(text, last, last, added);
  const continues = /^[-|]/.test(added) && previous.trimStart().startsWith(added.charAt(0));
  return insertLines(text, last, continues ? added : `\n${added}`);
}

// in progress   v1.2   2026-03-04. GSD Core takes quotes around a version for a part of it.
const NEEDS_NO_QUOTES = /^[A-Za-z][\w .-]*$|^\d{4}-\d\d-\d\d$/;

/** Sets a front matter key to a scalar, adding it where the block lacks it. `a.b` is a key nested under `a`. */
export function setFrontKey(
  text: string,
  key: string,
  value: string | number | boolean,
  addIfAbsent = true,
): string {
  const front = new FrontMatter(text);
  // A value that is already right keeps its quotes and its comment.
  if (front.text(key) === String(value)) return text;
  const [outer = '', inner] = key.split('.');
  const lines = text.split('\n');
  const start = front.line(outer);
  const written =
    typeof value === 'string' && !NEEDS_NO_QUOTES.test(value) ? JSON.stringify(value) : String(value);
  if (start === null)
    return front.present && addIfAbsent && !inner
      ? insertLines(text, front.bodyLine - 2, `${key}: ${written}`)
      : text;
  const length = lines.slice(start).findIndex((line) => !/^[ \t]+\S/.test(line));
  if (!inner)
    return replaceLines(text, start, start + length, `${lines[start - 1]?.split(':')[0] ?? key}: ${written}`);
  const at =
    lines.slice(start, start + length).findIndex((line) => line.trim().startsWith(`${inner}:`)) + start;
  return at < start
    ? text
    : replaceLines(text, at + 1, at + 1, `${lines[at]?.split(':')[0] ?? inner}: ${written}`);
}

/** The replacement that gives a `Name: value` line another value. */
export function fieldValue({ number, text }: Line, value: string): Replacement {
  const old = field(text)?.value ?? '';
  const column = text.trimEnd().length - old.length;
  return { line: number, column, length: old.length, text: old ? value : ` ${value}` };
}

// A rule at the end of a file, with lines such as `*Last updated: 2026-03-04*` under it
const FOOTER = /\n---\n(?:[*_].*\n?){1,5}\n*$/;

/** Adds a section above the first one at level 2 whose heading matches, or else at the end, above any footer. */
export function insertBeforeSection(text: string, title: RegExp, added: string): string {
  const following = blocks(proseLines(text)).find((one) => one.level === 2 && title.test(plain(one.text)));
  if (following) return insertLines(text, following.line - 1, `${added}\n`);
  const footer = FOOTER.exec(text)?.[0] ?? '';
  return `${text.slice(0, text.length - footer.length).trimEnd()}\n\n${added}\n${footer}`;
}

/** Replaces all that stands under a heading. Without such a heading nothing changes. */
export function replaceSection(text: string, title: RegExp, body: string): string {
  const block = blocks(proseLines(text)).find((one) => title.test(plain(one.text)));
  if (!block) return text;
  return text
    .split('\n')
    .toSpliced(block.line, lastLineOf(text, block) - block.line, `\n${body}`)
    .join('\n');
}

export function removeLines(text: string, numbers: Iterable<number>): string {
  const gone = new Set(numbers);
  return text
    .split('\n')
    .filter((_, index) => !gone.has(index + 1))
    .join('\n');
}

/** The numbers from `first` to `last`. */
export function lineRange(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** The last line of a front matter key's value. */
export function lastLineOfKey(text: string, start: number): number {
  const below = text.split('\n').slice(start);
  return start + below.findIndex((line) => !/^[ \t]+\S|^- /.test(line));
}

export function removeFrontKey(text: string, key: string): string {
  const start = new FrontMatter(text).line(key);
  return start === null ? text : removeLines(text, lineRange(start, lastLineOfKey(text, start)));
}
