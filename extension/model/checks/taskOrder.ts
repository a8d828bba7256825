/** The checks of a list whose tasks have an order: a task graph, or another tool's feature. */
import { groupBy } from '../lists';
import type { ListTask } from '../planning/documents';
import { isOpen } from '../planning/lookup';
import type { Phase } from '../planning/project';
import { isCited } from '../progress/taskCoverage';
import { idOf, schedule, taskConflicts } from '../progress/waves';
import { type Diagnostic, diagnostic } from './diagnostic';
import { cycleMessage } from './graph';

/** Nothing is said about tasks that are finished. */
export function checkTaskOrder(phase: Phase): Diagnostic[] {
  if (phase.closed) return [];
  const pending = phase.tasks.filter((task) => isOpen(task) || task.status === 'blocked');
  const byId = groupBy(phase.tasks, idOf);
  const placeOfId = (id = '') => byId.get(id)?.[0] ?? phase;
  const { cycles } = schedule(pending.map((task) => ({ ...task, id: idOf(task) })));
  const repeated = [...byId].filter(
    ([, tasks]) => tasks.length > 1 && tasks.some((task) => pending.includes(task)),
  );
  return [
    ...cycles.map((ids) => diagnostic('error', 'dependency-cycle', placeOfId(ids[0]), cycleMessage(ids))),
    ...pending.flatMap((task) =>
      task.dependsOn
        .filter((id) => !byId.has(id))
        .map((id) =>
          diagnostic(
            'error',
            'dependency-unknown',
            task,
            `Task ${idOf(task)} depends on "${id}", which is no task.`,
          ),
        ),
    ),
    ...repeated.flatMap(([id, [, ...later]]) =>
      later.map((task) => diagnostic('error', 'task-duplicate', task, `Another task has the id "${id}".`)),
    ),
    ...pending.flatMap((task) => unknownRequirements(task, phase)),
    ...taskConflicts(phase).map(({ file, plans }) => {
      const message = `${plans.join(' and ')} are marked as parallel, and each name ${file}. They will take turns.`;
      return diagnostic('warning', 'file-conflict', placeOfId(plans.at(-1)), message);
    }),
  ];
}

/** Where no requirement could be read, none is missed. */
function unknownRequirements(task: ListTask, { section }: Phase): Diagnostic[] {
  const requirements = section?.requirements ?? [];
  const [first] = requirements;
  if (!first) return [];
  return (task.cites ?? [])
    .filter((cited) => !requirements.some(({ id }) => isCited(id, cited)))
    .map((cited) =>
      diagnostic(
        'warning',
        'requirement-unknown',
        task,
        `Task ${idOf(task)} cites ${cited}, which ${first.path} does not define.`,
      ),
    );
}
