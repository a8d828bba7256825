/** The one way in which a model alters a repository: work, compare, check, then commit or hold. */
import { currentBranch, head, patchOf } from '../../git/commits';
import { toGsdError } from '../../model/errors';
import { provingText } from '../checks';
import { conventional, stepCommit } from '../commit';
import type { Means } from '../consult';
import { heldAdvice, holdWork } from '../held';
import { AgentTurns } from './agentTurn';
import { type ChangeContext, changeContext } from './changeContext';
import { Checking } from './checking';
import { checkoutMoved, type Committed, commitWork, HOOK_REFUSED } from './committing';
import { diffsOf } from './diffs';
import { secretsIn } from './gates';
import { heldFor, Inspection } from './inspection';
import { clearInterrupted, noteDeath } from './recovery';
import {
  type Accepted,
  type ChangeRequest,
  type ChangeResult,
  type Rejection,
  type Report,
  setback,
  type Work,
} from './request';
import { isAmong } from './scope';

const TRIES = 3;

/** Only accepted work is recorded in the journal, so anything else is tried again by a resumed run. */
export async function guardedChange<T extends Report>(
  means: Means,
  request: ChangeRequest<T>,
): Promise<ChangeResult<T>> {
  const { journal, signal } = means;
  const done = `${request.key}/done`;
  const change = async () => new GuardedChange(await changeContext(means, request)).carryOut();
  const earlier = journal.result<Accepted<T>>(done);
  if (!earlier) return request.worktree ? change() : journal.exclusively(change, signal);
  // A crash may have come before its backup was cleared away.
  await (await changeContext(means, request)).backup.dispose();
  return earlier;
}

class GuardedChange<T extends Report> {
  private readonly turns: AgentTurns<T>;
  private readonly inspection: Inspection<T>;
  private readonly checking: Checking<T>;
  private branch: string | null = null;

  constructor(private readonly change: ChangeContext<T>) {
    this.turns = new AgentTurns(change);
    this.inspection = new Inspection(change);
    this.checking = new Checking(change);
  }

  async carryOut(): Promise<ChangeResult<T>> {
    const { means, request, place, backup } = this.change;
    // A crash may have come after the work was accepted, and before or after its commit.
    const accepted = means.journal.result<Work<T>>(`${request.key}/work`);
    const commit = accepted && (await stepCommit(means, place, request.key, accepted.base));
    if (accepted && commit) return this.conclude(accepted, commit.hash);
    if (!accepted) await clearInterrupted(this.change);

    const stopNoting = await noteDeath(backup);
    try {
      const result = (await this.begin(accepted)) ?? (await this.tryUntilAccepted(accepted));
      return result.status === 'done' ? result : await this.hold(result);
    } catch (error) {
      const { reason, message } = toGsdError(error);
      if (reason === 'model_failed' || reason === 'unknown')
        return await this.hold({ status: 'failed', why: message });
      await this.putBack(this.change.discarded());
      throw error;
    } finally {
      stopNoting();
    }
  }

  private async begin(accepted: Work<T> | undefined): Promise<Rejection | null> {
    const { means, request, place, backup, tracker, own } = this.change;
    this.branch = place.top === null ? null : await currentBranch(place.top);
    for (const { path } of accepted?.changes ?? []) if (backup.has(path)) await tracker.claim(path, 'agent');
    await tracker.start();
    for (const path of request.inherited ?? []) if (!backup.has(path)) await tracker.adopt(path);
    for (const path of accepted?.dirty ?? []) if (backup.has(path)) own.agreed.add(path);
    if (request.ifChecksPass && place.top !== null)
      this.checking.known = await means.passedChecks.recall(place.top, tracker.atStart);
    return this.askAboutUsersFiles((path) => isAmong(path, request.scope.taskFiles));
  }

  private async askAboutUsersFiles(touches: (path: string) => boolean): Promise<Rejection | null> {
    const refused = await this.change.own.refused(touches);
    if (refused.length === 0) return null;
    return {
      status: 'stopped',
      why: `It would touch files with uncommitted changes: ${refused.join(', ')}. Commit them, and run it again.`,
    };
  }

  private async tryUntilAccepted(accepted: Work<T> | undefined): Promise<ChangeResult<T>> {
    const { request, tracker } = this.change;
    const { ifChecksPass, tries = TRIES } = request;
    let feedback: string | null = null;
    let answer: T | undefined;

    const isStillThere = accepted && (await tracker.changes()).length >= accepted.changes.length;
    const ready = isStillThere ? accepted.answer : ifChecksPass;
    if (ready) {
      const result = await this.checkAndCommit(ready, accepted?.dirty);
      if (result.status === 'done' || !result.retry) return result;
      feedback = feedbackOn(result);
    }

    if (accepted) this.change.means.journal.forget(`${request.key}/work`);

    for (let attempt = 1; ;) {
      const before = tracker.state();
      const given = await this.turns.take(feedback);
      answer = withEarlierSummary(given, answer, before !== tracker.state());
      const undone = await this.inspection.undoForbidden(this.turns.gitFilesRestored.splice(0));
      if (given.status === 'blocked')
        return { status: 'stopped', why: `The model could not go on: ${given.summary}`, answer: given };

      const objection = await this.inspection.objection(undone);
      if (typeof objection === 'string') {
        feedback = objection;
        continue;
      }
      if (objection)
        return { ...objection, why: `${objection.why} The model says: ${given.summary || 'nothing'}` };
      const result = await this.checkAndCommit(answer);
      if (result.status === 'done' || !result.retry || ++attempt > tries) return result;
      feedback = feedbackOn(result);
    }
  }

