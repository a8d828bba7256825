import { GsdError } from '../errors';
import type { TaskProof } from '../journal/runs';
import { unique } from '../lists';
import type { Place, Progress } from './basics';
import type { ListTask, PlanTask, Task } from './documents';
import { baseName, isBacklog, slug, unpadded } from './ids';
import type { Phase, Plan, Project } from './project';

export function livePhases(project: Project): Phase[] {
  return project.phases.filter((phase) => !phase.archived);
}

/** Finds a phase by id or by folder name. Among namesakes, a live and unfinished one wins. */
export function findPhase(project: Project, wanted: string): Phase | undefined {
  const id = unpadded(wanted.trim());
  const rank = (phase: Phase) =>
    8 * Number(phase.archived) +
    4 * Number(phase.shipped) +
    2 * Number(phase.closed) +
    Number(!phase.plans.length);
  return project.phases
    .filter((phase) => phase.id === id || phase.key === wanted || baseName(phase.key) === wanted)
    .sort((a, b) => rank(a) - rank(b))[0];
}

export function phaseNotFound(wanted: string, projects: readonly Project[]): GsdError {
  const known = unique(projects.flatMap((project) => project.phases.map((phase) => phase.id)));
  const hint = known.length ? `Known phases: ${known.join(', ')}.` : 'This project has no phases yet.';
  return new GsdError('phase_not_found', `There is no phase ${wanted}. ${hint}`);
}

export function requirePhase(project: Project, wanted: string): Phase {
  const phase = findPhase(project, wanted);
  if (!phase) throw phaseNotFound(wanted, [project]);
  return phase;
}

export type TaskEntry =
  { phase: Phase; plan: Plan; task: PlanTask } | { phase: Phase; plan: null; task: ListTask };

export function taskEntries(phases: readonly Phase[]): TaskEntry[] {
  return phases.flatMap((phase) => [
    ...phase.plans.flatMap((plan) => plan.tasks.map((task) => ({ phase, plan, task }))),
    ...phase.tasks.map((task) => ({ phase, plan: null, task })),
  ]);
}

export function findTask(project: Project, { path, line }: Place): TaskEntry | undefined {
  return taskEntries(project.phases).find(({ task }) => task.path === path && task.line === line);
}

/** Only the place of something that has one. */
export function placeOf({ path, line }: Place): Place {
  return { path, line };
}

/** `TASKS.md:12`, the form in which commands name a task. */
export function placeText({ path, line }: Place): string {
  return `${path}:${line}`;
}

export function parsePlace(text: string): Place {
  const [, path, line] = /^(.+):(\d+)$/.exec(text) ?? [];
  if (!path)
    throw new GsdError('usage', `"${text}" does not name a task. Write FILE:LINE, such as TASKS.md:12.`);
  return { path: path.replaceAll('\\', '/').replace(/^\.\//, ''), line: Number(line) };
}

export function isOpen(task: { status: string }): boolean {
  return task.status === 'todo' || task.status === 'active';
}

/** Counts plans, or tasks where there are none. What was superseded or skipped leaves both figures. */
export function phaseProgress({ plans, tasks, status }: Phase): Progress {
  // In a phase that is done, a plan without a summary is not work that is left.
  const counted = status === 'done' ? plans.filter((plan) => plan.status === 'executed') : plans;
  const statuses = [...counted, ...tasks].map((item) => item.status);
  return {
    done: statuses.filter((status) => status === 'executed' || status === 'done').length,
    total: statuses.filter((status) => status !== 'superseded' && status !== 'skipped').length,
  };
}

export function countsTowardProgress(phase: Phase): boolean {
  return !phase.archived && (phase.section !== null || !isBacklog(phase.id));
}

export function projectProgress(project: Project): Progress {
  return project.phases
    .filter(countsTowardProgress)
    .map(phaseProgress)
    .reduce((sum, { done, total }) => ({ done: sum.done + done, total: sum.total + total }), {
      done: 0,
      total: 0,
    });
}

export function isCheckpoint(task: Task & { type?: string }): boolean {
  return task.type?.startsWith('checkpoint') ?? false;
}

/** How a task of a plan was shown to be done, where the plan's summary says. */
export function proofIn({ summary }: Plan, task: Pick<Task, 'name'>): TaskProof | null {
  const proof = summary?.value.proofs.find((one) => one.task === task.name);
  return proof ? { result: proof.result, detail: proof.detail } : null;
}

/** The scope of the commits of sections that have no number. */
export const SHARED_SCOPE = 'tasks';

/** For a phase of a task list: the `phase-2` of `feat(phase-2): …`. */
export function commitScopeOf({ id, section }: Phase): string {
  if (section?.commitScope) return section.commitScope;
  return /^\d/.test(id) ? `phase-${id}` : SHARED_SCOPE;
}

/** Where a phase of a task list has its review. */
export function listPhaseFolder(phasesPath: string, { key }: Pick<Phase, 'key'>): string {
  return `${phasesPath}/${slug(key, 120)}`;
}
