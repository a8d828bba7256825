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
  /** `try` begins a new attempt by the model. */
  kind: 'step' | 'check' | 'diff' | 'note' | 'try';
  text: string;
  detail?: string;
  /** Of a check. */
  failed?: boolean;
  /** Of a diff: the step whose commit it is. */
  key?: string;
}

/** What a lane spends its time on. It waits for the user, or for other plans. */
export type Activity = 'model' | 'check' | 'waiting';

/** In milliseconds. `to` is null while it lasts. */
export interface TimeSpan {
  activity: Activity;
  from: number;
  to: number | null;
}

/** How a task was shown to be done. */
export interface TaskProof {
  result: 'passed' | 'unproven' | 'accepted';
  /** The command that passed; why it is unproven; or what the user accepted it over. */
  detail: string;
}

interface ProvedTask extends TaskProof {
  /** The step that built it. */
  key: string;
  path: string;
  name: string;
}

/** Work that could not be committed, and waits for the user. */
export interface HeldWork {
  /** The piece of work that it is a try at. It is the same in every run on one subject. */
  slot: string;
  lane: string;
  why: string;
  /** The model's own words, where it stopped to ask. */
  question?: string;
  /** The end of what the check or the hook printed. */
  output?: string;
  /** What the user has answered in earlier rounds, each with its question. */
  settled?: string[];
  /** What the model said that it had done. */
  summary?: string;
  /** The branch that holds it. Without git, a folder. */
  ref: string;
  /** The commit that holds it, and that commit's parent. Null without git. */
  commit: string | null;
  base: string | null;
  /** Its files, from the project's folder. */
  paths: string[];
  /** Under the folder of all runs: copies of those files, as they were and as the work left them. */
  copies: string;
  /** The request that comes to this work again, where that is not the run's own. */
  again?: { workflow: string; args: string[] };
  /** It is in the user's checkout, where these files were uncommitted before. */
  takenOver?: { besides: string[] };
}

/** What the user is shown before a phase runs. */
export interface WorkPage {
  plans: { wave: number; id: string; title: string; inWorktree: boolean; why: string; commands: string[] }[];
  /** Those that belong to no one plan, under what they are for. */
  commands: { purpose: string; command: string }[];
  remarks: string[];
}

export type RunEvent =
  | ({ type: 'header' } & RunHeader)
  | { type: 'start'; pid: number; args: string[] }
  | { type: 'step'; key: string; value?: unknown }
  | { type: 'forget'; prefix: string }
  | { type: 'lane'; lane: string; state: LaneState; note?: string; title?: string; next?: Offer }
  | { type: 'activity'; lane: string; activity: Activity | null }
  | ({ type: 'proved' } & ProvedTask)
  | ({ type: 'log'; lane: string } & LogEntry)
  | { type: 'call'; lane: string; promptBytes: number; tokens: number }
  /** An agent has answered, after this many requests. */
  | { type: 'turn'; role: string; requests: number }
  | ({ type: 'held' } & HeldWork)
  | { type: 'released'; ref: string }
  | { type: 'end'; state: RunState; message: string };

/** A workflow to offer as a button. */
interface Offer {
  label: string;
  workflow: string;
  args: string[];
}

export interface Usage {
  calls: number;
  promptBytes: number;
  /** An estimate. */
  tokens: number;
}

export interface Lane extends Usage {
  name: string;
  /** A plan's or a finding's title. */
  title: string;
  spans: TimeSpan[];
  state: LaneState;
  note: string;
  /** For a lane that waits for the user: what they can do about it. */
  next?: Offer;
  stoppedAt?: string;
  log: LogEntry[];
}

export interface Run extends RunHeader, Usage {
  startedAt: string;
  updatedAt: string;
  pid: number;
  state: RunState;
  message: string;
  lanes: Lane[];
  /** Oldest first. A slot has one entry for each try that is still kept. */
  held: HeldWork[];
  proved: ProvedTask[];
  /** What each role's finished turns took, from which later runs are estimated. */
  byRole: Record<string, { turns: number; requests: number } | undefined>;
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
    proved: [],
    byRole: {},
  };
}

