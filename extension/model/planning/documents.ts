/** What each planning file says, as its parser understood it. Nothing here is derived from another file. */
import type { TaskProof } from '../journal/runs';
import type { Finding, Place, Severity, TaskStatus, TestStatus, VerificationStatus } from './basics';

export interface Problem {
  code: string;
  severity: Severity;
  line: number;
  message: string;
}

/** Characters of one line; the column counts from 0. */
export interface Span {
  line: number;
  column: number;
  length: number;
}

export interface Task extends Place {
  name: string;
  status: TaskStatus;
  endLine: number;
  /** Where and how the file records the status; null where it has no place for one. `done` is its own word for that. */
  mark: (Span & { style: 'box' | 'word' | 'json' | 'attribute'; done?: string }) | null;
}

export interface ListTask extends Task {
  id: string | null;
  depth: number;
  /** The heading that it stands under, inside its phase. */
  group: string | null;
  /** Its whole source, wrapped lines and notes included. */
  text: string;
  tags: TaskTags;
  /** Its acceptance lines, as written. */
  acceptance?: string;
  /** The file that describes a task of a graph. */
  contextFile?: string;
  dependsOn: string[];
  /** It stands in a definition of done, which says how to judge work and is none itself. */
  isCriterion: boolean;
  /** The line of its group's heading, where that can be run as a whole. */
  groupLine?: number;
  /** Where its file gives an order: it comes after the tasks of earlier waves. */
  wave?: number;
  /** It may run beside others of its wave that it does not depend on. */
  isParallel?: boolean;
  /** It runs only when it is asked for, and its phase is done without it. */
  isOptional?: boolean;
  /** It is no work of its own, and is done once its subtasks are. */
  isGroup?: boolean;
  /** It asks only that the project's tests pass. */
  isOnlyCheck?: boolean;
  /** The ids of the requirements that it is for. */
  cites?: string[];
  /** The files that its words name. */
  files?: string[];
  /** What the task that it is a part of says, where that is not written above it as Markdown. */
  parentText?: string;
}

export interface TaskTags {
  /** Files to read first, each with an optional `#section`. */
  see: string[];
  domain: string | null;
  /** Null when no research is wanted; otherwise its topic, which may be empty. */
  research: string | null;
  finishers: string[] | null;
  snapshot: boolean | null;
  verify: string | null;
}

export interface Section {
  id: string;
  name: string;
  /** "Phase 2: Dial" or "Enemies", without marks. */
  title: string;
  line: number;
  endLine: number;
  /** What its heading or its Status field claims. */
  claimed: TaskStatus | null;
  /** Bold fields under the heading, by lower-case name. */
  fields: Record<string, string>;
  /** Whether it uses the Design tasks and Feature tasks subsections. */
  tagged: boolean;
  placeholderLine: number | null;
  tasks: ListTask[];
  /** Unique in the project, where its id may not be. */
  key?: string;
  /** What puts its tasks in waves. A checklist has none. */
  order?: 'dependencies' | 'waves';
  /** The `search` of `feat(search): …`. */
  commitScope?: string;
  /** Its own, whose ids mean nothing in another section. */
  requirements?: Requirement[];
  /** The design and the standing rules, which go into each task's brief. */
  documents?: string[];
}

export interface CheckCommand {
  /** What will really run, in bash, from the project's folder. It is also what the user is shown. */
  command: string;
  /** True where its exit code decides. Otherwise it is run for its output only, and proves nothing. */
  canFail: boolean;
}

export interface Check {
  commands: CheckCommand[];
  /** What else it asks, for the verifier. */
  prose: string | null;
}

/** A check that cannot fail, or that names a checkout by its absolute path. */
export interface CheckFault {
  code: 'check-cannot-fail' | 'check-absolute-path';
  line: number;
  message: string;
  fix?: Span & { title: string; text: string };
}

export interface PlanTask extends Task {
  /** `auto`, `checkpoint:decision` and so on; `heading` for a task written as a Markdown heading. */
  type: string;
  tdd: boolean;
  named: boolean;
  text: string;
  files: () => string[];
  readFirst: () => string[];
  /** The text of a child element, or null where it is absent. */
  field: (name: string) => string | null;
}

export interface MustHaves {
  truths: string[];
  artifacts: {
    path: string;
    /** The `run` of `src/a.ts::run`. */
    symbol?: string;
    minLines: number | null;
    contains: string | null;
    exports: string[];
  }[];
  keyLinks: { from: string; to: string; via: string; pattern: string | null }[];
}

export interface PlanDocument {
  title: string;
  objective: string;
  text: string;
  declaredWave: number | null;
  /** As written: `01`, `03-01-PLAN.md`, `Phase 2`. */
  dependencies: string[];
  requirements: string[];
  gapClosure: boolean;
  superseded: boolean;
  tasks: PlanTask[];
  readonly tdd: boolean;
  readonly autonomous: boolean | null;
  readonly filesModified: string[];
  readonly filesDeleted: string[];
  /** The requirement and decision ids that it names anywhere. */
  readonly citations: string[];
  readonly mustHaves: MustHaves;
  /** The line of a front matter key, or null where it is absent. */
  lineOf(key: string): number | null;
  /** Reads its checks on first use. `root` is the project's absolute folder. */
  checkFaults(root: string): CheckFault[];
  /** Whether a task has a command whose exit code decides. */
  hasRealCheck(task: PlanTask): boolean;
}

