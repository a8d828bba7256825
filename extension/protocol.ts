/** Every message between the extension host and the dashboard. All text in them is plain text. */
import type { Run, TaskProof, WorkPage } from './model/journal/runs';
import type {
  Conflict,
  CoverageState,
  Finding,
  PhaseStatus,
  Place,
  PlanStatus,
  Progress,
  ProjectKind,
  Severity,
  TaskStatus,
  TestStatus,
  VerificationStatus,
} from './model/planning/basics';
import type { Handoff } from './model/planning/documents';

export type Tab = 'overview' | 'board' | 'waves' | 'coverage' | 'findings' | 'runs';

export type ToDashboard =
  /** Sent on `ready`, and when the projects or the choice among them change. `project` is null where the workspace has none. */
  | { type: 'state'; projects: ProjectChoice[]; project: ProjectView | null }
  /** What changed in the shown project. */
  | { type: 'patch'; patches: Patch[] }
  /** The shown project's latest runs, the newest first. */
  | { type: 'runs'; runs: RunView[] }
  /** All that waits for the user, in any project. */
  | { type: 'needs'; needs: NeedView[] }
  | { type: 'reveal'; tab: Tab; phaseKey?: string };

/** A new value at a path of the `ProjectView`, or a new stretch of the list that is there. */
export type Patch = { path: (string | number)[] } & (
  { value: unknown } | { start: number; remove: number; insert: unknown[] }
);

export type ToHost =
  /** `projectId` is the selection that the page remembers from before a reload. */
  | { type: 'ready'; projectId: string | null }
  | { type: 'selectProject'; projectId: string }
  | { type: 'loadArchive'; projectId: string; key: string }
  | { type: 'cancel'; projectId: string; runId: string }
  | { type: 'open'; projectId: string; place: Place }
  | { type: 'reply'; projectId: string; id: string; reply: Reply }
  | { type: 'decide'; projectId: string; runId: string; ref: string; choice: HeldChoice; hint?: string }
  | { type: 'seeChanges'; projectId: string; target: ChangesTarget }
  | { type: 'act'; projectId: string; action: Action };

/** A button. The host offers only those that apply, and the page sends one back as it got it. */
export interface Action {
  label: string;
  workflow: string;
  args: string[];
}

export interface ProjectChoice {
  id: string;
  label: string;
}

export interface ProjectView extends ProjectChoice {
  kind: ProjectKind;
  /** The roadmap, or the task list itself. */
  place: Place;
  milestone: string | null;
  /** Counts plans in a planning project, and tasks in the others. */
  progress: Progress;
  currentPhaseKey: string | null;
  next: NextView;
  phases: PhaseView[];
  coverage: CoverageView[];
  problems: ProblemView[];
  /** Oldest first. */
  milestones: MilestoneView[];
  /** What every tab must say, such as that a file could not be decoded. */
  notices: Link[];
  /** What can be done with the project as a whole. */
  actions: Action[];
  handoff: Handoff | null;
  todos: { title: string; place: Place; actions: Action[] }[];
  quickTasks: TaskView[];
  debugSessions: TaskView[];
  intel: { place: Place; age: string; stale: boolean; action: Action | null } | null;
}

export interface MilestoneView {
  key: string;
  title: string;
  /** Null where only a folder tells of it. */
  place: Place | null;
  shipped: boolean;
  date: string | null;
  summary: string | null;
  accomplishments: string[];
  /** 0 where it is not known. */
  phaseCount: number;
  planCount: number;
  /** Those of the project's `phases` that belong to it. */
  phaseKeys: string[];
  /** Null until the page asks for it with `loadArchive`. */
  opened: { archivedPhases: PhaseView[]; coverage: CoverageView[] } | null;
}

export interface NextView {
  title: string;
  why: string;
  place: Place | null;
  action: Action | null;
  /** For whoever would pass this step over. */
  following: Action | null;
}

export interface PhaseView {
  /** Unique in the project, which an id is not. */
  key: string;
  /** "Phase 3: Search", or a section's bare name. */
  title: string;
  goal: string | null;
  place: Place;
  status: PhaseStatus;
  /** Nothing more is expected of it: verified, ticked off or deferred. */
  closed: boolean;
  progress: Progress;
  /** Plans, or the tasks of a task graph. A checklist has none. */
  cards: CardView[];
  conflicts: Conflict[];
  /** Tasks that belong to no plan. */
  tasks: TaskView[];
  findings: FindingView[];
  /** Whether each of its requirements has a passing test; null before it has run. */
  validation: { compliant: boolean; action: Action } | null;
  review: Action | null;
  /** For a phase of a list that has several tasks open. */
  runAll?: Action | null;
  /** The step that this phase needs next. */
  action: Action | null;
}

export interface FindingView extends Finding {
  actions: Action[];
}

export interface CardView {
  id: string;
  title: string;
  place: Place;
  status: PlanStatus | TaskStatus;
  /** Unfinished, and waiting on nothing. */
  ready: boolean;
  /** It runs only when it is asked for. */
  optional?: boolean;
  wave: number;
  /** Card ids. One may belong to another phase. */
  dependsOn: string[];
  requirements: string[];
  mustHaves: string[];
  tasks: TaskView[];
  action: Action | null;
}

export interface TaskView {
  name: string;
  place: Place;
  status: TaskStatus;
  /** 0 at the top level. */
  depth: number;
  /** From its plan's summary. For other tasks the runs say. */
  proof?: TaskProof | null;
  action: Action | null;
}

export interface Link {
  label: string;
  place: Place;
}

/** Rows arrive with the gaps first. */
export interface CoverageView {
  id: string;
  text: string;
  place: Place;
  state: CoverageState;
  phases: Link[];
  plans: Link[];
  /** From VALIDATION.md; the label is the test's command. */
  test: (Link & { status: TestStatus }) | null;
  proof: { status: VerificationStatus; place: Place } | null;
  action: Action | null;
}

interface ProblemView extends Place {
  code: string;
  severity: Severity;
  message: string;
}

export interface RunView extends Run {
  /** It runs in this window. */
  cancellable: boolean;
  hasChanges: boolean;
  actions: Action[];
}

/** A whole run; or one lane, one task's step, or one piece of held work in it. */
export interface ChangesTarget {
  runId: string;
  lane?: string;
  key?: string;
  ref?: string;
}

/** What a run that is under way asks. */
export type Asked =
  | { kind: 'approval'; folder: string; command: string }
  | { kind: 'confirmation'; text: string; detail?: string; yes: string; page?: WorkPage }
  | {
      kind: 'question';
      text: string;
      detail?: string;
      choices: { value: string; label: string; detail?: string }[];
      recommended: string | null;
      inOwnWords: boolean;
    };

export type Reply =
  | { allow: 'once' | 'run' | 'always' }
  | { allow: false; reason: string }
  | { agreed: boolean }
  | { answer: string };

interface Need {
  id: string;
  projectId: string;
  /** The plan or task that it is about, and its title. Empty where it is about a whole run. */
  lane: string;
  title: string;
}

export interface HeldView extends Need {
  kind: 'held';
  runId: string;
  ref: string;
  why: string;
  question?: string;
  output?: string;
  paths: string[];
  isTakenOver: boolean;
}

/** `check` is for work that has been taken over. */
export type HeldChoice = 'hint' | 'take-over' | 'accept' | 'discard' | 'check';

export type NeedView = (Need & Asked) | HeldView | (Need & { kind: 'run'; text: string; action: Action });
