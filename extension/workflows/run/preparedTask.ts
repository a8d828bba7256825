/** What a task will run, worked out before the user is asked. */
import type { Role } from '../../agents/agent';
import type { Check } from '../../model/planning/documents';
import type { TaskEntry } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import { taskCheck } from '../../project/planChecks';
import { asDecidingCheck, provingText } from '../../runs/checks';
import { testCommand } from '../../runs/projectTests';
import { turnsOfTask } from '../execute/planTask';
import { type PlanSteps, stepsOf, type TaskStep } from '../execute/steps';
import { listCheck } from './listCheck';
import { turnsOfListTask } from './listTask';

export interface PreparedTask {
  entry: TaskEntry;
  check: Check;
  /** The project's test command, for a list's task that is held to it. */
  tests: string | null;
  /** All that the user has to approve for it. */
  commands: string[];
  /** Null for a task of a list. */
  inPlan: { planned: PlanSteps; step: TaskStep } | null;
}

export async function prepareTask(project: Project, entry: TaskEntry): Promise<PreparedTask> {
  const { phase, plan, task } = entry;
  const planned = plan ? stepsOf(project, phase, plan, await testCommand(project)) : null;
  const step = planned?.steps.find((one) => one.task.line === task.line);
  const own = entry.plan
    ? (step?.check ?? taskCheck(project, entry))
    : await listCheck(project, phase, entry.task);
  const isUnchecked = !entry.plan && !entry.task.isGroup && provingText(own.commands) === null;
  const tests = isUnchecked ? await testCommand(project) : null;
  const check =
    !entry.plan && entry.task.isOnlyCheck
      ? { ...own, commands: [...own.commands, ...asDecidingCheck(tests)] }
      : own;
  const commands = [
    ...(step?.actions ?? []),
    ...[...check.commands, ...asDecidingCheck(tests)].map(({ command }) => command),
  ];
  return { entry, check, tests, commands, inPlan: planned && step ? { planned, step } : null };
}

export function turnsOf({ entry, inPlan }: PreparedTask): Role[] {
  return entry.plan ? turnsOfTask(stepOf(inPlan)[1]) : turnsOfListTask(entry.task);
}

export function stepOf(inPlan: PreparedTask['inPlan']): [PlanSteps, TaskStep] {
  if (!inPlan) throw new Error("A plan's task was prepared without its plan.");
  return [inPlan.planned, inPlan.step];
}
