/** The forms that one task takes in a task list: a checkbox, a table row, or a heading with a status. */
import type { TaskStatus } from '../model/basics';
import type { ListTask } from '../model/documents';
import { boxAt, field, type Line, listItem, plain, unwrap, withoutEmoji } from './markdown';
import type { OutlineNode } from './outline';
import { column, tables } from './tables';
import { splitTags } from './taskTags';
import { signStatus, statusOf } from './words';

export type FoundTask = Omit<ListTask, 'path' | 'group' | 'text'>;

const TASK_ID = /^((?:[A-Z]{1,6}-?)\d+(?:[.-]\d+)*[a-z]?|\d+(?:\.\d+)+)(?:\s*[:：—–]|\s+-\s|\.?\s)\s*/;
const STATUS_FIELD = /^(status|state|estado|statut|durum|状态)$/;
const LEGEND = /legend|^(status )?key\b|leyenda|légende|图例|状态说明/i;

export function isPlaceholder(text: string): boolean {
  return /^tasks not yet generated/i.test(plain(text));
}

export function checkboxTasks({ lines, title }: OutlineNode): FoundTask[] {
  const tasks: FoundTask[] = [];
  const indents: number[] = [];
  for (const [index, line] of lines.entries()) {
    const item = listItem(line);
    if (!item?.box || isPlaceholder(item.text)) continue;
    while (indents.length && item.indent <= (indents.at(-1) ?? 0) + 1) indents.pop();
    const { status, ...span } = item.box;
    const { text, last } = unwrap(lines, index, item.text);
    const notes = notesAfter(lines, last, item.indent);
    const task = found(text, status, line.number, notes.at(-1)?.number ?? lines[last]?.number ?? line.number);
    const verify = task.tags.verify ?? stated(notes, /^(verify|check)$/)?.value ?? null;
    tasks.push({
      ...task,
      tags: { ...task.tags, verify },
      depth: indents.length,
      mark: { ...span, style: 'box' },
    });
    indents.push(item.indent);
  }
  return withoutLegend(tasks, LEGEND.test(title));
}

export function rowTasks({ lines, title }: OutlineNode): FoundTask[] {
  const tasks = tables(lines).flatMap((table) => {
    const status = column(table, STATUS_FIELD, /status|^done|^✅$/);
    const id = column(table, /^(#|no\.?|(task )?id)$/);
    const titled = column(table, /^(task|title|name|item|feature|tarea|任务|görev)s?( name)?$/, /descri/);
    const name = titled >= 0 ? titled : table.headers.findIndex((_, at) => at !== status && at !== id);
    return table.rows.flatMap((row): FoundTask[] => {
      const cell = row[status];
      const state = cell && (statusOf(cell.text) ?? (titled >= 0 ? 'todo' : null));
      if (!cell || !state || !row[name]?.text) return [];
      const task = found(row[name].text, state, cell.line, cell.line);
      const mark = { line: cell.line, column: cell.column, length: cell.length, style: 'word' as const };
      return [{ ...task, id: plain(row[id]?.text ?? '') || task.id, mark }];
    });
  });
  return LEGEND.test(title) ? [] : tasks;
}

export function boxedHeadingTask({ heading, endLine }: OutlineNode): FoundTask | null {
  const { text, box } = heading
    ? boxAt(heading, /^[\s#]*/.exec(heading.text)?.[0].length ?? 0)
    : { text: '', box: null };
  if (!box) return null;
  const { status, ...span } = box;
  return { ...found(text, status, span.line, endLine), mark: { ...span, style: 'box' } };
}

/** A heading is a task where a `Status:` line follows it, or where it has both an id and a status sign. */
export function statusHeadingTask(node: OutlineNode): FoundTask | null {
  if (!node.heading) return null;
  const line = statusLine(node.lines);
  const status = line?.status ?? signStatus(node.title);
  const task = status && found(withoutEmoji(node.title), status, node.heading.number, node.endLine);
  if (!task || !(line ?? task.id)) return null;
  return { ...task, mark: line ? { ...line.span, style: 'word' } : null };
}

export function statusLine(lines: Line[]) {
  const { line, value = '' } = stated(lines, STATUS_FIELD) ?? {};
  const status = statusOf(value);
  if (!line || !status) return null;
  return { status, span: { line: line.number, column: line.text.lastIndexOf(value), length: value.length } };
}

function stated(lines: Line[], name: RegExp): { line: Line; value: string } | undefined {
  const line = lines.find(({ text }) => name.test(field(text)?.name ?? ''));
  return line && { line, value: field(line.text)?.value ?? '' };
}

function found(text: string, status: TaskStatus, line: number, endLine: number): FoundTask {
  const { words, tags } = splitTags(text);
  const name = plain(words);
  return {
    id: TASK_ID.exec(name)?.[1] ?? null,
    name,
    status,
    line,
    endLine,
    tags,
    mark: null,
    depth: 0,
    dependsOn: [],
  };
}

/** The indented lines under a task, up to the next task. */
function notesAfter(lines: Line[], index: number, indent: number): Line[] {
  const notes: Line[] = [];
  for (let at = index + 1, line = lines[at]; line && !listItem(line)?.box; line = lines[++at]) {
    if (!line.text.trim()) continue;
    if (line.text.search(/\S/) <= indent) break;
    notes.push(line);
  }
  return notes;
}

/** A legend is a run of boxes that each merely name their own status. */
function withoutLegend(tasks: FoundTask[], underLegendHeading: boolean): FoundTask[] {
  const namesItself = (task: FoundTask | undefined) =>
    task !== undefined &&
    statusOf(task.name) === task.status &&
    (underLegendHeading || task.name.split(' ').length <= 2);
  const differs = (a: FoundTask, b: FoundTask | undefined) => namesItself(b) && a.status !== b?.status;
  return tasks.filter(
    (task, at) =>
      !(
        namesItself(task) &&
        (underLegendHeading || differs(task, tasks[at - 1]) || differs(task, tasks[at + 1]))
      ),
  );
}
