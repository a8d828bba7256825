/** The tasks of a plan. They look like XML and are not: `a && b`, `List<Item>` and bare `<` are usual. */
import { lazy } from '../../../model/lists';
import type { PlanTask } from '../../../model/planning/documents';
import { type MarkdownSection, blocks, field, type Line, plain, sourceOf } from '../../text/markdown';
import { pathList } from '../../text/references';
import { decoded } from './escapes';

const OPENING = /^\s*(?:<tasks>\s*|<\/task>\s*)?<task(?=[\s>]|$)/i;
const ATTRIBUTE_VALUE = String.raw`(?:"([^"]{0,500})"|'([^']{0,500})'|([^\s"'>]{1,100}))`;
// type="auto"   tdd=true   or the `>` that ends them
const ATTRIBUTES = new RegExp(String.raw`([a-z_-]{1,30})\s{0,3}=\s{0,3}${ATTRIBUTE_VALUE}|>`, 'gi');

/** `prose` is the same text with fences blanked. */
export function planTasks(text: string, prose: () => Line[], path: string): PlanTask[] {
  const elements = findElements(text.split('\n'), prose).map((found) => elementTask(found, path));
  if (elements.length) return elements;
  const source = sourceOf(text);
  return blocks(prose())
    .filter((block) => /^\W*(task|任务|tarea|tâche|aufgabe)\s*#?\d/i.test(block.text))
    .map((block) => headingTask(block, source(block), path));
}

/** The text of the first `<name>` element in `text`, or null. One that starts a line beats a mention in prose. */
export function element(text: string, name: string): string | null {
  const tag = String.raw`<${name}(?:\s[^<>]{0,200})?>`;
  const opening =
    new RegExp(`^[ \\t]*${tag}`, 'im').exec(text) ?? new RegExp(`(?<!\`)${tag}`, 'i').exec(text);
  if (!opening) return null;
  const rest = text.slice(opening.index + opening[0].length);
  const closing = new RegExp(`</${name}>(?!\`)`, 'i').exec(rest) ?? /\n[ \t]*<\/?[a-z_-]+>|$/.exec(rest);
  const inside = rest.slice(0, closing?.index).trim();
  if (inside.startsWith('<![CDATA[') && inside.endsWith(']]>')) return inside.slice(9, -3).trim();
  return decoded(inside, name);
}

interface Element {
  line: number;
  /** Where its attributes begin. */
  column: number;
  lines: string[];
}

/** Fences are often unbalanced, so a fenced task is an example only inside another task or outside `<tasks>`. */
function findElements(lines: string[], prose: () => Line[]): Element[] {
  const found: Element[] = [];
  const [first, last] = [
    lines.findIndex((line) => /^\s*<tasks>/i.test(line)),
    lines.findLastIndex((line) => /^\s*<\/tasks>/i.test(line)),
  ];
  let open: Element | null = null;
  let examples = 0;
  for (const [index, line] of lines.entries()) {
    const opening = line.includes('<') ? OPENING.exec(line) : null;
    const unwrapped = index < first || (last >= 0 && index > last);
    if (opening && (open || unwrapped) && !prose()[index]?.text) examples += Number(open !== null);
    else if (opening) {
      open = { line: index + 1, column: opening[0].length, lines: [] };
      examples = 0;
      found.push(open);
    }
    if (!open) continue;
    open.lines.push(line);
    if (!/<\/tasks?>$/i.test(line.trimEnd())) continue;
    if (examples) examples--;
    else open = null;
  }
  return found;
}

function elementTask({ line, column, lines }: Element, path: string): PlanTask {
  const text = lines.join('\n');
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
    element(text.split(/<options?\b/i)[0] ?? '', 'name') ||
    attributes.get('name') ||
    attributes.get('title') ||
    child('title') ||
    child('n');
  const standIn = () => child('decision') ?? child('what-built') ?? child('action') ?? type;
  const onOneLine = mark.column + mark.length <= (lines[0]?.length ?? 0);
  return withFields(child, {
    path,
    line,
    endLine: line + lines.length - 1,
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
  return { ...task, field: read, files: paths('files'), readFirst: paths('read_first') };
}
