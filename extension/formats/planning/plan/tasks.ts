/** The tasks of a plan. They look like XML and are not: `a && b`, `List<Item>` and bare `<` are usual. */
import { lazy, remembering } from '../../../model/lists';
import type { PlanTask } from '../../../model/planning/documents';
import { countLineEnds, endOfLine } from '../../text/lineEnds';
import { type MarkdownSection, blocks, field, type Line, plain, sourceOf } from '../../text/markdown';
import { pathList } from '../../text/references';
import { decoded } from './escapes';

const OPENING = /^\s*(?:<tasks>\s*|<\/task>\s*)?<task(?=[\s>]|$)/i;
const ATTRIBUTE_VALUE = String.raw`(?:"([^"]{0,500})"|'([^']{0,500})'|([^\s"'>]{1,100}))`;
// type="auto"   tdd=true   or the `>` that ends them
const ATTRIBUTES = new RegExp(String.raw`([a-z_-]{1,30})\s{0,3}=\s{0,3}${ATTRIBUTE_VALUE}|>`, 'gi');

/** `prose` is the same text with fences blanked. */
export function planTasks(text: string, prose: () => Line[], path: string): PlanTask[] {
  const elements = findElements(text, prose).map((found) =>
    elementTask(text.slice(found.start, found.end), found, path),
  );
  if (elements.length) return elements;
  const source = sourceOf(text);
  return blocks(prose())
    .filter((block) => /^\W*(task|任务|tarea|tâche|aufgabe)\s*#?\d/i.test(block.text))
    .map((block) => headingTask(block, source(block), path));
}

const patternsFor = remembering((name: string) => {
  const tag = String.raw`<${name}(?:\s[^<>]{0,200})?>`;
  return {
    ownLine: new RegExp(`^[ \\t]*${tag}`, 'im'),
    anywhere: new RegExp(`(?<!\`)${tag}`, 'i'),
    closing: new RegExp(`</${name}>(?!\`)`, 'i'),
  };
});

/** The text of the first `<name>` element in `text`, or null. One that starts a line beats a mention in prose. */
export function element(text: string, name: string): string | null {
  const patterns = patternsFor(name);
  const opening = patterns.ownLine.exec(text) ?? patterns.anywhere.exec(text);
  if (!opening) return null;
  const rest = text.slice(opening.index + opening[0].length);
  const closing = patterns.closing.exec(rest) ?? /\n[ \t]*<\/?[a-z_-]+>|$/.exec(rest);
  const inside = rest.slice(0, closing?.index).trim();
  if (inside.startsWith('<![CDATA[') && inside.endsWith(']]>')) return inside.slice(9, -3).trim();
  return decoded(inside, name);
}

interface Element {
  line: number;
  /** Where its attributes begin. */
  column: number;
  /** Its offsets in the plan's text. */
  start: number;
  end: number;
  endLine: number;
}

/** Fences are often unbalanced, so a fenced task is an example only inside another task or outside `<tasks>`. */
function findElements(text: string, prose: () => Line[]): Element[] {
  const lines = linesWithTaskTags(text);
  const first = lines.find((line) => /^\s*<tasks>/i.test(line.text))?.number ?? 0;
  const last = lines.findLast((line) => /^\s*<\/tasks>/i.test(line.text))?.number ?? Infinity;
  const found: Element[] = [];
  let open: Element | null = null;
  let examples = 0;
  for (const { text: line, number, start } of lines) {
    const opening = OPENING.exec(line);
    const mayBeExample = open !== null || number < first || number > last;
    if (opening && mayBeExample && !prose()[number - 1]?.text) examples += Number(open !== null);
    else if (opening) {
      if (open) Object.assign(open, { end: start - 1, endLine: number - 1 });
      open = { line: number, column: opening[0].length, start, end: text.length, endLine: 0 };
      examples = 0;
      found.push(open);
    }
    if (!open || !/<\/tasks?>$/i.test(line.trimEnd())) continue;
    if (examples) examples--;
    else {
      Object.assign(open, { end: start + line.length, endLine: number });
      open = null;
    }
  }
  if (open) open.endLine = 1 + countLineEnds(text, 0, text.length);
  return found;
}

/** The few lines of a plan that may open or close a task, each with its offset. */
function linesWithTaskTags(text: string): (Line & { start: number })[] {
  const lines: (Line & { start: number })[] = [];
  let [number, start] = [1, 0];
  let end = endOfLine(text, 0);
  for (const { index } of text.matchAll(/<\/?task/gi)) {
    while (end < index) {
      start = end + 1;
      end = endOfLine(text, start);
      number++;
    }
    if (lines.at(-1)?.number !== number) lines.push({ number, start, text: text.slice(start, end) });
  }
  return lines;
}

function elementTask(text: string, { line, column, endLine }: Element, path: string): PlanTask {
  const attributes = new Map<string, string>();
  let mark = { line, column, length: 0 };
  for (const match of text.slice(column, column + 2000).matchAll(ATTRIBUTES)) {
    const name = match[1]?.toLowerCase();
    if (!name) break;
    attributes.set(name, match[2] ?? match[3] ?? match[4] ?? '');
    if (name === 'status') mark = { line, column: column + match.index - 1, length: match[0].length + 1 };
  }
  const child = (name: string) => element(text, name);
  const type = attributes.get('type')?.trim().toLowerCase() ?? 'auto';
  const name =
    element(text.split(/<options?\b/i, 1)[0] ?? '', 'name') ||
    attributes.get('name') ||
    attributes.get('title') ||
    child('title') ||
    child('n');
  const standIn = () => child('decision') ?? child('what-built') ?? child('action') ?? type;
  const onOneLine = mark.column + mark.length <= endOfLine(text, 0);
  return withFields(child, {
    path,
    line,
    endLine,
    name: plain(name || (standIn().split('\n')[0] ?? '')),
    named: Boolean(name),
    status: attributes.get('status') === 'done' ? 'done' : 'todo',
    mark: onOneLine ? { ...mark, style: 'attribute' } : null,
    type,
    tdd: type === 'tdd' || attributes.get('tdd') === 'true',
    text,
  });
}

function headingTask(block: MarkdownSection, text: string, path: string): PlanTask {
  const labelled = (name: string) => {
    const at = block.lines.findIndex((line) => field(line.text)?.name.replace(/^file$/, 'files') === name);
    if (at < 0) return null;
    const after = text.split('\n').slice(at - block.lines.findIndex((line) => line.text.trim()) + 1);
    const end = after.findIndex((line) => /^(\*\*|#|---)/.test(line));
    return [field(block.lines[at]?.text ?? '')?.value, ...after.slice(0, end < 0 ? undefined : end)]
      .join('\n')
      .trim();
  };
  return withFields((name) => element(text, name) ?? labelled(name), {
    path,
    line: block.line,
    endLine: block.line + block.lines.length,
    name: plain(block.text),
    named: true,
    status: 'todo',
    mark: null,
    type: 'heading',
    tdd: false,
    text: `${block.text}\n${text}`,
  });
}

function withFields(
  read: PlanTask['field'],
  task: Omit<PlanTask, 'field' | 'files' | 'readFirst'>,
): PlanTask {
  const paths = (name: string) => lazy(() => pathList(read(name) ?? ''));
  return Object.assign(task, { field: read, files: paths('files'), readFirst: paths('read_first') });
}