  private async checkAndCommit(answer: T, dirty?: readonly string[]): Promise<ChangeResult<T>> {
    const { request, tracker, backup } = this.change;
    const work: Work<T> = { answer, changes: [], strays: [], check: provingText(request.checks), dirty: [] };
    const refusal = await this.collect(work, dirty);
    if (refusal) return refusal;
    const isUnchanged = work.changes.length === 0;
    if (isUnchanged && !request.unchanged)
      return setback(['No file was changed.', ...this.change.notes].join(' '));

    const objection = (await this.checking.objection(work)) ?? (await this.collect(work, dirty));
    if (objection) return objection;
    if (isUnchanged && request.unchanged === 'hold')
      return {
        status: 'stopped',
        why: `Nothing was changed. The model says: ${answer.summary || 'nothing'}`,
      };
    const regenerated = work.changes.filter(({ path }) => tracker.authorOf(path) === 'check');
    const secrets = secretsIn(await diffsOf(regenerated, backup));
    if (secrets.length) return heldFor(secrets);
    return (await checkoutMoved(this.change, this.branch)) ?? this.commit(work);
  }

  /** Fills in what has changed, with the user's own changes to those files that they have let it touch. */
  private async collect(work: Work<T>, dirty: readonly string[] | undefined): Promise<Rejection | null> {
    const { request, tracker, own, notes } = this.change;
    const ours = await tracker.changes();
    const paths = new Set(ours.map(({ path }) => path));
    const refusal = await this.askAboutUsersFiles((path) => paths.has(path));
    const theirs = await tracker.usersChanges(new Set([...own.agreed].filter((path) => !paths.has(path))));

    const { declared } = request.scope;
    work.changes = [...ours, ...theirs];
    work.strays = declared ? [...paths].filter((path) => !isAmong(path, declared)) : [];
    work.dirty = dirty ?? [...tracker.usersFiles];
    work.notes = [...notes];
    return refusal;
  }

  private async commit(work: Work<T>): Promise<ChangeResult<T>> {
    const { means, request, place } = this.change;
    const { journal } = means;
    const step = `${request.key}/work`;
    if (!journal.has(step)) {
      work.base = place.top === null ? null : await head(place.top);
      await journal.step(step, () => work);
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
      journal.forget(step);
      return result;
    }

    const { commit, entries } = result;
    const passed = (work.runs ?? []).filter((run) => run.passed);
    if (place.top !== null) await means.passedChecks.remember(place.top, entries, passed);
    if (commit)
      journal.log(request.lane, 'diff', conventional(finish.subject), await patchOf(commit.top, commit.hash));
    return this.conclude(work, commit?.hash ?? null);
  }

  private async conclude(work: Work<T>, commit: string | null): Promise<Accepted<T>> {
    const { means, request, backup } = this.change;
    const paths = work.changes.map(({ path }) => path).join(', ');
    if (commit === null && !request.ifChecksPass)
      means.journal.log(request.lane, 'diff', `Changed ${paths || 'nothing'}`);
    const accepted = await means.journal.step(`${request.key}/done`, () => ({
      status: 'done' as const,
      commit,
      ...work,
    }));
    await backup.dispose();
    return accepted;
  }

  /** Keeps the work for the user, and puts the checkout back. */
  private async hold(rejection: Rejection): Promise<Rejection> {
    const { means, request, place, tracker } = this.change;
    await this.inspection.undoForbidden([]);
    const paths = (await tracker.changes()).map(({ path }) => path);
    const folder = this.change.discarded();
    const { key, lane } = request;
    const isHeld = paths.length > 0 || request.alwaysHold;
    const held = isHeld
      ? await holdWork(means, place, { key, lane, why: rejection.why }, paths, folder)
      : null;
    await this.putBack(folder);
    return held
      ? { ...rejection, why: `${rejection.why} ${heldAdvice(held, paths.length === 0)}` }
      : rejection;
  }

  private async putBack(folder: string): Promise<void> {
    const { means, request, tracker, backup } = this.change;
    const changes = await tracker.changes();
    const installs = await this.checking.installsToUndo(changes);
    means.journal.forget(`${request.key}/work`);
    const undone = (
      await tracker.putBack(
        changes.map(({ path }) => path),
        folder,
      )
    ).map(({ path }) => path);
    await this.checking.install(installs);
    // An install may write a lock file again.
    if (installs.length) await backup.restore(undone);
    await backup.dispose();
    if (undone.length)
      means.journal.log(
        request.lane,
        'note',
        `Put back ${undone.join(', ')}`,
        `What was taken out is in ${folder}`,
      );
  }
}

function feedbackOn({ why, output }: Rejection): string {
  return [why, output].filter(Boolean).join('\n\n');
}

/** A retry speaks only of what it mended, so what the first try said of the task stays. */
function withEarlierSummary<T extends Report>(answer: T, earlier: T | undefined, hasChanged: boolean): T {
  if (!earlier?.summary) return answer;
  const isNews = hasChanged && !earlier.summary.includes(answer.summary);
  return { ...answer, summary: isNews ? `${earlier.summary} ${answer.summary}` : earlier.summary };
}
