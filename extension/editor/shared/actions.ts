/** Which button belongs to what. A workflow that the catalog lacks is never offered. */
import type { Finding } from '../../model/planning/basics';
import type { DebugSession, Task } from '../../model/planning/documents';
import { isCheckpoint, isOpen, placeText } from '../../model/planning/lookup';
import type { Phase, Plan, Project } from '../../model/planning/project';
import { currentPhase, phaseStep, type Step } from '../../model/progress/next';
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

/** For a planning project in which no phase is open. */
export function idleAction(project: Project): Action | null {
  if (project.kind !== 'planning' || currentPhase(project)) return null;
  const started = project.files.some(({ path }) => path === project.place.path);
  return started || project.phases.length + project.archives.length > 0
    ? offer('Add Phase', 'add-phase')
    : offer('New Project', 'new');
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
  return !phase.archived && phase.plans.some(({ status }) => status === 'executed')
    ? offer(label, workflow, phaseArgument(phase, project))
    : null;
}

export function sessionAction(session: DebugSession): Action | null {
  return session.resolved ? null : offer('Continue', 'debug', 'continue', slugOf(session));
}
