/**
 * The little Markdown that planning files need, line by line and in linear time. A CommonMark parser lets
 * one unclosed fence swallow the rest of a file, and models leave many.
 */
import type { TaskStatus } from '../../model/planning/basics';
import type { Span } from '../../model/planning/documents';
import { unescapeLine, unescapeText } from './escapes';

export interface Line {
  number: number;
  text: string;
}

export interface Heading {
  level: number;
  text: string;
}

export interface Item {
  indent: number;
  /** Without the bullet and the box. */
  text: string;
  box: (Span & { status: TaskStatus }) | null;
}

const BOXES: Record<string, TaskStatus | undefined> = {
  '': 'todo',
  x: 'done',
  '✓': 'done',
  '✔': 'done',
  '✅': 'done',
  '☑': 'done',
  '~': 'active',
  '/': 'active',
  '-': 'skipped',
  '!': 'blocked',
};

/** Names and titles are cut here before their marks are read. The longest real line has 7,031 characters. */
const MAX_INLINE = 8000;

/** All lines from `firstLine` on, with those of code fences and HTML comments blanked. */
export function proseLines(text: string, firstLine = 1): Line[] {
  const lines = text
    .split('\n')
    .map((line, index) => ({ number: index + 1, text: line }))
    .slice(firstLine - 1);
  let open: { at: number; closes: (line: string) => boolean } | null = null;
  for (const [index, line] of lines.entries()) {
    if (!open) {
      const closes = openedBlock(line.text.trim());
      if (closes) open = { at: index, closes };
    } else if (open.closes(line.text.trim())) {
      for (const hidden of lines.slice(open.at, index + 1)) hidden.text = '';
      open = null;
    }
  }
  return lines;
}

function openedBlock(line: string): ((line: string) => boolean) | null {
  if (line.startsWith('<!--') && !line.includes('-->')) return (later) => later.includes('-->');
  const fence = /^(`{3,}|~{3,})/.exec(line)?.[0];
  if (!fence || (fence.startsWith('`') && line.includes('`', fence.length))) return null;
  return (later) => later.startsWith(fence) && /^[`~]+$/.test(later);
}

