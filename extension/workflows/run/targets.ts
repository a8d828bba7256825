import { GsdError } from '../../model/errors';
import type { ListTask } from '../../model/planning/documents';
import {
  findPhase,
  findTask,
  isCheckpoint,
  isOpen,
  parsePlace,
  phaseNotFound,
  placeText,
  type TaskEntry,
} from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { currentPhase } from '../../model/progress/next';
import { domainOf, readyTasks } from '../../model/progress/readiness';
import { refusal } from '../shared/preconditions';

/** The tasks that `/run` was asked for, in the order in which they are to run. */
export function targetTasks(project: Project, target: string | undefined): TaskEntry[] {
  if (target && /.:\d+$/.test(target)) {
    const entry = findTask(project, parsePlace(target));
    if (!entry) throw new GsdError('task_not_found', `There is no task at ${target}.`);
    return [runnable(entry)];
  }
  if (project.kind === 'planning')
    throw refusal('Name a task as FILE:LINE, or use execute for a whole phase.');
  const named = project.phases.flatMap((phase) =>
    phase.tasks.filter(({ id }) => id === target).map((task) => ({ phase, plan: null, task })),
  );
  const phase = target === undefined ? currentPhase(project) : findPhase(project, target);
  if (!phase && named[0]) return [runnable(named[0])];
  if (!phase) throw target === undefined ? refusal('No task is open.') : phaseNotFound(target, [project]);
  const tasks = inOrder(phase).slice(0, target === undefined ? 1 : undefined);
  if (tasks.length === 0) throw refusal(`${phase.title} has no task that can run now.`);
  return tasks.map((task) => ({ phase, plan: null, task }));
}

export function runnable(entry: TaskEntry): TaskEntry {
  const { task, phase, plan } = entry;
  if (!isOpen(task)) throw refusal(`${placeText(task)} is ${task.status}. Reopen it to run it.`);
  if (isCheckpoint(task)) throw refusal(`${placeText(task)} is a checkpoint, which is for a person.`);
  if (!task.mark)
    throw refusal(
      `${placeText(task)} has no box or status to record its result in. Execute its plan instead.`,
    );
  const awaited = plan
    ? []
    : task.dependsOn.filter(
        (id) => !phase.tasks.some((other) => other.id === id && ['done', 'skipped'].includes(other.status)),
      );
  if (awaited.length)
    throw refusal(
      `"${task.name}" waits for ${awaited.map((id) => `task ${id}`).join(', ')}. Run that first.`,
    );
  return entry;
}

/** Design before features, and each task after those it depends on. No feature task runs past a blocked design task. */
function inOrder(phase: Phase): ListTask[] {
  const order: ListTask[] = [];
  const designBlocked = phase.tasks.some((task) => task.status === 'blocked' && domainOf(task) === 'design');
  for (;;) {
    const tasks = phase.tasks.map((task) =>
      order.includes(task) ? { ...task, status: 'done' as const } : task,
    );
    const [next] = readyTasks({ ...phase, tasks });
    if (!next || (designBlocked && domainOf(next) !== 'design')) return order;
    order.push(next);
  }
}
