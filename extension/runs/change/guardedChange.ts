/** The one way in which a model alters a repository: work, compare, check, then commit or hold. */
import { currentBranch } from '../../git/commits';
import { isUsageLimit, toGsdError } from '../../model/errors';
import type { HeldWork } from '../../model/journal/runs';
import { provingText } from '../checks';
import { stepCommit } from '../commit';
import type { RunContext } from '../context';
import type { HeldDecision } from '../held/decisions';
import { gatherTries, releaseHeld, takenOver } from '../held/waiting';
import { AgentTurns } from './agentTurn';
import { type ChangeContext, changeContext } from './changeContext';
import { CheckRunner } from './checkRunner';
import { checkoutMoved } from './committing';
import { diffsOf } from './diffs';
import { Endings } from './endings';
import { secretsIn } from './gates';
import { restoreHeld } from './heldWork';
import { heldFor, Inspection } from './inspection';
import { clearInterrupted, noteDeath } from './recovery';
import {
  type Accepted,
  type ChangeRequest,
  type ChangeResult,
  type Rejection,
  type AgentReport,
  retryableFailure,
  type FinishedWork,
} from './request';
import { isAmong } from './scope';
import { type EarlierInstructions, UnfinishedEdits } from './unfinishedEdits';

const TRIES = 3;

export async function guardedChange<T extends AgentReport>(
  context: RunContext,
  request: ChangeRequest<T>,
): Promise<ChangeResult<T>> {
  const result = await changeOnce(context, request);
  if (result.status === 'done')
    await releaseHeld(context, ({ slot }) => slot === (request.slot ?? request.key));
  return result;
}

/** Only accepted work is recorded in the journal, so anything else is tried again by a resumed run. */
async function changeOnce<T extends AgentReport>(
  context: RunContext,
  request: ChangeRequest<T>,
): Promise<ChangeResult<T>> {
  const { journal, signal } = context;
  const done = `${request.key}/done`;
  const change = async () => new GuardedChange(await changeContext(context, request)).carryOut();
  const earlier = journal.result<Accepted<T>>(done);
  if (!earlier) return request.worktree ? change() : journal.exclusively(change, signal);
  // A crash may have come before its backup was cleared away.
  await (await changeContext(context, request)).backup.dispose();
  return earlier;
}

class GuardedChange<T extends AgentReport> {
  private readonly turns: AgentTurns<T>;
  private readonly inspection: Inspection<T>;
  private readonly checking: CheckRunner<T>;
  private readonly endings: Endings<T>;
  private readonly unfinished: UnfinishedEdits<T>;
  private readonly decision: HeldDecision | undefined;
  /** The held work that this change goes on from. */
  private readonly held: HeldWork | undefined;
  private branch: string | null = null;
  /** The latest answer, with what earlier tries said of the task. */
  private answer: T | undefined;
  /** What the agent's present turn was told, for a pause to keep. */
  private instructions: EarlierInstructions = { feedback: null };

  constructor(private readonly change: ChangeContext<T>) {
    const { context, slot } = change;
    this.turns = new AgentTurns(change);
    this.inspection = new Inspection(change);
    this.checking = new CheckRunner(change);
    this.endings = new Endings(change, this.checking);
    this.unfinished = new UnfinishedEdits(change);
    this.decision = context.decisions.take(slot);
    this.held = this.decision?.held ?? takenOver(context, (held) => held.slot === slot);
  }

  async carryOut(): Promise<ChangeResult<T>> {
    const { context, request, workingCopy, backup } = this.change;
    // A crash may have come after the work was accepted, and before or after its commit.
    const accepted = context.journal.result<FinishedWork<T>>(`${request.key}/work`);
    const commit = accepted ? await stepCommit(context, workingCopy, request.key, accepted.base) : undefined;
    if (accepted && commit) return this.endings.conclude(accepted, commit.hash);
    if (this.held?.takenOver) await backup.dispose();
    else if (!accepted || this.held) await clearInterrupted(this.change);

    const stopNoting = await noteDeath(backup);
    try {
      await this.begin(this.held ? undefined : accepted);
      if (this.held) return await this.goOnFrom(this.held);
      return await this.orHold((await this.askAboutTaskFiles()) ?? (await this.start(accepted)));
    } catch (error) {
      const { reason, message } = toGsdError(error);
      if (reason === 'model_failed' || reason === 'unknown')
        return await this.orHold({ status: 'failed', why: message });
      try {
        if (isUsageLimit(error) || reason === 'budget_spent') await this.keepForResume();
      } finally {
        await this.endings.putBack();
      }
      throw error;
    } finally {
      stopNoting();
    }
  }

