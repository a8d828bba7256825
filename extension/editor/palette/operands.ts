import * as vscode from 'vscode';
import { progressLabel, statusLabel } from '../../model/display/labels';
import { GsdError } from '../../model/errors';
import { livePhases, phaseProgress } from '../../model/planning/lookup';
import { splitArguments, usage } from '../../workflows/shared/arguments';
import { phaseArgument } from '../../workflows/shared/preconditions';
import type { Workflow } from '../../workflows/shared/workflow';
import { forLabel } from '../shared/plainText';
import type { Projects } from '../shared/projects';
import { pick } from './pick';

/** A command from the palette or a lens may lack arguments, so what it cannot do without is asked for. */
export async function completeArguments(
  workflow: Workflow,
  given: string[],
  projects: Projects,
): Promise<string[]> {
  const needsWords = /^[A-Z]/.test(workflow.operands) || workflow.name === 'investigate';
  const ask = () =>
    workflow.operands.startsWith('PHASE') ? pickPhase(workflow, projects) : typeArguments(workflow);
  const args = [...(given.length || !needsWords ? given : answered(await ask()))];
  for (const [name, { required, choices, help }] of Object.entries(workflow.flags)) {
    if (!required || args.includes(`--${name}`)) continue;
    const value = choices
      ? [
          answered(
            await pick(
              choices.map((label) => ({ label })),
              { title: help },
            ),
          ).label,
        ]
      : answered(await pickPhase(workflow, projects));
    args.push(`--${name}`, ...value);
  }
  return args;
}

export function selectedText(): string {
  const editor = vscode.window.activeTextEditor;
  return editor?.document.getText(editor.selection).trim() ?? '';
}

function answered<T>(value: T | undefined): T {
  if (value === undefined) throw new GsdError('cancelled', 'Cancelled.');
  return value;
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
  const picked = await pick(items, { title });
  if (picked) projects.choose(picked.project.id);
  return picked ? [phaseArgument(picked.phase, picked.project)] : undefined;
}

async function typeArguments(workflow: Workflow): Promise<string[] | undefined> {
  if (workflow.name === 'orchestrate') return [selectedText()];
  const typed = await vscode.window.showInputBox({
    title: workflow.title,
    prompt: usage(workflow),
    ignoreFocusOut: true,
  });
  if (!typed) return undefined;
  return workflow.verbatim ? [typed] : splitArguments(typed);
}
