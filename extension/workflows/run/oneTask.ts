import type { Role } from '../../agents/agent';
import { changedBetween, commitsWith } from '../../git/commits';
import { isPlanningPath } from '../../model/files/pathKinds';
import type { TaskProof } from '../../model/journal/runs';
import type { Check } from '../../model/planning/documents';
import { slug } from '../../model/planning/ids';
import type { TaskEntry } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import { taskCheck } from '../../project/planChecks';
import { commitsDocs } from '../../project/settings';
import { userFor } from '../../runs/asking';
import type { ChangeResult, AgentReport, FinishedWork } from '../../runs/change/request';
import { isOurs } from '../../runs/commit';
import type { RunContext } from '../../runs/context';
import { heldOnSubject, releaseHeld } from '../../runs/held/waiting';
import { testCommand } from '../../runs/projectTests';
import { runPlanTask, commitSubjectOf, turnsOfTask } from '../execute/planTask';
import { type PlanSteps, stepsOf, type TaskStep } from '../execute/steps';
import { listCheck } from './listCheck';
import { runListTask, turnsOfListTask } from './listTask';

export interface PreparedTask {
  entry: TaskEntry;
  check: Check;
  /** All that the user has to approve for it. */
  commands: string[];
  /** Null for a task of a list. */
  inPlan: { planned: PlanSteps; step: TaskStep } | null;
}

export const keyOf = ({ phase, task }: TaskEntry) => `${phase.id}/${task.line}-${slug(task.name, 30)}`;

export async function prepareTask(project: Project, entry: TaskEntry): Promise<PreparedTask> {
  const { phase, plan, task } = entry;
  const planned = plan ? stepsOf(project, phase, plan, await testCommand(project)) : null;
  const step = planned?.steps.find((one) => one.task.line === task.line);
  const check = entry.plan
    ? (step?.check ?? taskCheck(project, entry))
    : await listCheck(project, phase, entry.task);
  const commands = [...(step?.actions ?? []), ...check.commands.map(({ command }) => command)];
  return { entry, check, commands, inPlan: planned && step ? { planned, step } : null };
}

export function turnsOf({ entry, inPlan }: PreparedTask): Role[] {
  return entry.plan ? turnsOfTask(stepOf(inPlan)[1]) : turnsOfListTask(entry.task);
}

/** The tick comes only after the change is accepted, and is committed with it. */
export async function runTask(
  context: RunContext,
  project: Project,
  { entry, check, inPlan }: PreparedTask,
): Promise<{ result: ChangeResult<AgentReport>; ticked: boolean }> {
  const { store, journal } = context;
  const { phase, plan, task } = entry;
  const [key, lane] = [keyOf(entry), task.name];
  const byHand = await changedSinceFirstTry(context, lane);
  let isAlreadyDone = false;
  const offerTick = async ({ answer, check: proof }: FinishedWork<AgentReport>) => {
    const evidence = proof === null ? 'No check proves it.' : `Its check passes as things are: ${proof}`;
    isAlreadyDone = await userFor(context, lane).confirm({
      text: `Nothing was changed for "${task.name}". Is it already done?`,
      detail: `The model says: ${answer.summary || 'nothing'}\n${evidence}`,
      yes: 'Mark Done',
      recommended: false,
    });
    return isAlreadyDone;
  };
  const isDone = ({ check: proof, changes, accepted }: FinishedWork<AgentReport>) =>
    journal.step(`${key}/confirmed`, async () => {
      if (accepted || isAlreadyDone) return true;
      if (proof !== null && (changes.length > 0 || byHand)) return true;
      const detail = `Changed: ${changes.map(({ path }) => path).join(', ') || 'nothing'}`;
      return userFor(context, lane).confirm({
        text: `No check proves "${task.name}". Is it done?`,
        detail,
        yes: 'Mark Done',
        recommended: false,
      });
    });
  const finish = async (work: FinishedWork<AgentReport>) => {
    if (!(await isDone(work))) return null;
    await store.edit(store.taskEdit(task, 'done'));
    // The user's other edits to the file are not ours to commit.
    const withTick =
      !work.dirty.includes(task.path) && (!plan || (await commitsDocs(project, project.config)));
    if (!withTick)
      await journal.step(`${key}/tick`, () => ({ path: task.path, line: task.line, name: task.name }));
    const listScope = /^\d/.test(phase.id) ? `phase-${phase.id}` : 'tasks';
    const listSubject =
      work.changes.length === 0
        ? `docs(${listScope}): tick ${task.name}`
        : `feat(${listScope}): ${task.name}`;
    return {
      subject: plan ? commitSubjectOf('feat', plan, task) : listSubject,
      alsoCommit: withTick ? [task.path] : [],
      undo: () => store.edit(store.taskEdit(task, 'todo')),
    };
  };

  // A plan's task that names no files may be one that only looks, and mends if it must.
  const unchanged = byHand || inPlan?.step.files.length === 0 ? 'accept' : offerTick;
  const options = { key, lane, slot: lane, finish, unchanged } as const;
  const result = entry.plan
    ? await runPlanTask(context, ...stepOf(inPlan), { ...options, worktree: null })
    : await runListTask(context, project, entry, check.commands, options);
  const ticked = result.status === 'done' && (await isDone(result));
  if (!ticked) return { result, ticked };
  journal.emit({ type: 'proved', key, path: task.path, name: task.name, ...proofOf(result, isAlreadyDone) });
  await releaseHeld(context, (held) => held.lane === lane);
  return { result, ticked };
}

function proofOf({ accepted, check }: FinishedWork<AgentReport>, isAlreadyDone: boolean): TaskProof {
  if (accepted) return { result: 'accepted', detail: accepted.over };
  if (isAlreadyDone) return { result: 'unproven', detail: 'you said that it was already done' };
  return check === null
    ? { result: 'unproven', detail: 'you said that it is done' }
    : { result: 'passed', detail: check };
}

function stepOf(inPlan: PreparedTask['inPlan']): [PlanSteps, TaskStep] {
  if (!inPlan) throw new Error("A plan's task was prepared without its plan.");
  return [inPlan.planned, inPlan.step];
}

/** Whether code has been committed since the task was first held, as when the user finished it by hand. */
async function changedSinceFirstTry(context: RunContext, lane: string): Promise<boolean> {
  const base = heldOnSubject(context).find((held) => held.lane === lane)?.base;
  if (!base) return false;
  const changed = await changedBetween(context.store.root, base).catch(() => []);
  if (changed.every(isPlanningPath)) return false;
  // Other tasks of the list are not this one's work.
  const commits = await commitsWith(context.store.root, '', `${base}..HEAD`);
  return commits.some(({ message }) => !isOurs(message));
}
