import * as vscode from 'vscode';
import { progressLabel, statusLabel, undecodedNotice } from '../../model/display/labels';
import { baseName } from '../../model/planning/ids';
import { livePhases, placeOf, projectProgress } from '../../model/planning/lookup';
import { milestoneTitle } from '../../model/planning/milestones';
import type { Project, ProjectSource } from '../../model/planning/project';
import { currentPhase } from '../../model/progress/next';
import { sessionAction, todoActions } from '../shared/actions';
import type { Projects } from '../shared/projects';
import { statusIcon } from './icons';
import { phaseRow } from './phaseRows';
import type { Row } from './tree';

/** One project shows its phases; several each get a root. */
export function projectRows(projects: Projects): Row[] {
  const sources: ProjectSource[] = [...projects.projects, ...projects.dormant];
  const [only] = projects.projects;
  if (only && sources.length === 1)
    return contents(only, projects).map((row) => ({ ...row, projectId: only.id }));
  return sources.map(({ id, label, kind }) => {
    const project = projects.byId(id);
    return {
      key: id,
      projectId: id,
      label,
      description: project ? progressLabel(projectProgress(project)) : undefined,
      tooltip: id,
      icon: new vscode.ThemeIcon(kind === 'planning' ? 'project' : 'checklist'),
      traits: ['project'],
      expanded: project !== undefined,
      children: () => (project ? contents(project, projects) : loading(projects.wake(id))),
    };
  });
}

/** The tree is drawn again when the reading is done. */
function loading(reading: Promise<void>): Promise<Row[]> {
  return reading.then(() => []);
}

function contents(project: Project, projects: Projects): Row[] {
  const current = currentPhase(project);
  const archives = project.archives.toReversed().map(({ name, path, loaded }): Row => {
    const phases = () =>
      project.phases.filter(({ milestone }) => milestone === name).map((phase) => phaseRow(phase, project));
    const milestone = project.milestones.find(({ archive }) => archive === name);
    return {
      key: path,
      label: milestone ? milestoneTitle(milestone) : name,
      description: milestone?.date ?? undefined,
      icon: new vscode.ThemeIcon('milestone'),
      children: () => (loaded ? phases() : loading(projects.loadArchive(project.id, name))),
    };
  });
  const quick = project.quickTasks.map((task) => ({
    key: task.path,
    label: task.name,
    icon: statusIcon(task.done ? 'done' : 'todo'),
    place: placeOf(task),
  }));
  const debug = project.debugSessions.map((session) => ({
    key: session.path,
    label: session.title,
    description: statusLabel(session.status),
    icon: statusIcon(session.resolved ? 'done' : 'active'),
    place: placeOf(session),
    action: sessionAction(session),
    traits: [!session.resolved && 'actionable'],
  }));
  const todos = project.todos.map((todo): Row => ({
    key: todo.path,
    label: todo.title,
    description: todo.files[0] ?? todo.area,
    icon: statusIcon('todo'),
    place: placeOf(todo),
    todo: todoActions(todo),
    traits: ['todo'],
  }));
  const undecoded = project.undecoded.map((place) => ({
    key: `undecoded ${place.path}`,
    label: `${baseName(place.path)} could not be decoded`,
    tooltip: undecodedNotice(place),
    icon: statusIcon('warning'),
    place,
  }));
  const rows = [
    ...undecoded,
    ...livePhases(project).map((phase) => phaseRow(phase, project, phase === current)),
    ...group('Todos', 'tasklist', todos),
    ...group('Quick tasks', 'zap', quick),
    ...group('Debug sessions', 'bug', debug),
    ...group(project.milestones.length ? 'Archived milestones' : 'History', 'archive', archives),
  ];
  const form = project.expectedForm;
  const nothing = {
    key: 'empty',
    label: 'Nothing to read',
    description: form,
    tooltip: form,
    icon: statusIcon('info'),
    place: project.place,
  };
  return rows.length ? rows : [nothing];
}

function group(label: string, icon: string, rows: Row[]): Row[] {
  return rows.length
    ? [
        {
          key: label,
          label,
          description: String(rows.length),
          icon: new vscode.ThemeIcon(icon),
          children: () => rows,
        },
      ]
    : [];
}
