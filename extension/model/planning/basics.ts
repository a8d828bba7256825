/** A line in a file. The path is relative to the project's root, with forward slashes; lines count from 1. */
export interface Place {
  path: string;
  line: number;
}

export interface Progress {
  done: number;
  total: number;
}

/** Projects that are lists of tasks. Each kind is read by one `TaskFormat`. */
export const LIST_KINDS = ['checklist', 'ultra', 'speckit', 'kiro', 'openspec', 'taskmaster'] as const;
export type ListKind = (typeof LIST_KINDS)[number];

/** `notes` are feature specs and investigations. They are shown and checked, but are no project to `status`. */
export type ProjectKind = 'planning' | ListKind | 'notes';

export type TaskStatus = 'todo' | 'active' | 'done' | 'blocked' | 'skipped';

export type PlanStatus = 'planned' | 'executed' | 'blocked' | 'halted' | 'superseded';

export type PhaseStatus =
  | 'unplanned'
  | 'discussed'
  | 'researched'
  | 'planned'
  | 'in-progress'
  | 'blocked'
  /** Every plan has a summary, and nothing has proved the goal since. */
  | 'executed'
  | 'gaps-found'
  | 'human-needed'
  | 'verified'
  /** Ticked off, with no plans to bear it out: a finished task list, or a roadmap line. */
  | 'done'
  | 'deferred';

export type CoverageState = 'unplanned' | 'planned' | 'executed' | 'verified' | 'deferred';

export type TestStatus = 'passing' | 'failing' | 'flaky' | 'pending';

export type VerificationStatus = 'passed' | 'gaps_found' | 'human_needed' | 'stale' | 'unknown';

export type Severity = 'error' | 'warning' | 'info';

export interface Finding extends Place {
  id: string;
  title: string;
  severity: 'critical' | 'warning' | 'info';
  locations: { file: string; line: number | null }[];
  status: 'open' | 'fixed' | 'skipped' | 'unknown';
}

/** Plans of one wave that would write the same file. */
export interface Conflict {
  file: string;
  plans: string[];
}
