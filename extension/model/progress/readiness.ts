import type { ListTask } from '../planning/documents';
import { findPhase, isOpen } from '../planning/lookup';
import type { Phase, Plan, Project } from '../planning/project';
import { hasRun } from './phaseStatus';
import { idOf } from './waves';

export function isFinished(plan: Plan): boolean {
  return plan.status === 'executed' || plan.status === 'superseded';
}

/**
 * The plans of its own phase that must finish before this one starts: its dependencies, and all earlier
 * waves where it declares a later wave than those imply.
 */
export function predecessors(plan: Plan, phase: Phase): Plan[] {
  const named = phase.plans.filter((other) => plan.dependsOn.includes(other.id));
  const implied = Math.max(1, ...named.map((other) => other.wave + 1));
  const heldBy = (other: Plan) =>
    plan.wave > implied ? other.wave < plan.wave : other.wave === 0 && plan.wave > 0;
  return phase.plans.filter((other) => named.includes(other) || heldBy(other));
}

/** What a plan waits for outside its phase, by name. */
export function outsideBlockers(plan: Plan, phase: Phase, project: Project): string[] {
  const foreign = plan.dependsOn.filter((id) => !phase.plans.some((own) => own.id === id));
  const unfinished = (id: string) =>
    project.phases.some((other) => !other.closed && other.plans.some((p) => p.id === id && !isFinished(p)));
  const phases = plan.dependsOnPhases.filter((id) => {
    const other = findPhase(project, id);
    return other && !other.closed && !(hasRun(other) && other.plans.every(isFinished));
  });
  return [...foreign.filter(unfinished), ...phases.map((id) => `phase ${id}`), ...plan.unknownDependencies];
}

export function isPlanReady(plan: Plan, phase: Phase, project: Project): boolean {
  return (
    plan.status === 'planned' &&
    predecessors(plan, phase).every(isFinished) &&
    outsideBlockers(plan, phase, project).length === 0
  );
}

/** The ids that keep no task waiting. */
export function settledIds(tasks: readonly ListTask[]): Set<string> {
  return new Set(tasks.filter(({ status }) => status === 'done' || status === 'skipped').map(idOf));
}

/** The open tasks of a list that wait for no other, design tasks first. Optional ones are left out. */
export function readyTasks({ tasks, section }: Phase): ListTask[] {
  const settled = settledIds(tasks);
  if (section?.order) {
    const free = tasks.filter(
      (task) =>
        isOpen(task) &&
        !task.isOptional &&
        !task.isCriterion &&
        task.dependsOn.every((id) => settled.has(id)),
    );
    const firstWave = free.reduce((first, { wave = Infinity }) => Math.min(first, wave), Infinity);
    return free.filter(({ wave }) => wave === undefined || wave === firstWave);
  }
  const hasOpenChild = (task: ListTask, index: number) => {
    for (let at = index + 1, child = tasks[at]; child && child.depth > task.depth; child = tasks[++at]) {
      if (isOpen(child)) return true;
    }
    return false;
  };
  return tasks
    .filter(
      (task, index) =>
        isOpen(task) &&
        !task.isCriterion &&
        task.dependsOn.every((id) => settled.has(id)) &&
        !hasOpenChild(task, index),
    )
    .sort((a, b) => Number(domainOf(b) === 'design') - Number(domainOf(a) === 'design'));
}

/** The domain that a tagged subsection stands for. */
export function groupDomain(group: string | null): string | null {
  return /^(design|feature) tasks?\b/i.exec(group ?? '')?.[1]?.toLowerCase() ?? null;
}

export function domainOf(task: ListTask): string | null {
  return task.tags.domain ?? groupDomain(task.group);
}
