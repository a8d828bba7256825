import { subtasksOf } from '../../formats/taskLists/tools/boxes';
import { GsdError } from '../../model/errors';
import { unique } from '../../model/lists';
import type { ListTask } from '../../model/planning/documents';
import {
  findPhase,
  findTask,
  isCheckpoint,
  isOpen,
  parsePlace,
  phaseNotFound,
  placeText,
  taskEntries,
  type TaskEntry,
} from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { currentPhase } from '../../model/progress/next';
import { domainOf, readyTasks, settledIds } from '../../model/progress/readiness';
import { idOf, waveNumbers } from '../../model/progress/waves';
import { refusal } from '../shared/preconditions';

export interface RunRequest {
  /** FILE:LINE, a phase, or a task's id. */
  target?: string;
  /** Within a phase: a task's id, or a group's number or name. */
  part?: string;
  withOptional?: boolean;
}

/** The tasks that `/run` was asked for, in the order in which they are to run. */
export function targetTasks(
  project: Project,
  { target, part, withOptional = false }: RunRequest,
): TaskEntry[] {
  if (target && /.:\d+$/.test(target)) {
    const entry = findTask(project, parsePlace(target));
    if (!entry) throw new GsdError('task_not_found', `There is no task at ${target}.`);
    return withParts(entry, withOptional);
  }
  if (project.kind === 'planning')
    throw refusal('Name a task as FILE:LINE, or use execute for a whole phase.');
  const phase = target === undefined ? currentPhase(project) : findPhase(project, target);
  if (!phase && target !== undefined) return withParts(taskWithId(project, target), withOptional);
  if (!phase) throw refusal('No task is open.');

  const named = part === undefined ? undefined : phase.tasks.find(({ id }) => id === part.replace(/\.$/, ''));
  if (named) return withParts({ phase, plan: null, task: named }, withOptional);
  const all = inOrder(phase, part === undefined ? phase.tasks : groupNamed(phase, part), withOptional);
  return target === undefined ? all.slice(0, 1) : all;
}

/** Each feature counts its tasks afresh, so an id may be open in several. */
function taskWithId(project: Project, id: string): TaskEntry {
  const named = taskEntries(project.phases).filter(({ plan, task }) => !plan && task.id === id);
  const [open, another] = named.filter(({ task }) => isOpen(task));
  if (open && another && open.task.path !== another.task.path)
    throw new GsdError(
      'usage',
      `Several phases have a task ${id}. Name one, as in: run ${open.phase.id} ${id}`,
    );
  const entry = open ?? named[0];
  if (!entry) throw phaseNotFound(id, [project]);
  return entry;
}

/** `3` is "Phase 3: Search" or "3. Search", and so is `search`. */
function groupNamed({ tasks, title }: Phase, wanted: string): ListTask[] {
  const groups = unique(tasks.flatMap(({ group }) => group ?? []));
  const found =
    groups.find((group) => group === wanted || /\d+(\.\d+)*/.exec(group)?.[0] === wanted) ??
    groups.find((group) => /\D/.test(wanted) && group.toLowerCase().includes(wanted.toLowerCase()));
  if (found !== undefined) return tasks.filter(({ group }) => group === found);
  const known = groups.length ? ` Its groups are: ${groups.join('; ')}.` : '';
  throw new GsdError('task_not_found', `${title} has no task or group "${wanted}".${known}`);
}

/** The task, or for a group its subtasks and then itself. */
function withParts(entry: TaskEntry, withOptional: boolean): TaskEntry[] {
  if (entry.plan || !entry.task.isGroup || !isOpen(entry.task)) return [runnable(entry)];
  const { phase, task } = entry;
  return inOrder(
    phase,
    [task, ...subtasksOf(phase.tasks, phase.tasks.indexOf(task))],
    withOptional || task.isOptional === true,
  );
}

export function runnable(entry: TaskEntry): TaskEntry {
  const { task, phase, plan } = entry;
  if (!isOpen(task)) throw refusal(`${placeText(task)} is ${task.status}. Reopen it to run it.`);
  if (isCheckpoint(task)) throw refusal(`${placeText(task)} is a checkpoint, which is for a person.`);
  if (!task.mark)
    throw refusal(
      `${placeText(task)} has no box or status to record its result in. Execute its plan instead.`,
    );
  const settled = settledIds(phase.tasks);
  const awaited = plan ? [] : task.dependsOn.filter((id) => !settled.has(id));
  if (awaited.length)
    throw refusal(
      `"${task.name}" waits for ${awaited.map((id) => `task ${id}`).join(', ')}. Run that first.`,
    );
  return entry;
}

/** Those of `wanted` that can run. Optional tasks count only where they are asked for, or are all there is. */
function inOrder(phase: Phase, wanted: readonly ListTask[], withOptional: boolean): TaskEntry[] {
  const takesOptional =
    withOptional || (wanted !== phase.tasks && wanted.every(({ isOptional }) => isOptional));
  const chosen = wanted.filter(
    (task) => isOpen(task) && !task.isCriterion && (takesOptional || !task.isOptional),
  );
  const tasks = phase.section?.order ? byWaves(phase, chosen) : designFirst(phase, chosen);
  if (tasks.length > 0) return tasks.map((task) => ({ phase, plan: null, task }));
  const hint =
    wanted.some((task) => isOpen(task) && task.isOptional) && !takesOptional
      ? ' Add --optional for its optional ones.'
      : '';
  throw refusal(`${phase.title} has no task that can run now.${hint}`);
}

/** A group is ticked as soon as its last subtask is, before the next wave starts. */
function byWaves(phase: Phase, chosen: readonly ListTask[]): ListTask[] {
  const waves = waveNumbers(phase);
  const rank = (task: ListTask) => (waves.get(idOf(task)) ?? 1) - (task.isGroup ? 0.5 : 0);
  const settled = settledIds(phase.tasks);
  const order: ListTask[] = [];
  for (const task of chosen.toSorted((a, b) => rank(a) - rank(b))) {
    if (!task.mark || !task.dependsOn.every((id) => settled.has(id))) continue;
    order.push(task);
    settled.add(idOf(task));
  }
  return order;
}

/** Each task after its subtasks. No feature task runs past a blocked design task. */
function designFirst(phase: Phase, chosen: readonly ListTask[]): ListTask[] {
  const order: ListTask[] = [];
  const designBlocked = phase.tasks.some((task) => task.status === 'blocked' && domainOf(task) === 'design');
  for (;;) {
    const tasks = phase.tasks.map((task) =>
      order.includes(task) ? { ...task, status: 'done' as const } : task,
    );
    const next = readyTasks({ ...phase, tasks }).find((task) => chosen.includes(task));
    if (!next || (designBlocked && domainOf(next) !== 'design')) return order;
    order.push(next);
  }
}
