import { createHash } from 'node:crypto';
import type { PromptSection, Role } from '../../agents/agent';
import { proofOf, type TaskRecord } from '../../formats/planning/summary/write';
import { isCheckpoint } from '../../model/planning/lookup';
import type { Plan } from '../../model/planning/project';
import { userFor } from '../../runs/asking';
import { forgetChange, forgetIfGone } from '../../runs/change/finishedWork';
import type { Accepted, Rejection, AgentReport } from '../../runs/change/request';
import type { RunContext } from '../../runs/context';
import { takenOver } from '../../runs/held/waiting';
import type { WorkingCopy } from '../../runs/workingCopy';
import { passCheckpoint } from './checkpoint';
import { changedSince, type FirstTry } from './firstTry';
import { runPlanTask, commitSubjectOf, turnsOfTask } from './planTask';
import { checksToKeep, verificationChecks } from './proof';
import type { PlanSteps, TaskStep } from './steps';

export const slotOf = ({ id }: Plan, index: number) => `${id}/${index + 1}`;

/** A task that was rewritten since an earlier try is a new one. */
function keyOf(plan: Plan, { task }: TaskStep, index: number): string {
  return `${slotOf(plan, index)}-${createHash('sha256').update(task.text).digest('hex').slice(0, 6)}`;
}

/** The agents that the tasks which have not been built will take, where none is retried. */
export function turnsLeft({ journal }: RunContext, { plan, steps }: PlanSteps): Role[] {
  return steps.flatMap((step, index) => {
    const isBuilt = step.task.status === 'done' || journal.has(`${keyOf(plan, step, index)}/done`);
    return isBuilt || isCheckpoint(step.task) ? [] : turnsOfTask(step);
  });
}

/** The tasks of one plan, in order, in one place. Each is a journal step, so this can be run again at any point. */
export class TaskRuns {
  readonly records: TaskRecord[] = [];
  readonly decisions: string[] = [];
  /** A task has been done afresh, so what the user approved of earlier is no longer what is there. */
  private hasRedone = false;
  /** Failing tests that no hook would pass, which wait to be committed with their code. */
  private uncommitted: string[] = [];
  /** The model has been asked about a task in this try, so it is asked again about later ones that it left alone. */
  private hasAsked = false;

  constructor(
    private readonly context: RunContext,
    private readonly planned: PlanSteps,
    private readonly workingCopy: WorkingCopy,
    private readonly first: FirstTry,
  ) {}

  async run(): Promise<Rejection | null> {
    const { plan, steps } = this.planned;
    for (const [index, step] of steps.entries()) {
      const { task } = step;
      const [key, slot] = [keyOf(plan, step, index), slotOf(plan, index)];
      this.context.journal.lane(plan.id, 'running', task.name);
      const rejection = isCheckpoint(task)
        ? await this.checkpoint(step, key, slot)
        : await this.task(step, key, slot);
      if (rejection) return { ...rejection, why: `${task.name}: ${rejection.why}` };
    }
    return null;
  }

  /** The next try begins afresh. */
  forgetFirst(): void {
    const { plan, steps } = this.planned;
    if (steps[0]) forgetChange(this.context, keyOf(plan, steps[0], 0));
  }

  private async task(step: TaskStep, key: string, slot: string): Promise<Rejection | null> {
    const { context, planned, workingCopy } = this;
    const { journal } = context;
    if (this.hasAsked && journal.result<Accepted<AgentReport>>(`${key}/done`)?.changes.length === 0)
      forgetChange(context, key);
    for (const part of [`${key}/red`, key])
      if (await forgetIfGone(context, workingCopy, part)) this.hasRedone = true;
    if (step.task.status === 'done' && !context.journal.has(`${key}/done`)) {
      const answer = { summary: 'It was marked done earlier.' };
      this.records.push(recordOf(step, { answer, changes: [], strays: [] }, true));
      return null;
    }

    const areTaskFilesWritten = await changedSince(this.first, workingCopy, step.files);
    const isFresh = !journal.has(`${key}/done`);
    const result = await runPlanTask(context, planned, step, {
      key,
      slot,
      areTaskFilesWritten,
      worktree: workingCopy.worktree,
      notes: this.notes(),
      alsoChecks: this.finalChecks(step),
      inherited: this.uncommitted,
    });
    if (result.status !== 'done') return result;
    if (isFresh && !result.accepted) this.hasAsked = true;
    if (result.hint) this.decisions.push(`${step.task.name}: ${result.hint}`);
    const paths = result.changes.map(({ path }) => path);
    this.uncommitted =
      step.way === 'failing-test' && result.commit === null ? [...this.uncommitted, ...paths] : [];
    const record = recordOf(
      step,
      result,
      paths.length > 0 || areTaskFilesWritten || result.accepted !== undefined,
    );
    this.records.push(record);
    if (isFresh)
      journal.emit({ type: 'proved', key, path: step.task.path, name: record.name, ...proofOf(record) });
    return null;
  }

