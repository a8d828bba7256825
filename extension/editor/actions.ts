/** Which button belongs to what. A workflow that the catalog lacks is never offered. */
import type { Task } from '../model/documents';
import { isCheckpoint, isOpen, placeText } from '../model/lookup';
import { phaseStep, type Step } from '../model/next';
import type { Phase, Project } from '../model/project';
import type { Action } from '../protocol';
import { findWorkflow } from '../workflows/catalog';

export function offer(label: string, workflow: string | null, ...args: string[]): Action | null {
  return workflow && findWorkflow(workflow) ? { label, workflow, args } : null;
}

export function stepAction({ verb, workflow, args }: Step): Action | null {
  return offer(verb, workflow, ...args);
}

export function phaseAction(phase: Phase, project: Project): Action | null {
  return phase.closed ? null : stepAction(phaseStep(phase, project));
}

export function taskAction(task: Task): Action | null {
  return isOpen(task) && !isCheckpoint(task) ? offer('Run', 'run', placeText(task)) : null;
}

/** A plan's tasks are finished by running them, not by hand. */
export function isTickable({ mark }: Task): boolean {
  return mark !== null && mark.style !== 'attribute';
}
