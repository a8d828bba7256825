import type { Config } from '../config/config';
import type { Place, PhaseStatus, PlanStatus, ProjectKind, VerificationStatus } from './basics';
import type {
  ContextDocument,
  DebugSession,
  FixReport,
  Handoff,
  ListTask,
  MilestoneAudit,
  MilestoneEntry,
  PlanDocument,
  PlanTask,
  Problem,
  Requirement,
  Review,
  ReviewFinding,
  RoadmapPhase,
  Section,
  State,
  Summary,
  Todo,
  Uat,
  Validation,
  Verification,
} from './documents';

/** A parsed file. Its problems are found on demand, since most questions do not need them. */
export interface ParsedFile<T> {
  path: string;
  value: T;
  problems(): Problem[];
}

/** Where a project is, before anything of it is read. */
export interface ProjectSource {
  id: string;
  kind: ProjectKind;
  /** The absolute folder that all the project's paths are relative to. */
  root: string;
  /** `.planning`, a workstream's folder, or the task file. */
  path: string;
  workstream: string | null;
  label: string;
}

export interface Project extends ProjectSource {
  /** The roadmap, or the task file. */
  place: Place;
  /** What to write, where nothing could be read. */
  expectedForm: string;
  phases: Phase[];
  requirements: Requirement[];
  /** Requirements of shipped milestones, read only when a plan names one. */
  formerRequirements: Requirement[];
  state: ParsedFile<State> | null;
  config: Config;
  archives: Archive[];
  /** Oldest first, whether they have shipped or not. */
  milestones: Milestone[];
  /** The folder that holds the live phases' folders. Those of a task list hold only reviews. */
  phasesPath: string;
  /** Every commit is on a remote. It is looked up only where shipping would be the next step. */
  isPushed: boolean;
  /** The files whose code page is not known, so that their text shows wrongly. */
  undecoded: Place[];
  quickTasks: QuickTask[];
  debugSessions: DebugSession[];
  /** Those that are pending. */
  todos: Todo[];
  handoff: Handoff | null;
  /** Of the milestones that have not been archived, each under its version. */
  audits: { version: string; audit: MilestoneAudit }[];
  /** The index of files in `intel/`, where there is one. */
  intel: { path: string; updatedAt: string | null } | null;
  /** The live files that were read outside phase folders. */
  files: ParsedFile<unknown>[];
}

/** A shipped milestone's folder of phases. */
export interface Archive {
  name: string;
  path: string;
  phaseIds: string[];
  /** Whether its phases are among the project's. */
  loaded: boolean;
}

export interface Milestone extends MilestoneEntry {
  /** Unique in the project. */
  key: string;
  /** The name of the archive that holds its phases, where they were moved. */
  archive: string | null;
  /** As they were when it shipped. Null until it has been opened. */
  requirements: Requirement[] | null;
}

export interface QuickTask extends Place {
  name: string;
  done: boolean;
}

export interface Phase extends Place {
  /** Unique in the project. Ids repeat across milestones, and sometimes within one. */
  key: string;
  id: string;
  name: string;
  title: string;
  goal: string | null;
  status: PhaseStatus;
  /** Nothing more is expected of it. */
  closed: boolean;
  /** Its milestone is over, whether or not its folder was moved. */
  shipped: boolean;
  archived: boolean;
  /** The name of the archive that holds it. */
  milestone: string | null;
  requirements: string[];
  plans: Plan[];
  tasks: ListTask[];
  findings: ReviewFinding[];
  verification: { path: string; status: VerificationStatus } | null;
  roadmap: RoadmapPhase | null;
  folder: PhaseFolder | null;
  section: Section | null;
}

export interface Plan extends Place {
  id: string;
  title: string;
  status: PlanStatus;
  wave: number;
  /** Full plan ids. */
  dependsOn: string[];
  /** Whole phases that it names as dependencies. */
  dependsOnPhases: string[];
  unknownDependencies: string[];
  tasks: PlanTask[];
  document: PlanDocument;
  summary: ParsedFile<Summary> | null;
}

/** The files of one phase's folder. */
export interface PhaseFolder {
  path: string;
  /** The names of all its files, read or not. */
  names: string[];
  plans: ParsedFile<PlanDocument>[];
  summaries: ParsedFile<Summary>[];
  verification: ParsedFile<Verification> | null;
  /** A summary or a covered file changed after the verification. */
  stale: boolean;
  validation: ParsedFile<Validation> | null;
  uats: ParsedFile<Uat>[];
  review: ParsedFile<Review> | null;
  fixReport: ParsedFile<FixReport> | null;
  context: ParsedFile<ContextDocument> | null;
  researched: boolean;
}