export interface Summary {
  status: 'complete' | 'blocked' | 'halted' | 'superseded' | 'empty';
  readonly keyFiles: string[];
  /** How each task was shown to be done. Only summaries of ours say. */
  readonly proofs: (TaskProof & { task: string })[];
  readonly requirements: string[];
}

export interface Gap {
  /** Its place in the report's list, from 1. Waiving another gap does not change it. */
  number: number;
  truth: string;
  reason: string;
  files: string[];
  missing: string[];
}

/** A gap that the user accepted. */
export interface Waiver {
  truth: string;
  reason: string;
  by: string;
  at: string;
}

export interface Verification {
  status: Exclude<VerificationStatus, 'stale'>;
  /** The files that it vouches for and their digest, where it declares them. */
  covered: { files: string[]; digest: string } | null;
  readonly score: string | null;
  /** Those that are neither closed nor waived. */
  readonly gaps: Gap[];
  readonly waivers: Waiver[];
  readonly humanChecks: { test: string; expected: string }[];
}

export interface ValidationRow {
  line: number;
  requirements: string[];
  command: string;
  status: TestStatus;
}

export interface Validation {
  readonly compliant: boolean;
  /** It has been audited, and is still not compliant. A draft is neither. */
  readonly leftGaps: boolean;
  readonly rows: ValidationRow[];
}

export interface UatTest {
  line: number;
  name: string;
  expected: string;
  result: 'pass' | 'issue' | 'pending' | 'skipped' | 'blocked';
  /** What the tester reported, or why the test was skipped or blocked. */
  note: string;
  severity: string | null;
  /** The artifacts that its gap names. */
  files?: string[];
}

export interface Uat {
  readonly tests: UatTest[];
}

export interface ReviewFinding extends Finding {
  /** Its section of the review, below the heading. */
  text: string;
}

export interface Review {
  status: string | null;
  /** A finding is `open` here unless the review itself says otherwise. */
  findings: ReviewFinding[];
}

/** The outcome for each finding id that a fix report names. */
export type FixReport = Map<string, 'fixed' | 'skipped'>;

export interface Decision {
  id: string;
  line: number;
  text: string;
  /** With its marks, and with the lists and code that stand under it. */
  written: string;
  /** False for those that no plan has to cite. */
  binding: boolean;
}

export interface ContextDocument {
  readonly decisions: Decision[];
}

export interface Box extends Span {
  ticked: boolean;
}

export interface RoadmapPhase {
  id: string;
  name: string;
  /** Its detail heading where it has one, else its checklist line. */
  line: number;
  box: Box | null;
  /** What its box, heading or progress row claims. */
  claimed: 'done' | 'deferred' | null;
  /** It belongs to a milestone that has shipped. */
  shipped: boolean;
  goal: string | null;
  dependsOn: string[];
  /** Null where it does not say what it depends on. */
  dependsOnLine: number | null;
  requirements: string[];
  requirementsLine: number | null;
  criteria: string[];
  plans: { id: string; title: string; box: Box; skipped: boolean }[];
  /** Its row in the progress table. */
  rowLine: number | null;
}

export interface Roadmap {
  title: string | null;
  phases: RoadmapPhase[];
  /** Inclusive ranges of phase ids that shipped milestones name. */
  shippedRanges: [string, string][];
  milestones: MilestoneEntry[];
}

/** What one place says of a milestone. */
export interface MilestoneEntry extends Place {
  /** "v1.2" */
  version: string;
  name: string;
  shipped: boolean;
  /** The day on which it shipped. */
  date: string | null;
  /** The ids of its first and last phase. */
  range: [string, string] | null;
  planCount: number | null;
  /** What it delivered, in a sentence and as a list. */
  summary: string | null;
  accomplishments: string[];
}

export interface Requirement extends Place {
  id: string;
  text: string;
  /** With its marks. */
  written: string;
  box: Box | null;
  deferred: boolean;
  /** From its traceability row. */
  phases: string[];
  row: (Span & { status: string }) | null;
}

export interface State {
  milestone: string | null;
  /** From the front matter, or else the body. */
  status: string | null;
  statusLine: string;
  lastActivity: string;
  /** The current phase as the front matter and the body each give it. */
  phases: { id: string; line: number }[];
  counts: { key: string; value: number; line: number }[];
}

export interface DebugSession extends Place {
  title: string;
  status: string;
  resolved: boolean;
}

export interface Todo extends Place {
  title: string;
  /** A day, or empty. */
  created: string;
  area: string;
  /** Each a path, or `path:line`. */
  files: string[];
  /** The id of the phase that will settle it. */
  resolvesPhase: string | null;
  /** The whole file. */
  text: string;
}

/** What somebody left for whoever goes on: HANDOFF.json or `.continue-here.md`. */
export interface Handoff extends Place {
  /** As written. It need not be a phase of the roadmap. */
  phase: string | null;
  pausedOn: string | null;
  nextAction: string;
  /** Blockers, and what waits for a person. */
  obstacles: string[];
}

export interface MilestoneAudit extends Place {
  status: 'passed' | 'tech_debt' | 'gaps_found' | 'unknown';
  /** How many phases the milestone had then. */
  phaseCount: number | null;
  /** The requirements that are not satisfied. */
  unmet: string[];
  /** Links and flows that do not work. */
  broken: string[];
}