export function heading(line: string): Heading | null {
  const hashes = /^ {0,3}(#{1,6})(?=\s|[^\x20-\x7e])/.exec(line);
  if (!hashes?.[1]) return null;
  return {
    level: hashes[1].length,
    text: line
      .slice(hashes[0].length)
      .trim()
      .replace(/ #{1,6}$/, ''),
  };
}

export function listItem({ number, text }: Line): Item | null {
  const bullet = /^(\s*)(?:[-*+]|\d{1,9}[.)])(?:\s+|(?=\[))/.exec(text);
  if (!bullet) return null;
  const indent = (bullet[1] ?? '').replaceAll('\t', '    ').length;
  return { indent, ...boxAt({ number, text }, bullet[0].length) };
}

/** Reads a checkbox at `column`, and the text after it. */
export function boxAt({ number, text }: Line, column: number): Pick<Item, 'text' | 'box'> {
  const rest = text.slice(column);
  const [whole, inside = ''] = /^\[([^\]]{0,3})\](?![([:])/.exec(rest) ?? [];
  const status = whole ? boxStatus(inside.replace('\ufe0f', '').trim()) : undefined;
  if (!whole || !status) return { text: rest.trim(), box: null };
  return {
    text: rest.slice(whole.length).trim(),
    box: { line: number, column: column + 1, length: inside.length, status },
  };
}

/** A mark that we do not know, such as `[w]`, `[?]` or `[wip]`, is not a tick. `[1]` and `[API]` are no boxes. */
function boxStatus(mark: string): TaskStatus | undefined {
  const isMark = /^(?:\p{L}|[^\p{Lu}\p{Lo}\d^]+)$/u.test(mark);
  return BOXES[mark.toLowerCase()] ?? (isMark ? 'todo' : undefined);
}

/** Reads `**Goal**: text`, `**Goal:** text` and `Goal: text`, in a bullet or not. The name is in lower case. */
export function field(line: string): { name: string; value: string; bold: boolean } | null {
  const start = line.trim().replace(/^[-*+]\s+/, '');
  // `**Goal:** …` or `**Goal** (draft): …`
  const match =
    /^\*\*([^*:：]{1,60})(?:[:：] ?\*\*|\*\* ?(?:\([^()]{0,80}\))? ?[:：])/.exec(start) ??
    /^(\p{L}[\p{L} _-]{0,40})[:：]/u.exec(start);
  if (!match?.[1]) return null;
  const name = match[1].replace(/\(.*/, '').trim().toLowerCase().replace(/\s+/g, ' ');
  return { name, value: start.slice(match[0].length).trim(), bold: start.startsWith('**') };
}

/** Joins the lines that wrap the text of `lines[index]`, and says which was the last. */
export function unwrap(lines: readonly Line[], index: number, first: string): { text: string; last: number } {
  const parts = [first];
  let last = index;
  for (let next = lines[last + 1]; next && continues(next); next = lines[++last + 1])
    parts.push(next.text.trim());
  return { text: parts.join(' ').trim(), last };
}

function continues(line: Line): boolean {
  const text = line.text.trim();
  if (!text || /^([#|<>]|---|```)/.test(text) || listItem(line)) return false;
  return /^\s/.test(line.text) || !field(text);
}

/** Stands in for a code span while the marks around it are read. */
const CODE_SPAN = '\uffff';
// `code`, or `` code with a ` in it ``.
export const CODE = /(?<!`)(`{2,20}) (.{1,500}?) \1(?!`)|`([^`]*)`|\uffff/g;
const COMMENT = /<!--[^<>]*-->/g;
// `[the docs](docs.md)`, but not `handlers[type](event)`.
const LINK = /(?<![\w\])])!?\[([^[\]]+)\]\([^()]*\)/g;
// `**bold**` and `~~struck~~`, but not `2**8`, `a ** b` or `src/**/*.ts`.
const PAIRED = /(?<![a-z\d/])(\*\*|~~)(?![\s/])((?:(?!\1).)+)(?<![\s(])\1(?!\/)/gi;
// Half of a pair, as in `Title** and more`, where a reader has cut the other half off with a label.
const HALF_PAIR = /^\s*(?:\*\*(?!\/)|~~)|(?<![\s/(])(?:\*\*|~~)(?![\w/])/g;
// `*stressed*` and `_stressed_`, but not `__init__` or `*.ts`.
const STRESSED = /(?<=^|[\s(])([*_])(?![\s.*_])([^*_]+)(?<!\s)\1(?=$|[\s.,;:)])/g;

// A mark, a backslash, or other white space than single spaces
const NEEDS_CLEANING = /[`*_~<[\\\uffff]|[^\S ]| {2}/;

/** Text as people read it: no emphasis, code marks, links or comments. What only looks like them stays. */
export function plain(markdown: string): string {
  if (markdown.length <= MAX_INLINE && !NEEDS_CLEANING.test(markdown)) return markdown.trim();
  const spans: string[] = [];
  const mask = (_all: string, _marks?: string, padded?: string, simple?: string) =>
    `${CODE_SPAN}${spans.push(padded ?? simple ?? '') - 1}${CODE_SPAN}`;
  const masked = markdown.slice(0, MAX_INLINE).replace(CODE, mask);
  const bare = masked
    .replace(/\s+/g, ' ')
    .replace(COMMENT, '')
    .replace(LINK, '$1')
    .replace(PAIRED, '$2')
    .replace(HALF_PAIR, '')
    .replace(STRESSED, '$2');
  return unescapeText(bare.trim())
    .replace(/\uffff(\d+)\uffff/g, (_, index: string) => spans[Number(index)] ?? '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The inside of a text that is one code span, exactly. Null for any other text. */
export function codeIn(text: string): string | null {
  const [, , padded, simple] = /^(?:(`{2,}) (.*) \1|`([^`]*)`)$/.exec(text) ?? [];
  return padded ?? simple ?? null;
}

/** Text for a model, or for another file: with all its marks, and without comments and our backslashes. */
export function verbatim(markdown: string): string {
  const uncommented = markdown.replace(/(`[^`]*`)|<!--[^<>]*-->/g, '$1');
  return unescapeText(uncommented.trim());
}

/** The rest of a line whose label opened bold marks and may have left them open, as `**D-01: Use files** for now` does. */
export function afterLabel(label: string, rest: string): string {
  const isStillBold = label.split('**').length === 2;
  return isStillBold ? rest.replace('**', '') : rest;
}

/** A whole file without our backslashes. Code fences stay as they are. */
export function unescapeFile(text: string): string {
  const visible = proseLines(text);
  return text
    .split('\n')
    .map((line, index) => (visible[index]?.text ? unescapeLine(line) : line))
    .join('\n');
}

/** For names and titles, where the editor's own icons show the status. */
export function withoutEmoji(text: string): string {
  return text
    .replace(/[\p{Emoji_Presentation}✓✔⚠]\ufe0f?\u200d?/gu, '')
    .replace(/\s+/g, ' ')
    .trim();
}

export interface MarkdownSection extends Heading {
  line: number;
  /** The lines up to the next heading of this level or a higher one. */
  lines: Line[];
}

/** Every heading with the lines under it. */
export function blocks(lines: readonly Line[]): MarkdownSection[] {
  const all: MarkdownSection[] = [];
  let open: MarkdownSection[] = [];
  for (const line of lines) {
    const found = heading(line.text);
    if (found) open = open.filter(({ level }) => level < found.level);
    for (const block of open) block.lines.push(line);
    if (!found) continue;
    const block = { ...found, line: line.number, lines: [] };
    all.push(block);
    open.push(block);
  }
  return all;
}

/** Returns a reader of a block's own source, fences included. */
export function sourceOf(text: string): (block: MarkdownSection) => string {
  const lines = text.split('\n');
  return (block) =>
    lines
      .slice(block.line, block.line + block.lines.length)
      .join('\n')
      .trim();
}
