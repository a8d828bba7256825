import { changedBetween, commitsWith } from '../../git/commits';
import { isPlanningPath } from '../../model/files/pathKinds';
import type { TaskProof } from '../../model/journal/runs';
import { commitScopeOf } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import { commitsDocs } from '../../project/settings';
import { userFor } from '../../runs/asking';
import type {
  AgentReport,
  ChangeResult,
  CommitPlan,
  FinishedWork,
  Rejection,
} from '../../runs/change/request';
import { provingText } from '../../runs/checks';
import { isOurs } from '../../runs/commit';
import type { RunContext } from '../../runs/context';
import { heldOnSubject, releaseHeld } from '../../runs/held/waiting';
import { WorkingCopy } from '../../runs/workingCopy';
import { runPlanTask, commitSubjectOf } from '../execute/planTask';
import { BorrowedCheck } from './borrowedCheck';
import { runListTask } from './listTask';
import { type PreparedTask, stepOf } from './preparedTask';
import { keyOf, noteUncommittedTick, tickSubject } from './tick';

export interface TaskResult {
  result: ChangeResult<AgentReport>;
  ticked: boolean;
}

/** In the user's checkout. The tick comes only after the change is accepted, and is committed with it. */
export async function runTask(
  context: RunContext,
  project: Project,
  prepared: PreparedTask,
  key = keyOf(prepared.entry),
): Promise<TaskResult> {
  const task = new TaskRun(context, project, prepared, key);
  const result = await task.buildAndTick();
  const ticked = result.status === 'done' && (await task.isDone(result));
  if (ticked) await task.noteProof(result);
  return { result, ticked };
}

type Work = FinishedWork<AgentReport>;

/** One task's change, and the questions that decide whether it is done. */
export class TaskRun {
  private readonly lane: string;
  private readonly borrowed: BorrowedCheck | null;
  private isAlreadyDone = false;
  private mayBeUnchanged = false;

  constructor(
    private readonly context: RunContext,
    private readonly project: Project,
    private readonly prepared: PreparedTask,
    private readonly key: string,
  ) {
    const { entry, check, tests } = prepared;
    this.lane = entry.task.name;
    const hasOwnCheck = entry.plan !== null || provingText(check.commands) !== null;
    this.borrowed = hasOwnCheck ? null : new BorrowedCheck(context, project, this.lane, tests);
  }

  buildAndTick(): Promise<ChangeResult<AgentReport>> {
    return this.change(
      new WorkingCopy(this.context, null),
      (work) => this.withTick(work),
      () => Promise.resolve(null),
    );
  }

  /** Commits the code alone. Work that the user does not confirm is held, as it cannot stay in a worktree. */
  build(workingCopy: WorkingCopy): Promise<ChangeResult<AgentReport>> {
    const judge = async (work: Work): Promise<Rejection | null> => {
      if (work.changes.length === 0 || (await this.isDone(work))) return null;
      this.context.journal.forget(`${this.key}/confirmed`);
      return { status: 'stopped', why: 'No check proves it, and you have not confirmed it.' };
    };
    return this.change(workingCopy, (work) => Promise.resolve({ subject: this.subjectOf(work) }), judge);
  }

  isDone({ check, changes, accepted }: Work): Promise<boolean> {
    return this.context.journal.step(`${this.key}/confirmed`, async () => {
      if (accepted || this.isAlreadyDone) return true;
      if (check !== null && (changes.length > 0 || this.mayBeUnchanged)) return true;
      const changed = `Changed: ${changes.map(({ path }) => path).join(', ') || 'nothing'}`;
      return userFor(this.context, this.lane).confirm({
        text: `No check proves "${this.lane}". Is it done?`,
        detail: [changed, this.borrowed?.remark].filter(Boolean).join('\n'),
        yes: 'Mark Done',
        recommended: false,
      });
    });
  }

  async noteProof(work: Work): Promise<void> {
    const { context, key, lane } = this;
    const { path, name } = this.prepared.entry.task;
    context.journal.emit({ type: 'proved', key, path, name, ...proofOf(work, this.isAlreadyDone) });
    await this.borrowed?.noteTests(key);
    await releaseHeld(context, (held) => held.lane === lane);
  }

  private async change(
    workingCopy: WorkingCopy,
    finish: (work: Work) => Promise<CommitPlan | null>,
    judge: (work: Work) => Promise<Rejection | null>,
  ): Promise<ChangeResult<AgentReport>> {
    const { context, project, key, lane, borrowed } = this;
    const { entry, check, inPlan } = this.prepared;
    const isOnlyCheck = !entry.plan && entry.task.isOnlyCheck === true && !borrowed;
    this.mayBeUnchanged = isOnlyCheck || (await changedSinceFirstTry(context, lane));
    // A plan's task that names no files may be one that only looks, and mends if it must.
    const unchanged =
      this.mayBeUnchanged || inPlan?.step.files.length === 0
        ? 'accept'
        : (work: Work) => this.offerTick(work);
    const options = { key, lane, slot: lane, finish, unchanged } as const;
    return entry.plan
      ? runPlanTask(context, ...stepOf(inPlan), { ...options, worktree: null })
      : runListTask(context, project, entry, check.commands, { ...options, workingCopy, borrowed, judge });
  }

  private async offerTick({ answer, check }: Work): Promise<boolean> {
    const evidence = check === null ? 'No check proves it.' : `Its check passes as things are: ${check}`;
    this.isAlreadyDone = await userFor(this.context, this.lane).confirm({
      text: `Nothing was changed for "${this.lane}". Is it already done?`,
      detail: `The model says: ${answer.summary || 'nothing'}\n${evidence}`,
      yes: 'Mark Done',
      recommended: false,
    });
    return this.isAlreadyDone;
  }

  private async withTick(work: Work): Promise<CommitPlan | null> {
    const { context, project } = this;
    const { store } = context;
    const { entry } = this.prepared;
    const { plan, task } = entry;
    if (!(await this.isDone(work))) return null;
    await store.edit(store.taskEdit(task, 'done'));
    // The user's other edits to the file are not ours to commit.
    const isCommitted =
      !work.dirty.includes(task.path) && (!plan || (await commitsDocs(project, project.config)));
    if (!isCommitted) await noteUncommittedTick(context, entry);
    return {
      subject: this.subjectOf(work),
      alsoCommit: isCommitted ? [task.path] : [],
      undo: () => store.edit(store.taskEdit(task, 'todo')),
    };
  }

  private subjectOf({ changes }: Work): string {
    const { entry } = this.prepared;
    if (entry.plan) return commitSubjectOf('feat', entry.plan, entry.task);
    return changes.length === 0
      ? tickSubject(entry)
      : `feat(${commitScopeOf(entry.phase)}): ${entry.task.name}`;
  }
}

function proofOf({ accepted, check }: FinishedWork<AgentReport>, isAlreadyDone: boolean): TaskProof {
  if (accepted) return { result: 'accepted', detail: accepted.over };
  if (isAlreadyDone) return { result: 'unproven', detail: 'you said that it was already done' };
  return check === null
    ? { result: 'unproven', detail: 'you said that it is done' }
    : { result: 'passed', detail: check };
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
