import type { PromptSection, Role } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import type { Worktree } from '../../git/worktree';
import { isManifest } from '../../model/files/pathKinds';
import { unique } from '../../model/lists';
import type { CheckCommand, PlanTask } from '../../model/planning/documents';
import type { Plan } from '../../model/planning/project';
import { guardedChange } from '../../runs/change/guardedChange';
import { type ChangeRequest, type ChangeResult, AgentReport } from '../../runs/change/request';
import { isAmong, type ChangeScope } from '../../runs/change/scope';
import type { RunContext } from '../../runs/context';
import { planBrief } from './planBrief';
import type { PlanSteps, TaskStep } from './steps';

export interface TaskOptions extends Partial<
  Pick<ChangeRequest<AgentReport>, 'lane' | 'slot' | 'finish' | 'unchanged' | 'inherited'>
> {
  key: string;
  worktree: Worktree | null;
  notes?: PromptSection[];
  areTaskFilesWritten?: boolean;
  /** Checks besides the task's own, which its work must not break. */
  alsoChecks?: readonly CheckCommand[];
}

const WRITE_TEST = 'Write only the test for this task. It must fail now, because the behaviour is missing.';
const MAKE_IT_PASS = 'The failing test is written. Make it pass. Change the test only if it is itself wrong.';

export function commitSubjectOf(type: string, plan: Plan, task: PlanTask): string {
  return `${type}(${plan.id}): ${task.name.replace(/^task \d+[\s:.)—–-]+/i, '')}`;
}

/** What the plan names. Without a step, for work on the plan as a whole. */
export function scopeOf({ plan, files }: PlanSteps, step?: TaskStep): ChangeScope {
  const action = step ? (step.task.field('action') ?? step.task.text) : '';
  return { declared: files, taskFiles: step?.files ?? [], action, text: plan.document.text };
}

export function turnsOfTask({ way }: TaskStep): Role[] {
  if (way === 'test-first') return [ROLES.tester, ROLES.executor];
  return [way === 'ordinary' ? ROLES.executor : ROLES.tester];
}

/** One task of a plan: its failing test first where that is asked for, then the change itself. */
export async function runPlanTask(
  context: RunContext,
  planned: PlanSteps,
  step: TaskStep,
  { key, worktree, notes = [], alsoChecks = [], areTaskFilesWritten, ...overrides }: TaskOptions,
): Promise<ChangeResult<AgentReport>> {
  const { project, phase, plan } = planned;
  const { task, way, check } = step;
  const briefFor = (role: Role, checks: readonly CheckCommand[]) => () =>
    planBrief(context, {
      project,
      phase,
      plan,
      task,
      role,
      cwd: worktree?.cwd ?? project.root,
      notes: [...notes, ...commandNotes(step, checks)],
    });
  const checks = [...check.commands, ...alsoChecks];
  const request: ChangeRequest<AgentReport> = {
    key,
    project,
    worktree,
    checks,
    lane: plan.id,
    role: ROLES.executor,
    schema: AgentReport,
    instructions: ['Carry out the task.'],
    data: briefFor(ROLES.executor, checks),
    scope: { ...scopeOf(planned, step), areTaskFilesWritten },
    unchanged: 'accept',
    alwaysHold: true,
    finish: () => Promise.resolve({ subject: commitSubjectOf('feat', plan, task) }),
    ...overrides,
  };
  if (way === 'ordinary') return guardedChange(context, request);

  const asTest = () => Promise.resolve({ subject: commitSubjectOf('test', plan, task) });
  const isOnlyTheTest = way === 'failing-test';
  const red = await guardedChange(context, {
    ...request,
    key: `${key}/red`,
    slot: isOnlyTheTest ? overrides.slot : `${overrides.slot ?? key}/red`,
    role: testerFor(step),
    instructions: [WRITE_TEST],
    data: briefFor(ROLES.tester, check.commands),
    checks: check.commands,
    mustFail: true,
    finish: isOnlyTheTest ? (overrides.finish ?? asTest) : asTest,
  });
  if (red.status !== 'done' || isOnlyTheTest) return red;

  const tests = red.changes.map(({ path }) => path);
  const hasWrittenFiles = areTaskFilesWritten === true || tests.length > 0;
  const uncommittedTests = red.commit === null ? tests : [];
  const green = await guardedChange(context, {
    ...request,
    instructions: [MAKE_IT_PASS],
    scope: { ...request.scope, areTaskFilesWritten: hasWrittenFiles },
    failingTests: { paths: tests.filter((path) => !isManifest(path)), checks: check.commands },
    inherited: [...(overrides.inherited ?? []), ...uncommittedTests],
  });
  if (green.status !== 'done') return green;
  return {
    ...green,
    changes: [...red.changes, ...green.changes],
    strays: unique([...red.strays, ...green.strays]),
  };
}

/** A first test may need its runner set up, where the task lists the files for that. */
function testerFor({ files }: TaskStep): Role {
  const { tester } = ROLES;
  if (!files.some(isManifest)) return tester;
  // vitest.config.ts, tsconfig.json
  const isListedConfig = (path: string) => isAmong(path, files) && /[./]config\.\w+$|^tsconfig/.test(path);
  const isTest = (path: string) => tester.policy.mayWrite?.(path) ?? false;
  const mayWrite = (path: string) => isTest(path) || isManifest(path) || isListedConfig(path);
  return { ...tester, policy: { ...tester.policy, mayWrite } };
}

export function commandNotes(
  { actions }: Pick<TaskStep, 'actions'>,
  checks: readonly CheckCommand[],
): PromptSection[] {
  return [
    {
      label: 'The checks as they will run, which you may run too',
      text: unique(checks.map(({ command }) => command)).join('\n'),
    },
    { label: 'Other commands that you may run, exactly as written', text: actions.join('\n') },
  ].filter(({ text }) => text);
}
