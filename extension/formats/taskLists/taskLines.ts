/** The forms that one task takes in a task list: a checkbox, a table row, or a heading with a status. */
import { either } from '../../model/patterns';
import type { TaskStatus } from '../../model/planning/basics';
import type { ListTask } from '../../model/planning/documents';
import { boxAt, field, type Line, listItem, plain, unwrap, withoutEmoji } from '../text/markdown';
import { ancestors, type OutlineNode } from '../text/outline';
import { signStatus, taskStatusOf } from '../text/statusWords';
import { alignedRow, column, tables } from '../text/tables';
import { namesAcceptance } from './acceptance';
import { splitTags } from './taskTags';

export type FoundTask = Omit<ListTask, 'path' | 'group' | 'text'>;

// T001   AUTH-1.2   3.1
const ID = String.raw`(?:[A-Z]{1,6}-?)\d+(?:[.-]\d+)*[a-z]?|\d+(?:\.\d+)+`;
// The start of "T1: Draw it", "T1 - Draw it" or "3.1. Draw it"
const TASK_ID = new RegExp(String.raw`^(${ID})(?:\s*[:：—–]|\s+-\s|\.?\s)\s*`);
const STATUS_FIELD = /^(status|state|estado|statut|durum|状态|状態|ステータス|상태|статус)$/;
const CHECK_FIELD = /^(verify|check)$/;
const TASK_COLUMN = /^(task|title|name|item|feature|tarea|任务|görev|タスク|задача)s?( name)?$/;
// "Definition of Done", "DoD", and the same in Spanish, Chinese and Japanese
const DEFINITION_OF_DONE = either(
  [/definition of (done|ready)|^\W*dod\b/, /definición de (hecho|terminado)|完成(定义|标准)|完了の定義/],
  'i',
);
const LEGEND = /legend|^(status )?key\b|leyenda|légende|图例|状态说明/i;

export function isPlaceholder(text: string): boolean {
  return /^tasks not yet generated/i.test(plain(text));
}

export function checkboxTasks(node: OutlineNode): FoundTask[] {
  const { tasks, legend } = everyCheckbox(node);
  return withoutLegend(tasks, legend, node.lines);
}

/** `legend` are those that stand under a heading or a label which calls them one. */
export function everyCheckbox(node: OutlineNode): { tasks: FoundTask[]; legend: Set<FoundTask> } {
  const { lines, title } = node;
  const tasks: FoundTask[] = [];
  const indents: number[] = [];
  // A line such as "**Legend:**" heads the boxes below it, as a heading does.
  let label = '';
  const legend = new Set<FoundTask>();
  const isUnderAcceptance = namesAcceptance(plain(title));
  for (const [index, line] of lines.entries()) {
    const item = listItem(line);
    if (!item && /^\S/.test(line.text)) label = isLabel(line.text) ? plain(line.text) : '';
    if (!item?.box || isPlaceholder(item.text)) continue;
    while (indents.length && item.indent <= (indents.at(-1) ?? 0) + 1) indents.pop();
    const { status, ...span } = item.box;
    const { text, last } = wordsOfTask(lines, index, item.text);
    const notes = notesAfter(lines, last, item.indent);
    const read = found(text, status, line.number, notes.at(-1)?.number ?? lines[last]?.number ?? line.number);
    const task: FoundTask = {
      ...withCheck(read, notes),
      depth: indents.length,
      mark: { ...span, style: 'box' },
      isCriterion: statesCriteria(node) || DEFINITION_OF_DONE.test(label),
      // A box under "Acceptance criteria" is its own acceptance line.
      ...((isUnderAcceptance || namesAcceptance(label)) && { acceptance: text }),
    };
    tasks.push(task);
    if (LEGEND.test(title) || LEGEND.test(label)) legend.add(task);
    indents.push(item.indent);
  }
  return { tasks, legend };
}

const isLabel = (line: string) => /^\*\*[^*]+\*\*:?\s*$|:\s*$/.test(line);

const statesCriteria = (node: OutlineNode) =>
  ancestors(node).some(({ title }) => DEFINITION_OF_DONE.test(title));

/** The lines that wrap a task's words end where its check begins. */
function wordsOfTask(lines: Line[], index: number, first: string): { text: string; last: number } {
  const { last } = unwrap(lines, index, first);
  const wrapped = lines.slice(index + 1, last + 1);
  const check = wrapped
    .map(({ text }) => field(text)?.name ?? '')
    .findIndex((name) => CHECK_FIELD.test(name) || namesAcceptance(name));
  const own = check < 0 ? wrapped : wrapped.slice(0, check);
  return { text: [first, ...own.map(({ text }) => text.trim())].join(' ').trim(), last: index + own.length };
}

