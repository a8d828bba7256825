import * as vscode from 'vscode';
import { plain } from '../../formats/text/markdown';
import { progressLabel, statusLabel } from '../../model/display/labels';
import { groupBy } from '../../model/lists';
import type { ListTask, Task } from '../../model/planning/documents';
import { phaseProgress, placeOf, proofIn } from '../../model/planning/lookup';
import type { Phase, Plan, Project } from '../../model/planning/project';
import { isFinished } from '../../model/progress/readiness';
import { byWave, taskWaves } from '../../model/progress/waves';
import { isTickable, phaseAction, planAction, taskAction } from '../shared/actions';
import { statusIcon } from './icons';
import type { Row } from './tree';

const join = (...parts: (string | false | null)[]) => parts.filter(Boolean).join(' · ');

export function phaseRow(phase: Phase, project: Project, expanded = false): Row {
  const action = phaseAction(phase, project);
  const hasContent = phase.plans.length + phase.tasks.length > 0;
  const children = () => {
    // Subtasks and groups are easier to find under their own headings.
    if (phase.section?.order === 'dependencies' && phase.tasks.every(({ depth }) => depth === 0))
      return waveRows(
        taskWaves(phase),
        (task) => taskRow(task),
        (task) => task.status === 'done',
      );
    return phase.section
      ? listRows(phase.tasks)
      : waveRows(phase.plans, (plan) => planRow(plan, phase, project), isFinished);
  };
  return {
    // A new key makes the row open by itself when its phase becomes the current one.
    key: `${phase.key} ${String(expanded && hasContent)}`,
    phaseKey: phase.key,
    label: phase.title,
    description: join(progressLabel(phaseProgress(phase)), statusLabel(phase.status)),
    tooltip: [phase.title, plain(phase.goal ?? '')].filter(Boolean).join('\n'),
    icon: statusIcon(phase.status),
    traits: [
      'phase',
      action && 'actionable',
      (phase.plans.length > 0 || phase.section?.order !== undefined) && 'waved',
    ],
    place: placeOf(phase),
    action,
    expanded,
    children: hasContent ? children : undefined,
  };
}

function waveRows<T extends { wave: number }>(
  items: readonly T[],
  row: (item: T) => Row,
  isDone: (item: T) => boolean,
): Row[] {
  return byWave(items).map(([wave, members]) => ({
    key: `wave ${wave}`,
    label: `Wave ${wave}`,
    description: progressLabel({ done: members.filter(isDone).length, total: members.length }),
    icon: new vscode.ThemeIcon('layers'),
    expanded: true,
    children: () => members.map(row),
  }));
}

function planRow(plan: Plan, phase: Phase, project: Project): Row {
  const action = planAction(plan, phase, project);
  return {
    key: plan.id,
    label: `${plan.id} ${plan.title}`,
    description: action ? 'ready' : statusLabel(plan.status),
    icon: statusIcon(plan.status),
    traits: ['plan', action && 'actionable'],
    lane: plan.id,
    action,
    place: placeOf(plan),
    children: plan.tasks.length ? () => plan.tasks.map((task) => taskRow(task, plan)) : undefined,
  };
}

/** Tasks under their subheadings. */
function listRows(tasks: readonly ListTask[]): Row[] {
  const groups = groupBy(tasks, (task) => task.group);
  return [...groups].flatMap(([group, members]): Row[] => {
    if (group === null || groups.size === 1) return nest(members);
    const done = members.filter(({ status }) => status === 'done').length;
    const description = progressLabel({ done, total: members.length });
    return [
      {
        key: group,
        label: group,
        description,
        icon: new vscode.ThemeIcon('list-unordered'),
        expanded: done < members.length,
        children: () => nest(members),
      },
    ];
  });
}

function nest(tasks: readonly ListTask[]): Row[] {
  const families: { head: ListTask; below: ListTask[] }[] = [];
  for (const task of tasks) {
    const last = families.at(-1);
    if (last && task.depth > last.head.depth) last.below.push(task);
    else families.push({ head: task, below: [] });
  }
  return families.map(({ head, below }) => ({
    ...taskRow(head),
    expanded: true,
    children: below.length ? () => nest(below) : undefined,
  }));
}

function taskRow(task: Task & { isOptional?: boolean }, plan?: Plan): Row {
  const action = taskAction(task);
  return {
    key: task.name,
    lane: task.name,
    isDone: task.status === 'done',
    proof: plan ? proofIn(plan, task) : undefined,
    label: task.name,
    description:
      join(task.status !== 'todo' && task.status, task.isOptional === true && 'optional') || undefined,
    icon: statusIcon(task.status),
    traits: [
      'task',
      action && 'runnable',
      isTickable(task) && !(plan && isFinished(plan)) && (task.status === 'done' ? 'ticked' : 'unticked'),
    ],
    place: placeOf(task),
    action,
  };
}
