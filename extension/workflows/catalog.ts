import { GsdError } from '../model/errors';
import { findPhase, findTask, parsePlace } from '../model/lookup';
import type { Project } from '../model/project';
import { ask } from './ask';
import { check } from './check';
import { run } from './run';
import { next, status } from './status';
import type { Workflow } from './workflow';

/** Every workflow, for chat, the palette and the command line alike. A test holds package.json to it. */
export const CATALOG: readonly Workflow[] = [status, next, check, ask, run];

export function findWorkflow(name: string | null): Workflow | undefined {
  return CATALOG.find((workflow) => workflow.name === name);
}

export function requireWorkflow(name: string): Workflow {
  const workflow = findWorkflow(name);
  if (workflow) return workflow;
  const known = CATALOG.map((one) => one.name).join(', ');
  throw new GsdError('sdk_unknown_command', `There is no workflow "${name}". There are: ${known}.`);
}

/** The projects that a workflow can run on, narrowed to those that hold the task or phase it names. */
export function candidates(
  workflow: Workflow,
  [target]: readonly string[],
  projects: readonly Project[],
): Project[] {
  const suitable = projects.filter(({ kind }) => workflow.kinds.includes(kind));
  if (suitable.length === 0) {
    const needed = workflow.kinds.map(
      (kind) => ({ planning: 'a .planning folder', checklist: 'a TASKS.md', ultra: 'a task graph' })[kind],
    );
    throw new GsdError(
      'summary_no_planning',
      `${workflow.name} needs ${needed.join(' or ')}, and there is none here.`,
    );
  }
  const holds = (project: Project) =>
    target && (/.:\d+$/.test(target) ? findTask(project, parsePlace(target)) : findPhase(project, target));
  return suitable.some(holds) ? suitable.filter(holds) : suitable;
}
