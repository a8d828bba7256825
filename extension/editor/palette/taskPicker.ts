import * as vscode from 'vscode';
import { GsdError } from '../../model/errors';
import { findTask, livePhases, placeText, type TaskEntry, taskEntries } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import { relativePath } from '../../system/paths';
import { pick } from './pick';
import { forLabel } from '../shared/plainText';
import type { Projects } from '../shared/projects';
import type { Row } from '../sidebar/tree';

type Picked = { project: Project; entry: TaskEntry };

/** The task that a command is about: the one it was given, the one at the cursor, or one the user picks. */
export async function targetTask(
  projects: Projects,
  { projectId, place }: Partial<Row>,
  fits: (entry: TaskEntry) => boolean,
): Promise<Picked> {
  await projects.caughtUp();
  const given = projects.byId(projectId);
  if (given && place) {
    const entry = findTask(given, place);
    if (!entry) throw new GsdError('task_not_found', `There is no task at ${placeText(place)} any more.`);
    return { project: given, entry };
  }
  const all = projects.projects.flatMap((project) =>
    taskEntries(livePhases(project))
      .filter(fits)
      .map((entry) => ({ project, entry })),
  );
  if (all.length === 0) throw new GsdError('task_not_found', 'There is no task that this applies to.');
  const items = all.map((one) => ({
    ...one,
    label: forLabel(one.entry.task.name),
    description: forLabel(one.entry.phase.title),
  }));
  const picked =
    all.findLast(isAtCursor) ??
    (await pick(items, {
      title: 'Which task?',
      matchOnDescription: true,
    }));
  if (!picked) throw new GsdError('cancelled', 'Cancelled.');
  return picked;
}

function isAtCursor({ project, entry: { task } }: Picked): boolean {
  const editor = vscode.window.activeTextEditor;
  if (!editor || relativePath(project.root, editor.document.uri.fsPath) !== task.path) return false;
  const line = editor.selection.active.line + 1;
  return line >= task.line && line <= task.endLine;
}