export function applyEvent(run: Run, event: RunEvent, at: string): void {
  // After a crash, what was under way ended with the last thing that was recorded.
  if (event.type === 'start') for (const lane of run.lanes) switchActivity(lane, null, run.updatedAt);
  run.updatedAt = at;
  switch (event.type) {
    case 'start':
      Object.assign(run, { pid: event.pid, args: event.args, state: 'running', message: '' });
      break;
    case 'end':
      endRun(run, event.state, event.message);
      break;
    case 'held':
      run.held = [...run.held.filter(({ ref }) => ref !== event.ref), event];
      break;
    case 'released':
      run.held = run.held.filter(({ ref }) => ref !== event.ref);
      break;
    case 'proved':
      run.proved = [...run.proved.filter(({ key }) => key !== event.key), event];
      break;
    case 'turn': {
      const { turns = 0, requests = 0 } = run.byRole[event.role] ?? {};
      run.byRole[event.role] = { turns: turns + 1, requests: requests + event.requests };
      break;
    }
    default:
      if ('lane' in event) applyToLane(run, event, at);
  }
}

function applyToLane(run: Run, event: Extract<RunEvent, { lane: string }>, at: string): void {
  let lane = run.lanes.find(({ name }) => name === event.lane);
  if (!lane) {
    lane = { ...NO_USAGE, name: event.lane, title: '', state: 'running', note: '', log: [], spans: [] };
    run.lanes.push(lane);
  }
  if (event.type === 'lane') {
    Object.assign(lane, { state: event.state, note: event.note ?? '', title: event.title ?? lane.title });
    if (event.next) Object.assign(lane, { next: event.next, stoppedAt: at });
    switchActivity(lane, event.state === 'waiting' ? 'waiting' : null, at);
  }
  if (event.type === 'activity') switchActivity(lane, event.activity, at);
  if (event.type === 'log') {
    const { kind, text, detail, failed, key } = event;
    lane.log.push({ kind, text, detail, failed, key });
  }
  if (event.type !== 'call') return;
  for (const usage of [run, lane]) {
    usage.calls++;
    usage.promptBytes += event.promptBytes;
    usage.tokens += event.tokens;
  }
}

function switchActivity({ spans }: Lane, activity: Activity | null, at: string): void {
  const last = spans.at(-1);
  if (last?.to === null) last.to = Date.parse(at);
  if (activity) spans.push({ activity, from: Date.parse(at), to: null });
}

export function hasCommit({ log }: Lane): boolean {
  return log.some(({ kind, detail }) => kind === 'diff' && detail);
}

export function activityOf(lane: Lane | undefined): Activity | null {
  const last = lane?.spans.at(-1);
  return last?.to === null ? last.activity : null;
}

export function endRun(run: Run, state: RunState, message: string): void {
  Object.assign(run, { state, message });
  for (const lane of run.lanes) {
    switchActivity(lane, null, run.updatedAt);
    if (lane.state === 'running') lane.state = state === 'done' || state === 'failed' ? state : 'stopped';
    // What a pause has kept from starting is still to be done.
    if (lane.state === 'waiting') lane.state = lane.calls > 0 || state === 'paused' ? 'stopped' : 'skipped';
  }
}

/** The latest try at each piece of work that the run holds. */
export function waitingWork({ held }: Pick<Run, 'held'>): HeldWork[] {
  return [...new Map(held.map((one) => [one.slot, one])).values()];
}

/** It was cut off before it had an outcome. */
export function wasCutOff({ state }: Pick<Run, 'state'>): boolean {
  return state === 'interrupted' || state === 'paused' || state === 'cancelled';
}

/** It was cut off, or it ended with work still to do. */
export function isUnfinished(run: Run): boolean {
  const pending = run.lanes.some(({ state }) => state !== 'done' && state !== 'undone');
  if (wasCutOff(run)) return true;
  if (run.state === 'running' || run.state === 'undone') return false;
  return pending || run.state !== 'done';
}
