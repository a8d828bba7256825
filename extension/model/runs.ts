/** What a run's journal records, and what the records add up to. */

/** A plan, task or finding that a run works on by itself. */
export type LaneState = 'waiting' | 'running' | 'done' | 'failed' | 'stopped' | 'skipped' | 'undone';

export type RunState =
  'running' | 'done' | 'failed' | 'stopped' | 'paused' | 'cancelled' | 'interrupted' | 'undone';

export interface RunHeader {
  /** Of the journal's format. */
  version: 1;
  id: string;
  /** The project's path from the top of its repository. */
  project: string;
  workflow: string;
  args: string[];
  /** What it works on. Two runs with one subject never overlap. */
  subject: string;
}

export interface LogEntry {
  kind: 'step' | 'check' | 'diff' | 'note';
  text: string;
  detail?: string;
}

/** Work that could not be committed, and waits for the user. */
export interface HeldWork {
  /** The step that it belongs to. */
  key: string;
  lane: string;
  why: string;
  /** The branch that holds it. Without git, a folder. */
  ref: string;
  /** The commit that holds it, and that commit's parent. Null without git. */
  commit: string | null;
  base: string | null;
}

export type RunEvent =
  | ({ type: 'header' } & RunHeader)
  | { type: 'start'; pid: number; args: string[] }
  | { type: 'step'; key: string; value?: unknown }
  | { type: 'forget'; prefix: string }
  | { type: 'lane'; lane: string; state: LaneState; note?: string }
  | ({ type: 'log'; lane: string } & LogEntry)
  | { type: 'call'; lane: string; promptBytes: number; tokens: number }
  | ({ type: 'held' } & HeldWork)
  | { type: 'released'; ref: string }
  | { type: 'end'; state: RunState; message: string };

export interface Usage {
  calls: number;
  promptBytes: number;
  /** An estimate. */
  tokens: number;
}

export interface Lane extends Usage {
  name: string;
  state: LaneState;
  note: string;
  log: LogEntry[];
}

export interface Run extends RunHeader, Usage {
  startedAt: string;
  updatedAt: string;
  pid: number;
  state: RunState;
  message: string;
  lanes: Lane[];
  held: HeldWork[];
}

const NO_USAGE: Usage = { calls: 0, promptBytes: 0, tokens: 0 };

export function newRun({ version, id, project, workflow, args, subject }: RunHeader, at: string): Run {
  const header = { version, id, project, workflow, args, subject };
  return {
    ...header,
    ...NO_USAGE,
    startedAt: at,
    updatedAt: at,
    pid: 0,
    state: 'running',
    message: '',
    lanes: [],
    held: [],
  };
}

export function applyEvent(run: Run, event: RunEvent, at: string): void {
  run.updatedAt = at;
  if (event.type === 'start')
    Object.assign(run, { pid: event.pid, args: event.args, state: 'running', message: '' });
  if (event.type === 'end') endRun(run, event.state, event.message);
  if (event.type === 'released') run.held = run.held.filter(({ ref }) => ref !== event.ref);
  if (event.type === 'held') {
    const { key, lane, why, ref, commit, base } = event;
    run.held.push({ key, lane, why, ref, commit, base });
  }
  if (!('lane' in event)) return;

  let lane = run.lanes.find(({ name }) => name === event.lane);
  if (!lane) run.lanes.push((lane = { ...NO_USAGE, name: event.lane, state: 'running', note: '', log: [] }));
  if (event.type === 'lane') Object.assign(lane, { state: event.state, note: event.note ?? '' });
  if (event.type === 'log') lane.log.push({ kind: event.kind, text: event.text, detail: event.detail });
  if (event.type !== 'call') return;
  for (const usage of [run, lane]) {
    usage.calls++;
    usage.promptBytes += event.promptBytes;
    usage.tokens += event.tokens;
  }
}

export function endRun(run: Run, state: RunState, message: string): void {
  Object.assign(run, { state, message });
  for (const lane of run.lanes) {
    if (lane.state === 'running') lane.state = state === 'done' || state === 'failed' ? state : 'stopped';
    if (lane.state === 'waiting') lane.state = 'skipped';
  }
}

/** It was cut off before it had an outcome. */
export function wasCutOff({ state }: Pick<Run, 'state'>): boolean {
  return state === 'interrupted' || state === 'paused' || state === 'cancelled';
}

/** It was cut off, or it ended with work still to do. */
export function isUnfinished(run: Run): boolean {
  const pending = run.lanes.some(({ state }) => state !== 'done' && state !== 'undone');
  return (
    wasCutOff(run) || (run.state !== 'running' && run.state !== 'undone' && (pending || run.state !== 'done'))
  );
}
