/** From a call's words to the project, phase or task that they name. */
import { z } from 'zod';
import { GsdError } from '../../../model/errors';
import {
  findPhase,
  livePhases,
  parsePlace,
  phaseNotFound,
  taskEntries,
} from '../../../model/planning/lookup';
import type { Project } from '../../../model/planning/project';
import type { ToolEnvironment } from './tool';

export const ProjectInput = z.object({
  project: z
    .string()
    .optional()
    .describe('A "project" of the status tool. Needed only where there are several.'),
});
export const PhaseInput = ProjectInput.extend({
  phase: z.string().describe('The phase\'s number, like "3" or "2.1".'),
});
export const OptionalPhaseInput = PhaseInput.partial();
export const TaskInput = ProjectInput.extend({
  task: z.string().describe('The task\'s place, like "TASKS.md:12".'),
});

export async function projectsOf(
  { project }: z.infer<typeof ProjectInput>,
  workplace: ToolEnvironment,
): Promise<[Project, ...Project[]]> {
  const all = (await workplace.projects()).filter(({ kind }) => kind !== 'notes');
  const [first, ...others] = all.filter(
    (one) => project === undefined || workplace.path(one, one.path) === project,
  );
  if (first) return [first, ...others];
  throw new GsdError(
    'summary_no_planning',
    all.length ? `There is no project "${project ?? ''}".` : 'There are no planning files here.',
  );
}

export async function phaseOf(input: z.infer<typeof PhaseInput>, workplace: ToolEnvironment) {
  const projects = await projectsOf(input, workplace);
  for (const project of projects) {
    const phase = findPhase(project, input.phase);
    if (phase) return { project, phase };
  }
  throw phaseNotFound(input.phase, projects);
}

/** The phase that is named, or else all live ones. */
export async function scopesOf(input: z.infer<typeof OptionalPhaseInput>, workplace: ToolEnvironment) {
  if (input.phase === undefined)
    return (await projectsOf(input, workplace)).map((project) => ({ project, phases: livePhases(project) }));
  const { project, phase } = await phaseOf({ ...input, phase: input.phase }, workplace);
  return [{ project, phases: [phase] }];
}

export async function taskOf(input: z.infer<typeof TaskInput>, workplace: ToolEnvironment) {
  const { path, line } = parsePlace(input.task);
  for (const project of await projectsOf(input, workplace)) {
    const entry = taskEntries(project.phases).find(
      ({ task }) => task.line === line && workplace.path(project, task.path) === path,
    );
    if (entry) return { project, entry };
  }
  throw new GsdError('task_not_found', `There is no task at ${input.task}.`);
}
