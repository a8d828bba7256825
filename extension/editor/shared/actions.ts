/** Which button belongs to what. A workflow that the catalog lacks is never offered. */
import type { Finding } from '../../model/planning/basics';
import type { DebugSession, Task, Todo } from '../../model/planning/documents';
import { baseName } from '../../model/planning/ids';
import { isCheckpoint, isOpen, placeText } from '../../model/planning/lookup';
import type { Phase, Plan, Project } from '../../model/planning/project';
import { openMilestone } from '../../model/progress/milestoneState';
import { currentPhase, phaseStep, type Step } from '../../model/progress/next';
import { hasRun } from '../../model/progress/phaseStatus';
import { isPlanReady } from '../../model/progress/readiness';
import type { Action } from '../../protocol';
import { findWorkflow } from '../../workflows/catalog';
import { slugOf } from '../../workflows/debug/session';
import { phaseArgument } from '../../workflows/shared/preconditions';

export function offer(label: string, workflow: string | null, ...args: string[]): Action | null {
  return workflow && findWorkflow(workflow) ? { label, workflow, args } : null;
}

export function stepAction({ verb, workflow, args }: Step): Action | null {
  return offer(verb, workflow, ...args);
}

export function phaseAction(phase: Phase, project: Project): Action | null {
  return phase.closed || project.kind === 'notes' ? null : stepAction(phaseStep(phase, project));
}

export function runAllAction({ tasks, key, archived }: Phase): Action | null {
  const open = tasks.filter((task) => isOpen(task) && task.mark && !task.isOptional);
  return open.length > 1 && !archived ? offer('Run all', 'run', key) : null;
}

export function planAction(plan: Plan, phase: Phase, project: Project): Action | null {
  const ready = !phase.closed && isPlanReady(plan, phase, project);
  return ready ? offer('Execute', 'execute', phaseArgument(phase, project), '--plan', plan.id) : null;
}

export function taskAction(task: Task): Action | null {
  return isOpen(task) && task.mark && !isCheckpoint(task) ? offer('Run', 'run', placeText(task)) : null;
}

/** A checkpoint is passed in a run, and not by a tick. */
export function isTickable(task: Task): boolean {
  return task.mark !== null && !isCheckpoint(task);
}

/** For a planning folder with nothing to read. */
export function idleAction(project: Project): Action | null {
  if (project.kind !== 'planning' || currentPhase(project)) return null;
  const started = project.files.some(({ path }) => path === project.place.path);
  return started ? offer('Add Phase', 'add-phase') : offer('New Project', 'new');
}

/** What can be done with the project as a whole, besides its next step. */
export function projectActions(project: Project): Action[] {
  if (project.kind !== 'planning') return [];
  const phases = openMilestone(project)?.phases ?? [];
  const forMilestone = [
    phases.some(({ closed }) => !closed) ? offer('Run Unattended', 'auto') : null,
    offer('Add Phase', 'add-phase'),
    phases.some(hasRun) ? offer('Audit Milestone', 'audit-milestone') : null,
    phases.some(hasRun) ? offer('Complete Milestone', 'complete-milestone') : null,
    phases.length > 1 ? offer('Remove Phase', 'remove-phase') : null,
  ];
  const actions = [
    offer('Quick Task', 'quick'),
    offer('Add Todo', 'todo'),
    offer('Map Codebase', 'map'),
    ...(phases.length > 0 ? forMilestone : [offer('New Milestone', 'new-milestone')]),
  ];
  return actions.filter((action) => action !== null);
}

export function todoActions({ path }: Todo): { doNow: Action; close: Action } {
  return {
    doNow: { label: 'Do Now', workflow: 'quick', args: ['--todo', baseName(path)] },
    close: { label: 'Close', workflow: 'todo', args: ['--close', baseName(path)] },
  };
}

export function findingActions({ id, status }: Finding, phase: Phase, project: Project): Action[] {
  if (phase.archived || status === 'fixed' || status === 'skipped') return [];
  const args = [phaseArgument(phase, project), id];
  return [
    { label: 'Fix', workflow: 'fix', args },
    { label: 'Dismiss', workflow: 'dismiss', args },
  ];
}

/** For a phase that has run: `review` or `validate`. */
export function afterAction(label: string, workflow: string, phase: Phase, project: Project): Action | null {
  const hasWork =
    phase.plans.some(({ status }) => status === 'executed') ||
    phase.tasks.some(({ status, mark }) => mark && status === 'done');
  return !phase.archived && hasWork ? offer(label, workflow, phaseArgument(phase, project)) : null;
}

export function sessionAction(session: DebugSession): Action | null {
  return session.resolved ? null : offer('Continue', 'debug', 'continue', slugOf(session));
}