  private async keepForResume(): Promise<void> {
    await this.inspection.undoForbidden(this.turns.gitFilesRestored.splice(0));
    await this.unfinished.keep(this.instructions);
  }

  private async orHold(result: ChangeResult<T>): Promise<ChangeResult<T>> {
    await this.unfinished.drop();
    if (result.status === 'done') return result;
    await this.inspection.undoForbidden([]);
    const summary = this.answer?.status === 'done' ? this.answer.summary : this.held?.summary;
    const { held, decision } = this;
    const answered =
      decision?.choice === 'hint' ? [`${held?.question ?? held?.why ?? ''}\n${decision.hint}`] : [];
    const settled = [...(held?.settled ?? []), ...answered];
    return this.endings.hold(result, { summary, settled, takenOver: held?.takenOver }, held !== undefined);
  }

  private async goOnFrom(held: HeldWork): Promise<ChangeResult<T>> {
    const { context, request, slot, notes } = this.change;
    const { decision } = this;
    context.journal.forget(`${request.key}/work`);
    gatherTries(context, slot);
    const conflicts = await restoreHeld(this.change, held);
    if (decision?.choice === 'take-over') return this.endings.handOver(held, conflicts);

    const conflict = conflicts.length
      ? `The held work conflicts with newer changes in ${conflicts.join(', ')}.`
      : '';
    this.answer = request.schema.parse({ status: 'done', summary: held.summary ?? '' });
    if (decision?.choice === 'hint') {
      this.goOnWithHint(decision.hint, held.settled);
      const feedback = [held.why, held.output, conflict].filter(Boolean).join('\n\n');
      return this.orHold(await this.tryUntilAccepted(feedback));
    }
    if (conflict) {
      await this.endings.putBack();
      return this.orHold({ status: 'stopped', why: `${held.why} ${conflict} Take it over, or give a hint.` });
    }
    // The user may accept that a task needed no change. A fix or a test that was never written is not done.
    if (decision && held.paths.length === 0 && !request.alwaysHold) {
      const why = 'There is no work to accept. Answer it, take it over, or discard it.';
      const answer = { status: 'blocked', summary: held.question ?? '' } as const;
      return this.orHold({ status: 'stopped', why, answer });
    }
    if (decision) notes.add(`Accepted by the user over this: ${held.why}`);
    else notes.add('Finished by the user.');
    return this.orHold(
      await this.checkAndCommit(this.answer, { accepted: decision ? { over: held.why } : undefined }),
    );
  }

  private goOnWithHint(hint: string, settled: EarlierInstructions['settled']): void {
    this.instructions = { ...this.instructions, hint, settled };
    this.turns.goOnWith(hint, settled);
  }

  private async begin(accepted: FinishedWork<T> | undefined): Promise<void> {
    const { context, request, workingCopy, backup, tracker, own } = this.change;
    this.branch = workingCopy.top === null ? null : await currentBranch(workingCopy.top);
    for (const { path } of accepted?.changes ?? []) if (backup.has(path)) await tracker.claim(path, 'agent');
    await tracker.start();
    for (const path of request.inherited ?? []) if (!backup.has(path)) await tracker.adopt(path);
    for (const path of accepted?.dirty ?? []) if (backup.has(path)) own.agreed.add(path);
    if (request.ifChecksPass && workingCopy.top !== null)
      this.checking.known = await context.passedChecks.recall(workingCopy.top, tracker.atStart);
  }

  private askAboutTaskFiles(): Promise<Rejection | null> {
    return this.askAboutUsersFiles((path) => isAmong(path, this.change.request.scope.taskFiles));
  }

