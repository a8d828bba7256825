import * as vscode from 'vscode';
import { GsdError } from '../model/errors';
import { progressLabel, statusLabel } from '../model/labels';
import { livePhases, phaseProgress } from '../model/lookup';
import { splitArguments, usage } from '../workflows/arguments';
import { phaseArgument } from '../workflows/gates';
import type { Workflow } from '../workflows/workflow';
import { forLabel } from './plainText';
import type { Projects } from './projects';

/** A command from the palette comes with no arguments, so what it cannot do without is asked for. */
export async function completeArguments(
  workflow: Workflow,
  given: string[],
  projects: Projects,
): Promise<string[]> {
  const required =
    /^[A-Z]/.test(workflow.operands) || Object.values(workflow.flags).some((flag) => flag.required);
  if (given.length || !required) return given;
  const args = workflow.operands.startsWith('PHASE')
    ? await pickPhase(workflow, projects)
    : await typeArguments(workflow);
  if (!args) throw new GsdError('cancelled', 'Cancelled.');
  return args;
}

async function pickPhase({ title, kinds }: Workflow, projects: Projects): Promise<string[] | undefined> {
  await projects.settled();
  const items = projects.projects
    .filter(({ kind }) => kinds.includes(kind))
    .flatMap((project) => livePhases(project).map((phase) => ({ project, phase })))
    .sort((a, b) => Number(a.phase.closed) - Number(b.phase.closed))
    .map((one) => ({
      ...one,
      label: forLabel(one.phase.title),
      description: `${statusLabel(one.phase.status)} ${progressLabel(phaseProgress(one.phase))} · ${one.project.label}`,
    }));
  const picked = await vscode.window.showQuickPick(items, { title });
  if (picked) projects.choose(picked.project.id);
  return picked && [phaseArgument(picked.phase, picked.project)];
}

async function typeArguments(workflow: Workflow): Promise<string[] | undefined> {
  const typed = await vscode.window.showInputBox({
    title: workflow.title,
    prompt: usage(workflow),
    ignoreFocusOut: true,
  });
  return typed ? splitArguments(typed) : undefined;
}
