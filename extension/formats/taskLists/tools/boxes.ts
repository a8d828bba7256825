/** The checkboxes of another tool's `tasks.md`, and the order in which they run. */
import type { ListTask } from '../../../model/planning/documents';
import { idOf } from '../../../model/progress/waves';
import { FrontMatter } from '../../text/frontMatter';
import { type Line, plain, proseLines, withoutEmoji } from '../../text/markdown';
import { ancestors, outline, type OutlineNode } from '../../text/outline';
import { everyCheckbox } from '../taskLines';

export interface Box {
  task: ListTask;
  /** What stands between its brackets. */
  mark: string;
  /** The nearest heading. */
  node: OutlineNode;
}

const taskFileLines = (text: string) => proseLines(text, new FrontMatter(text).bodyLine);

/** "Phase 3: Search" or "2. Index", but not "Tasks". */
export const isNumberedHeading = ({ level, title }: OutlineNode) => level >= 2 && /\d/.test(title);

/** `isGroup` says which headings make a group. The outermost such heading above a box is its own. */
export function boxesIn(
  text: string,
  path: string,
  isGroup: (node: OutlineNode) => boolean,
  lines: Line[] = taskFileLines(text),
): Box[] {
  const source = text.split('\n');
  return outline(lines).flatMap((node) => {
    const heading = ancestors(node).findLast(isGroup);
    const group = heading ? withoutEmoji(plain(heading.title)) : null;
    return everyCheckbox(node).tasks.map((found) => {
      const { line, endLine } = found;
      const { column = 0, length = 0 } = found.mark ?? {};
      const own = source.slice(line - 1, endLine).join('\n');
      const task = { ...found, path, group, groupLine: heading?.heading?.number, text: own };
      return { task, node, mark: own.slice(column, column + length).trim() };
    });
  });
}

/** The tasks that stand under the one at `index`. */
export function subtasksOf(tasks: readonly ListTask[], index: number): ListTask[] {
  const depth = tasks[index]?.depth ?? 0;
  let end = index + 1;
  while ((tasks[end]?.depth ?? 0) > depth) end++;
  return tasks.slice(index + 1, end);
}

/** A task that has subtasks, and no instructions of its own, is only their group. */
export function withGroups(boxes: readonly Box[]): Box[] {
  const tasks = boxes.map(({ task }) => task);
  return boxes.map((box, index) => {
    const parts = subtasksOf(tasks, index).filter(({ isOptional }) => !isOptional);
    const isGroup = parts.length > 0 && box.task.endLine === box.task.line;
    return isGroup ? { ...box, task: { ...box.task, isGroup, dependsOn: parts.map(idOf) } } : box;
  });
}

/** One wave for each task, but that parallel neighbours under one heading share theirs. */
export function inFileOrder(boxes: readonly Box[]): ListTask[] {
  let wave = 0;
  let previous: Box | undefined;
  let members = new Set<string | null>();
  return boxes.map((box) => {
    const { task, node } = box;
    const isBeside = task.isParallel && previous?.task.isParallel && previous.node === node;
    previous = task.isGroup ? undefined : box;
    if (task.isGroup) return task;
    if (!isBeside || task.dependsOn.some((id) => members.has(id))) [wave, members] = [wave + 1, new Set()];
    members.add(task.id);
    return { ...task, wave };
  });
}