  private async askAboutUsersFiles(touches: (path: string) => boolean): Promise<Rejection | null> {
    const refused = await this.change.own.refused(touches);
    if (refused.length === 0) return null;
    return {
      status: 'stopped',
      why: `It would touch files with uncommitted changes: ${refused.join(', ')}. Commit them, and run it again.`,
    };
  }

  /** The model is not needed for work that a crash interrupted after its checks, nor where those pass as it is. */
  private async start(accepted: FinishedWork<T> | undefined): Promise<ChangeResult<T>> {
    const { context, request, tracker } = this.change;
    const isStillThere = accepted && (await tracker.changes()).length >= accepted.changes.length;
    const ready = isStillThere ? accepted.answer : request.ifChecksPass;
    const result = ready ? await this.checkAndCommit(ready, isStillThere ? accepted : {}) : undefined;
    if (result && (result.status === 'done' || !result.retry)) return result;
    if (accepted) context.journal.forget(`${request.key}/work`);

    const paused = await this.unfinished.restore();
    if (paused?.hint !== undefined) this.goOnWithHint(paused.hint, paused.settled);
    this.turns.unfinishedFiles = paused?.paths ?? [];
    return this.tryUntilAccepted(paused?.feedback ?? (result ? feedbackOn(result) : null));
  }

  private async tryUntilAccepted(firstFeedback: string | null): Promise<ChangeResult<T>> {
    const { tracker } = this.change;
    let feedback = firstFeedback;
    for (let attempt = 1; ;) {
      const before = tracker.state();
      this.instructions = { ...this.instructions, feedback };
      const given = await this.turns.take(feedback);
      const earlier = this.answer?.status === 'done' ? this.answer : undefined;
      const answer = (this.answer = withEarlierSummary(given, earlier, before !== tracker.state()));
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
      const result = await this.checkAndCommit(answer, { hint: this.turns.hint });
      if (result.status === 'done' || !result.retry || ++attempt > TRIES) return result;
      feedback = feedbackOn(result);
    }
  }

  private async checkAndCommit(
    answer: T,
    { dirty, accepted, hint }: Partial<Pick<FinishedWork<T>, 'dirty' | 'accepted' | 'hint'>>,
  ): Promise<ChangeResult<T>> {
    const { request, tracker, backup, notes } = this.change;
    const work: FinishedWork<T> = {
      answer,
      changes: [],
      strays: [],
      check: provingText(request.checks),
      dirty: [],
      accepted,
      hint,
    };
    const refusal = await this.collect(work, dirty);
    if (refusal) return refusal;
    // What the user accepts or has finished needs no change of ours to show for it.
    const needsChange = work.changes.length === 0 && !accepted && !this.held?.takenOver;
    if (needsChange && !request.unchanged)
      return retryableFailure(['No file was changed.', ...notes].join(' '));

    const objection = (await this.checking.objection(work)) ?? (await this.collect(work, dirty));
    if (objection) return objection;
    if (needsChange && typeof request.unchanged === 'function' && !(await request.unchanged(work)))
      return {
        status: 'stopped',
        why: `Nothing was changed. The model says: ${answer.summary || 'nothing'}`,
      };
    const ungated = work.changes.filter(({ path }) =>
      ['check', 'user'].includes(tracker.authorOf(path) ?? ''),
    );
    const secrets = accepted ? [] : secretsIn(await diffsOf(ungated, backup));
    if (secrets.length) return heldFor(secrets);
    return (await checkoutMoved(this.change, this.branch)) ?? this.endings.commit(work);
  }

  /** Fills in what has changed, with the user's own changes to those files that they have let it touch. */
  private async collect(
    work: FinishedWork<T>,
    dirty: readonly string[] | undefined,
  ): Promise<Rejection | null> {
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
}

function feedbackOn({ why, output }: Rejection): string {
  return [why, output].filter(Boolean).join('\n\n');
}

/** A retry speaks only of what it mended, so what the first try said of the task stays. */
function withEarlierSummary<T extends AgentReport>(
  answer: T,
  earlier: T | undefined,
  hasChanged: boolean,
): T {
  if (!earlier?.summary) return answer;
  const isNews = hasChanged && !earlier.summary.includes(answer.summary);
  return { ...answer, summary: isNews ? `${earlier.summary} ${answer.summary}` : earlier.summary };
}
