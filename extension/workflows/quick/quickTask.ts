/** A quick task as a phase of one plan, so that it is executed, verified and reviewed as any other. */
import { join } from 'node:path';
import { parsePlan } from '../../formats/planning/plan/read';
import { parseSummary } from '../../formats/planning/summary/read';
import { slug } from '../../model/planning/ids';
import { NO_FILES } from '../../model/planning/phases';
import { buildPlans } from '../../model/planning/plans';
import type { Phase, PhaseFolder, Plan, Project } from '../../model/planning/project';
import { listFolder } from '../../project/fileCache';

export interface QuickTaskPlace {
  /** "260320-k3f": the day, and the time of day in steps of two seconds. */
  id: string;
  title: string;
  folder: string;
}

export function newQuickTask(project: Project, title: string, at: Date): QuickTaskPlace {
  const midnight = new Date(at.getFullYear(), at.getMonth(), at.getDate());
  const date = [at.getFullYear() % 100, at.getMonth() + 1, at.getDate()]
    .map((part) => String(part).padStart(2, '0'))
    .join('');
  const holder = `${project.path}/quick`;
  const taken = listFolder(join(project.root, holder)).folders;
  for (let step = Math.floor((at.getTime() - midnight.getTime()) / 2000); ; step++) {
    const id = `${date}-${step.toString(36).padStart(3, '0')}`;
    if (!taken.some((name) => name.startsWith(id)))
      return { id, title, folder: `${holder}/${id}-${slug(title, 40) || 'task'}` };
  }
}

export const quickFile = ({ folder, id }: QuickTaskPlace, kind: string) => `${folder}/${id}-${kind}.md`;

/** Its files need not be on disk. */
export function asPhase(
  task: QuickTaskPlace,
  planText: string,
  summaryText?: string,
): { phase: Phase; plan: Plan } {
  const [planPath, summaryPath] = [quickFile(task, 'PLAN'), quickFile(task, 'SUMMARY')];
  const folder: PhaseFolder = {
    ...NO_FILES,
    path: task.folder,
    plans: [{ path: planPath, ...parsePlan(planText, planPath) }],
    summaries: summaryText ? [{ path: summaryPath, ...parseSummary(summaryText, summaryPath) }] : [],
  };
  const [built] = buildPlans(folder, task.id, new Map());
  if (!built) throw new Error('A folder with a plan gave no plan.');
  const plan = { ...built, id: `quick-${task.id}` };
  const phase: Phase = {
    key: task.folder,
    id: task.id,
    name: task.title,
    title: `Quick task: ${task.title}`,
    path: planPath,
    line: 1,
    goal: task.title,
    status: summaryText ? 'executed' : 'planned',
    closed: false,
    shipped: false,
    archived: false,
    milestone: null,
    requirements: [],
    plans: [plan],
    tasks: [],
    findings: [],
    verification: null,
    roadmap: null,
    folder,
    section: null,
  };
  return { phase, plan };
}
