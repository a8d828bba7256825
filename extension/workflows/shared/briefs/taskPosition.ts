import { field, listItem, plain, proseLines } from '../../../formats/text/markdown';
import { ancestors, outline } from '../../../formats/text/outline';
import type { ListTask } from '../../../model/planning/documents';
import type { Phase } from '../../../model/planning/project';

/**
 * Where a task stands in its list: its headings, what the nearest one says before its tasks, and the tasks
 * that it is a part of. "Add tests" means little without them.
 */
export function taskPosition(list: string, phase: Phase, task: ListTask): string {
  const nodes = outline(proseLines(list));
  const nearest = nodes.findLast(({ heading }) => (heading?.number ?? 0) < task.line) ?? null;
  const headings = ancestors(nearest)
    .flatMap(({ heading }) => (heading ? plain(heading.text.replace(/^\s*#+/, '')) : []))
    .toReversed();

  const isInTask = (number: number) =>
    phase.tasks.some(({ line, endLine }) => number >= line && number <= endLine);
  const remarks = (nearest?.lines ?? []).filter((line) => {
    const isKnown = ['goal', 'status'].includes(field(line.text)?.name ?? '');
    const isLayout = !line.text.trim() || line.text.trimStart().startsWith('|') || listItem(line)?.box;
    return line.number < task.line && !isKnown && !isLayout && !isInTask(line.number);
  });
  return [
    headings.join(' > '),
    ...parentsOf(task, phase.tasks).map(({ name }) => `Part of: ${name}`),
    ...remarks.map(({ text }) => text),
  ]
    .join('\n')
    .trim();
}

/** Outermost first. */
function parentsOf(task: ListTask, tasks: readonly ListTask[]): ListTask[] {
  const parent = tasks.findLast(({ line, depth }) => line < task.line && depth < task.depth);
  return parent ? [...parentsOf(parent, tasks), parent] : [];
}
