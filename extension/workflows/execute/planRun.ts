import type { TaskRecord } from '../../formats/planning/summary/write';
import type { Worktree } from '../../git/worktree';
import { toGsdError } from '../../model/errors';
import { isCheckpoint } from '../../model/planning/lookup';
import type { Accepted, Rejection, AgentReport } from '../../runs/change/request';
import type { RunContext } from '../../runs/context';
import { holdWork, whereHeld } from '../../runs/held/hold';
import { releaseHeld } from '../../runs/held/waiting';
import { enterLane } from '../../runs/isolation/enter';
import { Isolation } from '../../runs/isolation/isolation';
import { mergeLane } from '../../runs/isolation/merge';
import { WorkingCopy } from '../../runs/workingCopy';
import { changedSince, type FirstTry, firstTry } from './firstTry';
import { exceptAccepted, type Merged, provePlan } from './proof';
import { lastingChecks, type PlanSteps } from './steps';
import { writeSummary } from './summary';
import { slotOf, TaskRuns } from './taskRuns';

export type PlanResult = { status: 'done'; tasks: TaskRecord[] } | Rejection;

/** What the plans of one run share. */
export interface PhaseRun {
  /** The branch that their work is for. */
  branch: string | null;
  /** Worktrees that are finished with, whose copies of the ignored files can serve another plan. */
  spares: Worktree[];
}

/** One plan, from its fork to its summary. Each stage is a journal step, so it can be run again at any point. */
export class PlanRun {
  private readonly isolation: Isolation | null;

  constructor(
    private readonly context: RunContext,
    private readonly planned: PlanSteps,
    private readonly shared: PhaseRun,
  ) {
    this.isolation = context.journal.storage.repository && new Isolation(context, planned.plan.id);
  }

  async run(wantsWorktree: boolean): Promise<PlanResult> {
    const { context, planned, isolation } = this;
    const { journal } = context;
    const { id } = planned.plan;
    const first = await firstTry(context, planned);
    const isIsolated = isolation !== null && (wantsWorktree || (await isolation.worktree.tip()) !== null);
    const mendSubject = `fix(${id}): keep the changes made by hand`;
    const entry = { ...this.shared, project: planned.project, wantsWorktree, mendSubject };
    try {
      const workingCopy = isIsolated ? await enterLane(isolation, entry) : new WorkingCopy(context, null);
      if ('why' in workingCopy) return workingCopy;
      const tasks = new TaskRuns(context, planned, workingCopy, first);
      const rejection = (await tasks.run()) ?? (await this.holdIfUnchanged(tasks, workingCopy, first));
      return (
        rejection ?? (await journal.exclusively(() => this.finish(tasks, workingCopy, first), context.signal))
      );
    } catch (thrown) {
      const { reason, message } = toGsdError(thrown);
      if (reason !== 'needs_person' && reason !== 'unknown') throw thrown;
      return { status: reason === 'unknown' ? 'failed' : 'stopped', why: message };
    } finally {
      if (isIsolated && !(await isolation.close(this.shared.spares)))
        journal.log(id, 'note', `Its finished tasks are kept on the branch ${isolation.worktree.branch}.`);
    }
  }

  /** A check that passes on the code as it was does not show that the plan has been carried out. */
  private async holdIfUnchanged(
    tasks: TaskRuns,
    workingCopy: WorkingCopy,
    first: FirstTry,
  ): Promise<Rejection | null> {
    const { context, planned } = this;
    const { plan, files } = planned;
    const { records } = tasks;
    if (records.some(({ hasWork }) => hasWork) || plan.tasks.some(isCheckpoint)) return null;
    if (await changedSince(first, workingCopy, files)) return null;
    tasks.forgetFirst();
    const why = `Nothing was changed. The model says: ${records.map(({ summary }) => summary).join(' ') || 'nothing'}`;
    const held = await holdWork(context, workingCopy, { slot: slotOf(plan, 0), lane: plan.id, why });
    return { status: 'stopped', why: `${why} ${whereHeld(held)}` };
  }

  /** Merges, proves and records it in one turn, so that nothing else lands between those. */
  private async finish(tasks: TaskRuns, workingCopy: WorkingCopy, first: FirstTry): Promise<PlanResult> {
    const { context, planned, isolation, shared } = this;
    const { journal } = context;
    const { id } = planned.plan;
    if (isolation && workingCopy.worktree) {
      const checkAgain = async () => {
        const result = await provePlan(context, planned, workingCopy.worktree, isolation.fork.base);
        return result.status === 'done'
          ? null
          : { ...result, why: `On top of the newer commits: ${result.why}` };
      };
      const edited = tasks.records.flatMap(({ changes }) => changes.map(({ path }) => path));
      const rejection = await mergeLane(isolation, { branch: shared.branch, checkAgain, edited });
      if (rejection) return rejection;
    }

    journal.lane(id, 'running', 'Proving the plan');
    const wasIsolated = journal.has(`${id}/fork`);
    const proof = await provePlan(context, planned, null, wasIsolated ? first.head : null);
    if (proof.status !== 'done')
      return { ...proof, why: `Its commits are on your branch, and it does not hold there. ${proof.why}` };
    await journal.step<Merged>(`${id}/merged`, () => ({
      checks: exceptAccepted(context, planned, lastingChecks(planned)),
    }));

    const mends = journal
      .keys(`${id}/`)
      .filter((key) => /\/(proof|recheck)-\w+\/done$/.test(key))
      .flatMap((key) => journal.result<Accepted<AgentReport>>(key) ?? []);
    const records = await writeSummary(context, planned, { tasks, first, proof, mends });
    await releaseHeld(context, ({ lane }) => lane === id);
    return { status: 'done', tasks: records };
  }
}
