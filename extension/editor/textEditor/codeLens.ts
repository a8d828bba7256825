import * as vscode from 'vscode';
import type { Task } from '../../model/planning/documents';
import { isOpen, livePhases, placeOf, taskEntries } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import type { Action } from '../../protocol';
import { relativePath } from '../../system/paths';
import { isTickable, offer, phaseAction, runAllAction, taskAction } from '../shared/actions';
import { PLANNING_DOCUMENTS, type Projects, rangeOf } from '../shared/projects';

const STATUS_TITLES = {
  todo: '$(circle-large) To do',
  active: '$(record) In progress',
  done: '$(pass) Done',
  blocked: '$(circle-slash) Blocked',
  skipped: '$(debug-step-over) Skipped',
};

export function createCodeLenses(projects: Projects): vscode.Disposable {
  const changed = new vscode.EventEmitter<void>();
  const provider: vscode.CodeLensProvider = {
    onDidChangeCodeLenses: changed.event,
    provideCodeLenses({ uri }) {
      const project = projects.projectOf(uri.fsPath);
      if (!project) return [];
      const path = relativePath(project.root, uri.fsPath);
      return [
        ...project.phases.flatMap((phase) =>
          phase.path === path && !phase.archived ? phaseLenses(phase, project) : [],
        ),
        ...taskEntries(livePhases(project)).flatMap(({ task }) =>
          task.path === path ? taskLenses(task, project.id) : [],
        ),
      ];
    },
  };
  return vscode.Disposable.from(
    changed,
    projects.onChange(() => changed.fire()),
    vscode.languages.registerCodeLensProvider(PLANNING_DOCUMENTS, provider),
  );
}

function taskLenses(task: Task, projectId: string): vscode.CodeLens[] {
  const action = taskAction(task);
  const lens = (title: string, command?: string) =>
    new vscode.CodeLens(rangeOf(task), {
      title,
      command: command ? `gsdWorkbench.${command}` : '',
      arguments: [{ projectId, place: placeOf(task), action }],
    });
  return [
    ...(action ? [lens('$(play) Run', 'runTask'), lens('Send to…', 'sendTo')] : []),
    lens(STATUS_TITLES[task.status]),
    ...(isTickable(task)
      ? [task.status === 'done' ? lens('Reopen', 'reopen') : lens('Mark done', 'markDone')]
      : []),
  ];
}

/** On a phase's line in the roadmap or the task list: the step that it needs next. */
function phaseLenses(phase: Phase, project: Project): vscode.CodeLens[] {
  if (!phase.roadmap && !phase.section) return [];
  const discuss =
    phase.status === 'unplanned' && !phase.section ? offer('Discuss', 'discuss', phase.id) : null;

  const line = phase.section?.placeholderLine ?? phase.line;
  const lens = (at: number, action: Action | null) =>
    action
      ? new vscode.CodeLens(rangeOf({ line: at }), {
          title: action.label,
          command: 'gsdWorkbench.act',
          arguments: [{ projectId: project.id, action }],
        })
      : [];
  const groups = new Map(phase.tasks.filter(isOpen).map(({ groupLine, group }) => [groupLine, group]));
  return [
    ...[discuss, phaseAction(phase, project), runAllAction(phase)].flatMap((action) => lens(line, action)),
    ...[...groups].flatMap(([at, group]) =>
      at && group ? lens(at, offer('Run group', 'run', phase.key, group)) : [],
    ),
  ];
}