  /** The last task answers for the whole plan, so that no commit is made that breaks an earlier one. */
  private finalChecks(step: TaskStep) {
    const { context, planned } = this;
    if (step !== planned.steps.findLast(({ task }) => !isCheckpoint(task))) return [];
    const verification = step === planned.steps.at(-1) ? verificationChecks(context, planned) : [];
    return [...checksToKeep(context, planned), ...verification];
  }

  /** A reported problem goes to an agent, and then the user is asked again. */
  private async checkpoint(step: TaskStep, key: string, slot: string): Promise<Rejection | null> {
    const { context, planned, workingCopy } = this;
    const { journal } = context;
    const user = userFor(context, planned.plan.id);
    const { task } = step;
    if (this.hasRedone && task.type.endsWith('human-verify')) journal.forget(`${key}/`);
    for (let round = 1; ; round++) {
      // After a mend that was held, the user is asked afresh, unless they have decided on it.
      const isDecided =
        context.decisions.of(planned.plan.id) ?? takenOver(context, (held) => held.slot === slot);
      const wasHeld =
        journal.run.held.some((held) => held.slot === slot) && !journal.has(`${key}/${round}/done`);
      if (wasHeld && !isDecided) journal.forget(`${key}/${round}/`);
      const passage = await journal.step(`${key}/${round}/asked`, () => passCheckpoint(user, task));
      if ('status' in passage) {
        journal.forget(`${key}/${round}/`);
        return passage;
      }
      this.decisions.push(passage.note);
      if (passage.problem === undefined) return null;

      const problem = {
        label: 'The problem that the user found, which is yours to mend',
        text: passage.problem,
      };
      const mended = await runPlanTask(context, planned, step, {
        key: `${key}/${round}`,
        slot,
        worktree: workingCopy.worktree,
        notes: [...this.notes(), problem],
        finish: () => Promise.resolve({ subject: commitSubjectOf('fix', planned.plan, task) }),
      });
      if (mended.status !== 'done') return mended;
      this.records.push(recordOf(step, mended, true));
    }
  }

  private notes(): PromptSection[] {
    const earlier = this.records.map(({ name, summary }) => `${name}: ${summary}`);
    return [
      { label: 'Earlier tasks of this plan', text: earlier.join('\n') },
      { label: "The user's answers so far", text: this.decisions.join('\n') },
    ].filter(({ text }) => text);
  }
}

type Done = Pick<Accepted<AgentReport>, 'changes' | 'strays' | 'notes' | 'runs' | 'accepted'> & {
  answer: { summary: string };
};

function recordOf({ task, check, way, isLasting }: TaskStep, done: Done, hasWork: boolean): TaskRecord {
  const { answer, changes, strays, notes = [], runs = [] } = done;
  const checks = check.commands.map((one) => {
    const run = runs.find(({ command }) => command === one.command);
    return { ...one, output: run?.output, passed: run?.passed };
  });
  const failsOnPurpose = way === 'failing-test' && !isLasting;
  return {
    name: task.name,
    summary: answer.summary,
    checks,
    prose: check.prose,
    hasWork,
    failsOnPurpose,
    acceptedOver: done.accepted?.over,
    changes,
    strays,
    notes,
  };
}
