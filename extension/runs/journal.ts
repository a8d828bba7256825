import { AsyncLocalStorage } from 'node:async_hooks';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { GsdError, toGsdError } from '../model/errors';
import { maskLeaks } from '../model/files/leaks';
import {
  type Activity,
  isUnfinished,
  type LaneState,
  type LogEntry,
  newRun,
  type Run,
  type RunEvent,
  type RunState,
  wasCutOff,
} from '../model/journal/runs';
import { slug } from '../model/planning/ids';
import { acquireLock, withLock } from '../project/locks';
import { append, applyRecorded, type RecordedRun, recordedRuns, runFolder } from './journalFile';
import type { RunStorage } from './storage';

/** The lane of what belongs to the run as a whole. */
export const MAIN_LANE = 'Run';
const MAX_DETAIL = 20_000;
const NO_WAITING = { waitMs: 0, maxAgeMs: Infinity };
const PATIENT = { waitMs: 3_600_000, maxAgeMs: Infinity };

export interface Invocation {
  workflow: string;
  args: string[];
  /** Asked before a run that was cut off is taken up again. */
  mayCarryOn: (earlier: Run) => Promise<boolean>;
  onChange?: (run: Run) => void;
}

/**
 * Makes a run resumable. A workflow wraps what must not happen twice in `step`; run again, it gets the
 * recorded results at once, and so goes on at the first unfinished step.
 */
export class Journal {
  /** The other runs on its subject that hold work, the latest first. */
  earlier: RecordedRun[] = [];
  private readonly activities = new Map<string, Activity[]>();
  private readonly watchers = new Set<() => void>();
  private recorded: RecordedRun | undefined;
  private readonly turn = new AsyncLocalStorage<true>();
  private release: (() => Promise<void>) | undefined;

  constructor(
    readonly storage: RunStorage,
    private readonly invocation: Invocation,
  ) {}

  get run(): Run {
    if (!this.recorded) throw new Error('The journal was used before `begin`.');
    return this.recorded.run;
  }

  get begun(): boolean {
    return this.recorded !== undefined;
  }

  get folder(): string {
    return runFolder(this.storage, this.run.id);
  }

  /**
   * Claims `subject`, and takes up its last run if that was cut off. With `sticky`, one that merely
   * failed is taken up too, without asking: its branches hold work. Does nothing within a begun run.
   */
  async begin(subject: string, { sticky = false } = {}): Promise<void> {
    if (this.recorded) return;
    const { storage, invocation } = this;
    const { workflow, args } = invocation;
    const lock = join(storage.state, 'locks', slug(`${storage.project} ${subject}`, 150));
    this.release = await acquireLock(lock, String(process.pid), NO_WAITING).catch((error: unknown) => {
      if (toGsdError(error).reason !== 'file_locked') throw error;
      throw new GsdError(
        'sdk_fail_fast',
        `Another run is at work on ${subject}, here or in another window. Wait for it, or cancel it.`,
      );
    });

    const onSubject = (await recordedRuns(storage)).filter(({ run }) => run.subject === subject);
    const last = onSubject.find(({ run }) => run.workflow === workflow);
    // We hold the lock, so whatever process now has that run's id is not running it.
    if (last?.run.state === 'running') last.run.state = 'interrupted';
    const sameRequest = last && wasCutOff(last.run) && String(last.run.args) === String(args);
    if (
      last &&
      (sticky
        ? isUnfinished(last.run)
        : sameRequest && (last.steps.size === 0 || (await invocation.mayCarryOn(last.run))))
    )
      this.recorded = last;
    else {
      const now = new Date().toISOString();
      const id = `${now.replace(/\D/g, '').slice(2, 14)}-${randomBytes(2).toString('hex')}`;
      const header = { version: 1, id, project: storage.project, workflow, args, subject } as const;
      this.recorded = { run: newRun(header, now), steps: new Map() };
      append(this.folder, { type: 'header', ...header }, now);
    }
    this.earlier = onSubject.filter((one) => one !== this.recorded && one.run.held.length > 0);
    this.emit({ type: 'start', pid: process.pid, args });
  }

  /** The steps of this same request, where it was cut off. For deciding what to ask for before `begin`. */
  async cutOffSteps(): Promise<ReadonlyMap<string, unknown>> {
    const { workflow, args } = this.invocation;
    const last = (await recordedRuns(this.storage)).find(({ run }) => run.workflow === workflow);
    return last && wasCutOff(last.run) && String(last.run.args) === String(args) ? last.steps : new Map();
  }

  has(key: string): boolean {
    return this.recorded?.steps.has(key) ?? false;
  }

  /** What a finished step gave. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- The caller knows what it stored.
  result<T>(key: string): T | undefined {
    return this.recorded?.steps.get(key) as T | undefined;
  }

  /** The keys of the finished steps that start with `prefix`. */
  keys(prefix: string): string[] {
    return [...(this.recorded?.steps.keys() ?? [])].filter((key) => key.startsWith(prefix));
  }

  /** Its result must survive JSON. A step that throws is not recorded, and runs again next time. */
  async step<T>(key: string, work: () => T | Promise<T>): Promise<T> {
    if (this.has(key)) return this.recorded?.steps.get(key) as T;
    const value = await work();
    this.emit({ type: 'step', key, value });
    return value;
  }

  /** Lets the steps whose keys start with `prefix` run again. */
  forget(prefix: string): void {
    this.emit({ type: 'forget', prefix });
  }

  lane(lane: string, state: LaneState, note?: string, title?: string): void {
    this.emit({ type: 'lane', lane, state, note, title });
  }

  log(
    lane: string,
    kind: LogEntry['kind'],
    text: string,
    detail?: string,
    more?: Pick<LogEntry, 'failed' | 'key'>,
  ): void {
    this.emit({
      type: 'log',
      lane,
      kind,
      text: maskLeaks(text),
      detail: detail && maskLeaks(detail.slice(0, MAX_DETAIL)),
      ...more,
    });
  }

  /** Records what a lane spends its time on. One activity may interrupt another. */
  async during<T>(lane: string, activity: Activity, work: () => Promise<T>): Promise<T> {
    const open = this.activities.get(lane) ?? [];
    this.activities.set(lane, open);
    open.push(activity);
    this.emit({ type: 'activity', lane, activity });
    try {
      return await work();
    } finally {
      open.splice(open.lastIndexOf(activity), 1);
      this.emit({ type: 'activity', lane, activity: open.at(-1) ?? null });
    }
  }

  /** Whether a question of this lane's is open. */
  isAsking(lane: string): boolean {
    return this.activities.get(lane)?.includes('waiting') ?? false;
  }

  /** Calls `watcher` after each event, until the function returned is called. */
  watch(watcher: () => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  /** Merges, commits and changes in place take turns, across runs and windows. Within a turn it does not wait. */
  exclusively<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    if (this.turn.getStore()) return work();
    return withLock(
      join(this.storage.state, 'locks', 'work-tree'),
      String(process.pid),
      { ...PATIENT, signal },
      () => this.turn.run(true, work),
    );
  }

  async end(state: RunState, message: string): Promise<void> {
    this.emit({ type: 'end', state, message });
    await this.release?.();
  }

  /** A workflow that never begins, such as a question, leaves no record. */
  emit(event: RunEvent): void {
    if (!this.recorded) return;
    const at = new Date().toISOString();
    append(this.folder, event, at);
    applyRecorded(this.recorded, event, at);
    this.invocation.onChange?.(this.recorded.run);
    for (const watcher of this.watchers) watcher();
  }
}