export function rowTasks(node: OutlineNode): FoundTask[] {
  const tasks = tables(node.lines).flatMap((table) => {
    const status = column(table, STATUS_FIELD, /status|^done|^✅$/);
    const id = column(table, /^(#|no\.?|(task )?id)$/);
    const accepted = table.headers.findIndex((header) => CHECK_FIELD.test(header) || namesAcceptance(header));
    const titled = column(table, TASK_COLUMN, /descri/);
    const name = titled >= 0 ? titled : table.headers.findIndex((_, at) => at !== status && at !== id);
    return table.rows.flatMap((written): FoundTask[] => {
      const aligned = alignedRow(table, written, status);
      const row = aligned ?? written;
      const cell = row[status];
      const state = cell ? (taskStatusOf(cell.text) ?? (titled >= 0 ? 'todo' : null)) : undefined;
      if (!cell || !state || !row[name]?.text) return [];
      const task = found(row[name].text, state, cell.line, cell.line);
      // Where it is not clear which cell is the status, none is written to.
      const mark = aligned
        ? {
            line: cell.line,
            column: cell.column,
            length: cell.length,
            style: 'word' as const,
          }
        : null;
      const acceptance = row[accepted]?.text;
      return [
        {
          ...task,
          id: plain(row[id]?.text ?? '') || task.id,
          mark,
          isCriterion: statesCriteria(node),
          ...(acceptance && { acceptance }),
        },
      ];
    });
  });
  return LEGEND.test(node.title) ? [] : tasks;
}

export function boxedHeadingTask({ heading, lines, endLine }: OutlineNode): FoundTask | null {
  const { text, box } = heading
    ? boxAt(heading, /^[\s#]*/.exec(heading.text)?.[0].length ?? 0)
    : { text: '', box: null };
  if (!box) return null;
  const { status, ...span } = box;
  return { ...withCheck(found(text, status, span.line, endLine), lines), mark: { ...span, style: 'box' } };
}

/** A heading is a task where a `Status:` line follows it, or where it has both an id and a status sign. */
export function statusHeadingTask(node: OutlineNode): FoundTask | null {
  if (!node.heading) return null;
  const line = statusLine(node.lines);
  const status = line?.status ?? signStatus(node.title);
  const task = status
    ? found(withoutEmoji(node.title), status, node.heading.number, node.endLine)
    : undefined;
  if (!task || !(line ?? task.id)) return null;
  return { ...withCheck(task, node.lines), mark: line ? { ...line.span, style: 'word' } : null };
}

export function statusLine(lines: Line[]) {
  const { line, value = '' } = stated(lines, STATUS_FIELD) ?? {};
  const status = taskStatusOf(value);
  if (!line || !status) return null;
  return { status, span: { line: line.number, column: line.text.lastIndexOf(value), length: value.length } };
}

function stated(lines: Line[], name: RegExp): { line: Line; value: string } | undefined {
  const line = lines.find(({ text }) => name.test(field(text)?.name ?? ''));
  return line ? { line, value: field(line.text)?.value ?? '' } : undefined;
}

/** A `Verify:` line among a task's notes counts where it has no such tag. */
function withCheck(task: FoundTask, notes: Line[]): FoundTask {
  const verify = task.tags.verify ?? stated(notes, CHECK_FIELD)?.value ?? null;
  return { ...task, tags: { ...task.tags, verify } };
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
    isCriterion: false,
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

/**
 * A legend is a run of boxes, each with another mark, that say what their marks mean. Where nothing calls it a
 * legend, two of them must merely name their own status.
 */
function withoutLegend(tasks: FoundTask[], labelled: ReadonlySet<FoundTask>, lines: Line[]): FoundTask[] {
  const firstLine = lines[0]?.number ?? 1;
  const markOf = ({ mark }: FoundTask) =>
    mark && lines[mark.line - firstLine]?.text.charAt(mark.column).toLowerCase();
  const namesItself = (task: FoundTask) => taskStatusOf(task.name) === task.status;
  const isBare = (task: FoundTask) => namesItself(task) && task.name.split(' ').length <= 2;

  const runs: FoundTask[][] = [];
  for (const task of tasks) {
    const run = runs.at(-1);
    const goesOn = run?.at(-1)?.endLine === task.line - 1 && !run.some((one) => markOf(one) === markOf(task));
    if (goesOn) run.push(task);
    else runs.push([task]);
  }
  return runs.flatMap((run) => {
    const hasLabel = run.some((task) => labelled.has(task) && namesItself(task));
    const isLegend = hasLabel || (run.some(isBare) && run.filter(namesItself).length > 1);
    // Without a label, a plain open or ticked box that says something else may be the first real task.
    const isTask = (task: FoundTask) =>
      !hasLabel && !namesItself(task) && [' ', 'x'].includes(markOf(task) ?? '');
    return isLegend ? run.filter(isTask) : run;
  });
}
