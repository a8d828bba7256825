/** The ways in which a change ends: committed, held, or put back. */
import { head, patchOf } from '../../git/commits';
import type { HeldWork } from '../../model/journal/runs';
import { conventional } from '../commit';
import { holdWork, whereHeld } from '../held/hold';
import type { ChangeContext } from './changeContext';
import type { CheckRunner } from './checkRunner';
import { type Committed, commitWork, HOOK_REFUSED } from './committing';
import type { Accepted, ChangeResult, Rejection, AgentReport, FinishedWork } from './request';

export class Endings<T extends AgentReport> {
  constructor(
    private readonly change: ChangeContext<T>,
    private readonly checking: CheckRunner<T>,
  ) {}

  async commit(work: FinishedWork<T>): Promise<ChangeResult<T>> {
    const { context, request, workingCopy } = this.change;
    const { journal } = context;
    const { key, lane } = request;
    if (!journal.has(`${key}/work`)) {
      work.base = workingCopy.top === null ? null : await head(workingCopy.top);
      await journal.step(`${key}/work`, () => work);
    }
    const finish = await request.finish(work);
    if (!finish) return this.conclude(work, null);

    let result: Committed | Rejection;
    try {
      result = await commitWork(this.change, work, finish, () => this.checking.objection(work));
    } catch (error) {
      await finish.undo?.();
      throw error;
    }
    if ('why' in result) {
      // A hook that runs the tests will never pass a failing one. It is committed along with its code.
      if (request.mustFail && result.why === HOOK_REFUSED) return this.conclude(work, null);
      await finish.undo?.();
      journal.forget(`${key}/work`);
      return result;
    }

    const { commit, entries } = result;
    const passed = (work.runs ?? []).filter((run) => run.passed);
    if (workingCopy.top !== null) await context.passedChecks.remember(workingCopy.top, entries, passed);
    if (commit)
      journal.log(lane, 'diff', conventional(finish.subject), await patchOf(commit.top, commit.hash), {
        key,
      });
    return this.conclude(work, commit?.hash ?? null);
  }

  async conclude(work: FinishedWork<T>, commit: string | null): Promise<Accepted<T>> {
    const { context, request, backup } = this.change;
    const paths = work.changes.map(({ path }) => path).join(', ');
    if (commit === null && !request.ifChecksPass)
      context.journal.log(request.lane, 'diff', `Changed ${paths || 'nothing'}`);
    const accepted = await context.journal.step(`${request.key}/done`, () => ({
      status: 'done' as const,
      commit,
      ...work,
    }));
    await backup.dispose();
    return accepted;
  }

  /** Keeps the work for the user, and puts the checkout back. */
  async hold(
    rejection: Rejection,
    more: Pick<HeldWork, 'summary' | 'settled' | 'takenOver'>,
    wasHeld: boolean,
  ): Promise<Rejection> {
    const { context, request, workingCopy, tracker, backup, slot } = this.change;
    const { lane, again } = request;
    const { why, output, answer } = rejection;
    const paths = (await tracker.changes()).map(({ path }) => path);
    const hasQuestion = Boolean(answer?.summary);
    const isHeld = paths.length > 0 || hasQuestion || wasHeld || request.alwaysHold;
    const hold = { slot, lane, why, output, again, question: answer?.summary, ...more };
    const held = isHeld ? await holdWork(context, workingCopy, hold, paths, backup) : null;
    await this.putBack();
    return held ? { ...rejection, why: `${why} ${whereHeld(held)}` } : rejection;
  }

  /** Leaves the work in the checkout, as the user's own. */
  async handOver(held: HeldWork, conflicts: readonly string[]): Promise<Rejection> {
    const { context, tracker, backup } = this.change;
    const besides =
      held.takenOver?.besides ?? [...tracker.usersFiles].filter((path) => !held.paths.includes(path));
    const taken = { ...held, takenOver: { besides } };
    context.journal.emit({ ...taken, type: 'held' });
    await backup.dispose();
    const remark = conflicts.length ? ` It conflicts with newer changes in ${conflicts.join(', ')}.` : '';
    return { status: 'stopped', why: whereHeld(taken) + remark };
  }

  async putBack(): Promise<void> {
    const { context, request, tracker, backup, discarded } = this.change;
    const changes = (await tracker.changes()).filter(({ path }) => !tracker.savedOver.has(path));
    const paths = changes.map(({ path }) => path);
    const installs = await this.checking.installsToUndo(changes);
    const folder = discarded();
    context.journal.forget(`${request.key}/work`);
    await tracker.putBack(paths, folder);
    await this.checking.install(installs);
    // An install may write a lock file again.
    if (installs.length) await backup.restore(paths);
    await backup.dispose();
    if (paths.length)
      context.journal.log(
        request.lane,
        'note',
        `Put back ${paths.join(', ')}`,
        `What was taken out is in ${folder}`,
      );
  }
}
