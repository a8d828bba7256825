/** Everything that waits for the user: the open questions of this window's runs, and held work. */
import * as vscode from 'vscode';
import { GsdError } from '../../model/errors';
import { type HeldWork, type Run, waitingWork } from '../../model/journal/runs';
import type { Asked, HeldView, NeedView, Reply } from '../../protocol';
import type { Runs } from '../running/runs';
import { offer } from '../shared/actions';

/** The workflows that go on without the user, who may not notice that one has stopped. */
const UNATTENDED = new Set([
  'auto',
  'quick',
  'complete-milestone',
  'execute',
  'run',
  'fix',
  'validate',
  'audit-fix',
]);

export class NeedsYou implements vscode.Disposable {
  private readonly open = new Map<string, { view: NeedView; settle: (reply: Reply) => void }>();
  /** Held work that the user has decided on, and that no run has taken up yet. */
  private readonly decided = new Set<string>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onChange = this.changed.event;
  private readonly subscription: vscode.Disposable;
  private asked = 0;

  constructor(private readonly runs: Runs) {
    this.subscription = runs.onChange(() => {
      const waiting = new Set(this.heldWork().map(({ ref }) => ref));
      for (const ref of this.decided) if (!waiting.has(ref)) this.decided.delete(ref);
      this.changed.fire();
    });
  }

  /** Questions come first, since a run is waiting for each. */
  get all(): NeedView[] {
    const held = this.heldWork().filter(({ ref }) => !this.decided.has(ref));
    return [
      ...[...this.open.values()].map(({ view }) => view),
      ...held,
      ...this.leftPhases(),
      ...this.stoppedRuns(),
    ];
  }

  /** Resolves when the user replies, and rejects if the run is cancelled first. */
  ask(
    projectId: string,
    lane: string | undefined,
    asked: Asked,
    token: vscode.CancellationToken,
  ): Promise<Reply> {
    const id = `question-${++this.asked}`;
    const title = (lane && this.runs.liveLane(projectId, lane)?.title) ?? '';
    const view = { ...asked, id, projectId, lane: lane ?? '', title };
    return new Promise<Reply>((settle, reject) => {
      const cancel = () => reject(new GsdError('cancelled', 'Cancelled.'));
      if (token.isCancellationRequested) cancel();
      token.onCancellationRequested(cancel);
      this.open.set(id, { view, settle });
      this.changed.fire();
    }).finally(() => {
      this.open.delete(id);
      this.changed.fire();
    });
  }

  reply(id: string, reply: Reply): void {
    this.open.get(id)?.settle(reply);
  }

  /** Takes held work off the list while the user's choice is on its way. */
  async whileDeciding<T>(ref: string, decide: () => Promise<T>): Promise<T> {
    this.decided.add(ref);
    this.changed.fire();
    try {
      return await decide();
    } finally {
      await this.runs.reload();
      this.decided.delete(ref);
      this.changed.fire();
    }
  }

  dispose(): void {
    this.subscription.dispose();
    this.changed.dispose();
  }

  /** A lane that is at work again is no longer waiting. */
  private heldWork(): HeldView[] {
    return [...this.runs.byProject].flatMap(([projectId, runs]) =>
      runs.flatMap((run) =>
        waitingWork(run)
          .filter(({ lane }) => !this.runs.isAtWork(projectId, lane))
          .map((held) => heldView(projectId, run, held)),
      ),
    );
  }

  /** What the last unattended run left to the user, until they have started on it. */
  private leftPhases(): NeedView[] {
    return [...this.runs.byProject].flatMap(([projectId, runs]) => {
      const run = runs.find(({ workflow }) => workflow === 'auto');
      return (run?.lanes ?? []).flatMap(({ name, title, state, note, next, stoppedAt = '' }): NeedView[] => {
        if (!run || !next || state !== 'stopped') return [];
        const subject = name === 'Audit' ? 'the milestone' : name.toLowerCase();
        const onIt = runs.filter((other) => other.subject === subject);
        if (onIt.some(({ updatedAt, held }) => updatedAt > stoppedAt || held.length > 0)) return [];
        return [
          { kind: 'run', id: `${run.id}/${name}`, projectId, lane: name, title, text: note, action: next },
        ];
      });
    });
  }

  /** A project's latest run, where it was cut off, or left a plan stopped that holds nothing, as at a conflict. */
  private stoppedRuns(): NeedView[] {
    return [...this.runs.byProject].flatMap(([projectId, runs]) => {
      const run = latestOwnRun(runs);
      const action = run ? offer('Resume', 'resume', run.id) : undefined;
      if (!run || !action || !UNATTENDED.has(run.workflow)) return [];
      const isHeld = (name: string) => run.held.some(({ lane }) => lane === name);
      const stopped = run.lanes.find(({ name, state }) => state === 'stopped' && !isHeld(name));
      const wasCutOff = run.state === 'interrupted' || run.state === 'paused';
      const wasLeft =
        stopped && run.workflow === 'execute' && (run.state === 'stopped' || run.state === 'failed');
      if (!wasCutOff && !wasLeft) return [];
      const title = [`/${run.workflow}`, ...run.args].join(' ');
      const text = wasCutOff ? run.message : `${stopped?.name ?? ''}: ${stopped?.note ?? ''}`;
      return { kind: 'run', id: run.id, projectId, lane: '', title, text, action };
    });
  }
}

function heldView(projectId: string, run: Pick<Run, 'id' | 'lanes'>, held: HeldWork): HeldView {
  const { lane, ref, why, question, output, paths } = held;
  const title = run.lanes.find(({ name }) => name === lane)?.title ?? '';
  const isTakenOver = held.takenOver !== undefined;
  return {
    kind: 'held',
    id: ref,
    projectId,
    runId: run.id,
    lane,
    title,
    ref,
    why,
    question,
    output,
    paths,
    isTakenOver,
  };
}

/** The runs that `auto` starts are newer than it is, and it speaks for them. */
function latestOwnRun(runs: readonly Run[]): Run | undefined {
  const [latest] = runs;
  const auto = runs.find(({ workflow }) => workflow === 'auto');
  const wasCutOffTogether = auto?.state === 'interrupted' && latest?.pid === auto.pid;
  const isItsStep =
    auto && latest && (auto.state === 'running' || latest.updatedAt <= auto.updatedAt || wasCutOffTogether);
  return isItsStep ? auto : latest;
}
