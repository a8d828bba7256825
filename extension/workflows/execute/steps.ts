/** A plan as it will be carried out: for each task, how it is built and what proves it. */
import type { Commit } from '../../git/commits';
import { isTestPath } from '../../model/files/pathKinds';
import { unique } from '../../model/lists';
import type { Check, CheckCommand, PlanTask } from '../../model/planning/documents';
import { isCheckpoint } from '../../model/planning/lookup';
import type { Phase, Plan, Project } from '../../model/planning/project';
import { plannedFiles } from '../../model/progress/conflicts';
import { actionCommands, localPath, planVerification, taskCheck } from '../../project/planChecks';
import { asDecidingCheck } from '../../runs/checks';

export interface TaskStep {
  task: PlanTask;
  /** Its files, from the project's folder. */
  files: string[];
  check: Check;
  /** The commands that its action spells out. */
  actions: string[];
  /** `test-first` writes a failing test and then the code. `failing-test` is only the first half. */
  way: 'ordinary' | 'test-first' | 'failing-test';
  /** Whether its check must still pass once the whole plan is done. */
  isLasting: boolean;
}

export interface PlanSteps {
  project: Project;
  phase: Phase;
  plan: Plan;
  files: string[];
  steps: TaskStep[];
  verification: Check;
  /** For a plan that belongs to no phase of the roadmap: is given its summary, in place of the usual records. */
  keepSummary?: (summary: string, commits: readonly Commit[]) => Promise<unknown>;
}

// "RED: the parser's tests", "Write failing tests for the store"
const SAYS_RED = /\bRED\b|\b[Ff]ailing\b/;
// "! npm test", "npm test 2>&1 | grep -q FAIL"
const EXPECTS_FAILURE = /(^|&& )! (?!grep|rg|test|\[)|\b(grep|rg)\b[^|&;]*\bfail/i;

const NO_CHECK: Check = { commands: [], prose: null };

/** Read once, so that what runs is what the user was shown. `tests` is the project's own test command. */
export function stepsOf(project: Project, phase: Phase, plan: Plan, tests: string | null): PlanSteps {
  const local = (paths: string[]) => unique(paths.map((path) => localPath(project, plan, path)));
  const tasks = tasksOf(plan);
  const steps = tasks.map((task, index): TaskStep => {
    if (isCheckpoint(task))
      return { task, files: [], check: NO_CHECK, actions: [], way: 'ordinary', isLasting: false };
    const written = taskCheck(project, { phase, plan, task });
    const isProved = written.commands.some(({ canFail }) => canFail);
    // A test-first task with no command of its own is held to the project's tests.
    const takesProjectTests = !isProved && (task.tdd || plan.document.tdd) && task.files().some(isTestPath);
    const commands = [...written.commands, ...(takesProjectTests ? asDecidingCheck(tests) : [])];

    const [earlier, later] = [tasks.slice(0, index), tasks.slice(index + 1)];
    const wantsFailure = hasOnlyTests(task) && commands.some(({ command }) => EXPECTS_FAILURE.test(command));
    const canRunTest = !wantsFailure && commands.some(({ canFail }) => canFail);
    const way = canRunTest ? wayOf(plan, task, earlier, later) : 'ordinary';
    return {
      task,
      files: local(task.files()),
      check: { ...written, commands },
      actions: actionCommands(project, plan, task),
      way,
      isLasting: !wantsFailure && (way !== 'failing-test' || later.some(writesCode)),
    };
  });
  return {
    project,
    phase,
    plan,
    files: local(plannedFiles(plan)),
    steps,
    verification: planVerification(project, plan),
  };
}

function hasOnlyTests(task: PlanTask): boolean {
  return task.files().length > 0 && task.files().every(isTestPath);
}

function writesCode(task: PlanTask): boolean {
  return !isCheckpoint(task) && !hasOnlyTests(task);
}

function wayOf({ document }: Plan, task: PlanTask, earlier: PlanTask[], later: PlanTask[]): TaskStep['way'] {
  const isTdd = task.tdd || document.tdd;
  if (hasOnlyTests(task)) {
    // Tests that follow their code, or that only describe what exists, pass from the start.
    const leadsCode = isTdd && later.some(writesCode) && !earlier.some(writesCode);
    return SAYS_RED.test(task.name) || leadsCode ? 'failing-test' : 'ordinary';
  }
  const tests = task.files().filter(isTestPath);
  const isWritten = (path: string) =>
    earlier.some((other) => hasOnlyTests(other) && other.files().includes(path));
  // A plan may spell the cycle out as tasks of its own: one for the test, the next for the code.
  const isSpelledOut = (!task.tdd && earlier.some(hasOnlyTests)) || /\b(GREEN|REFACTOR)\b/.test(task.name);
  return isTdd && !isSpelledOut && !tests.every(isWritten) ? 'test-first' : 'ordinary';
}

/** The checks of its tasks that must pass on the finished plan. */
export function lastingChecks({ steps }: PlanSteps): CheckCommand[] {
  return steps.filter(({ isLasting }) => isLasting).flatMap(({ check }) => check.commands);
}

/** Every command that it names, in the order in which they would run. */
export function commandsOf({ steps, verification }: Pick<PlanSteps, 'steps' | 'verification'>): string[] {
  const texts = ({ commands }: Check) => commands.map(({ command }) => command);
  return [...steps.flatMap(({ actions, check }) => [...actions, ...texts(check)]), ...texts(verification)];
}

/** A plan written as prose is one task. */
function tasksOf(plan: Plan): PlanTask[] {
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
