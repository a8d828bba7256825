import { undecodedNotice } from '../../model/display/labels';
import { GsdError } from '../../model/errors';
import { requirePhase } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { requireSound } from '../../project/settings';
import type { RunContext } from '../../runs/context';

export function refusal(message: string): GsdError {
  return new GsdError('sdk_fail_fast', message);
}

/** The project, for work that obeys its config and commits its files. */
export async function openProject({ store }: RunContext): Promise<Project> {
  const project = await store.read();
  requireSound(project.config);
  const unsaved =
    project.kind === 'planning' ? project.files.find(({ path }) => store.isUnsaved(path)) : undefined;
  if (unsaved) throw refusal(`${unsaved.path} has unsaved changes. Save or revert it first.`);
  const undecoded =
    project.kind === 'planning'
      ? project.undecoded.find(({ path }) => project.files.some((file) => file.path === path))
      : undefined;
  if (undecoded) throw refusal(undecodedNotice(undecoded));
  return project;
}

export async function openPhase(
  context: RunContext,
  wanted = '',
): Promise<{ project: Project; phase: Phase }> {
  const project = await openProject(context);
  return { project, phase: requirePhase(project, wanted) };
}

/** How a command names this phase: by its id, unless another has the same. */
export function phaseArgument(phase: Phase, project: Project): string {
  return requirePhase(project, phase.id) === phase ? phase.id : phase.key;
}

export function wholeNumber(flag: string, text: string, minimum = 0): number {
  if (!/^\d+$/.test(text) || Number(text) < minimum)
    throw new GsdError('usage', `--${flag} needs a whole number from ${minimum}, not "${text}".`);
  return Number(text);
}

/** What a run on this phase claims, so that no two overlap. */
export function subjectOf({ id }: Phase): string {
  return `phase ${id}`;
}
