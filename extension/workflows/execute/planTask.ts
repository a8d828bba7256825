import type { Datum } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { checkCommand } from '../../formats/checkCommand';
import type { Worktree } from '../../git/worktree';
import { plannedFiles, withinRoot } from '../../model/conflicts';
import type { PlanTask } from '../../model/documents';
import { unique } from '../../model/lists';
import { isCheckpoint } from '../../model/lookup';
import { isTestPath } from '../../model/pathKinds';
import type { Phase, Plan, Project } from '../../model/project';
import { testCommand } from '../../runs/checks';
import { type ChangeRequest, type ChangeResult, guardedChange, Report } from '../../runs/guardedChange';
import type { Context } from '../workflow';
import { planBrief } from './planBrief';

export interface TaskSetting {
  project: Project;
  phase: Phase;
  plan: Plan;
  worktree: Worktree | null;
}

const WRITE_TEST = 'Write only the test for this task. It must fail now, because the behaviour is missing.';

function isTestFirst({ document }: Plan, task: PlanTask): boolean {
  return !isCheckpoint(task) && (task.tdd || document.tdd);
}

/** A test-first task with no command of its own is held to the project's tests. */
export async function commandOf(project: Project, plan: Plan, task: PlanTask): Promise<string | null> {
  return checkCommand(task.field('verify')) ?? (isTestFirst(plan, task) ? testCommand(project) : null);
}

export function subjectOf(type: string, plan: Plan, task: PlanTask): string {
  return `${type}(${plan.id}): ${task.name.replace(/^task \d+\W+/i, '')}`;
}

/** One task of a plan: its failing test first where that is asked for, then the change itself. */
export async function runPlanTask(
  context: Context,
  { project, phase, plan, worktree }: TaskSetting,
  task: PlanTask,
  {
    key,
    notes = [],
    ...overrides
  }: { key: string; notes?: Datum[] } & Partial<Pick<ChangeRequest<Report>, 'lane' | 'finish'>>,
): Promise<ChangeResult<Report>> {
  const local = (paths: string[]) => paths.map((path) => withinRoot(path, project.root));
  const check = await commandOf(project, plan, task);
  const request: ChangeRequest<Report> = {
    key,
    project,
    worktree,
    check,
    lane: plan.id,
    role: ROLES.executor,
    schema: Report,
    instructions: ['Carry out the task.'],
    data: await planBrief(context, {
      project,
      phase,
      plan,
      task,
      cwd: worktree?.cwd ?? project.root,
      role: ROLES.executor,
      notes,
    }),
    declared: local(plannedFiles(plan)),
    deletable: local(plan.document.filesDeleted),
    mayChangeNothing: check !== null && task.files().length === 0 && plan.tasks.length > 1,
    finish: () => Promise.resolve({ subject: subjectOf('feat', plan, task) }),
    ...overrides,
  };
  const onlyTests = (one: PlanTask) => one.files().length > 0 && one.files().every(isTestPath);
  const earlier = plan.tasks.slice(
    0,
    Math.max(
      0,
      plan.tasks.findIndex(({ line }) => line === task.line),
    ),
  );
  // A plan may spell the cycle out as tasks of its own: one for the test, the next for the code.
  const hadItsTest = !task.tdd && earlier.some(onlyTests);
  if (
    !isTestFirst(plan, task) ||
    hadItsTest ||
    (onlyTests(task) && task.line === plan.tasks.at(-1)?.line && earlier.length > 0)
  )
    return guardedChange(context, request);
  if (check === null)
    return {
      status: 'failed',
      why: 'A test-first task needs a command that runs its test, in <verify> or as workflow.test_command.',
    };

  const red = await guardedChange(context, {
    ...request,
    key: `${key}/red`,
    role: ROLES.tester,
    instructions: [WRITE_TEST],
    mustFail: true,
    mayChangeNothing: false,
    finish:
      (onlyTests(task) && overrides.finish) ||
      (() => Promise.resolve({ subject: subjectOf('test', plan, task) })),
  });
  if (red.status !== 'done' || onlyTests(task)) return red;
  const green = await guardedChange(context, {
    ...request,
    instructions: ['The failing test is written. Make it pass, without changing it.'],
    frozen: red.changes.map(({ path }) => path),
  });
  return green.status === 'done'
    ? {
        ...green,
        changes: [...red.changes, ...green.changes],
        strays: unique([...red.strays, ...green.strays]),
      }
    : green;
}

/** A plan written as prose is one task. */
export function tasksOf(plan: Plan): PlanTask[] {
  if (plan.tasks.length) return plan.tasks;
  const { path, title, document } = plan;
  const whole = {
    path,
    line: 1,
    endLine: 1,
    name: title,
    named: true,
    status: 'todo',
    mark: null,
    type: 'auto',
    tdd: false,
  } as const;
  return [
    {
      ...whole,
      text: document.text,
      files: () => document.filesModified,
      readFirst: () => [],
      field: () => null,
    },
  ];
}
