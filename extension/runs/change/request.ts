/** What a workflow asks of the guarded change, and what it gets back. */
import { z, type ZodType } from 'zod';
import type { PromptSection, Role } from '../../agents/agent';
import type { Worktree } from '../../git/worktree';
import type { Reason } from '../../model/errors';
import type { HeldWork } from '../../model/journal/runs';
import type { CheckCommand } from '../../model/planning/documents';
import type { Project } from '../../model/planning/project';
import type { CheckRun } from '../checks';
import type { Backup, Change } from './backup';
import type { ChangeScope } from './scope';

export const AgentReport = z.object({
  status: z.enum(['done', 'blocked']),
  summary: z.string().default(''),
  commit_subject: z.string().optional().describe('Only after a hook has refused the commit message.'),
});
export type AgentReport = z.infer<typeof AgentReport>;

/** Journals store this, so a field that was added later is optional. */
export interface FinishedWork<T> {
  answer: T;
  changes: Change[];
  /** Changed, and not declared. */
  strays: string[];
  /** The commands whose results were as they had to be; null where the work is unproven. */
  check: string | null;
  /** Files that held the user's uncommitted work. */
  dirty: readonly string[];
  /** The checks that ran, with the ends of their output. */
  runs?: CheckRun[];
  /** What the user should know: changes that were undone, an install that failed. */
  notes?: string[];
  /** The user has had it committed as it is. Its checks were run only for the record. */
  accepted?: { over: string };
  /** What the user told the model when it went on from held work. */
  hint?: string;
  /** HEAD when the work was accepted. */
  base?: string | null;
}

export interface Rejection {
  /** `stopped` waits for the user. */
  status: 'failed' | 'stopped';
  why: string;
  reason?: Reason;
  output?: string;
  /** The model may try again. */
  retry?: true;
  /** From a model that said it was blocked. */
  answer?: AgentReport;
}

/** What went wrong, for the model to mend in another try. */
export function retryableFailure(why: string, output?: string): Rejection {
  return { status: 'failed', why, output, retry: true };
}

export interface CommitPlan {
  subject: string;
  alsoCommit?: string[];
  undo?: () => Promise<unknown>;
}

export interface ChangeRequest<T extends AgentReport> {
  /** Unique in the run. */
  key: string;
  lane: string;
  project: Project;
  /** Where to work; null for the user's own checkout. */
  worktree: Worktree | null;
  role: Role;
  schema: ZodType<T>;
  /** One agent runs for each, in order. */
  instructions: [string, ...string[]];
  /** A function is called only if the model is. */
  data: PromptSection[] | (() => Promise<PromptSection[]>);
  scope: ChangeScope;
  /** Commands that the user has approved. */
  checks: readonly CheckCommand[];
  /** A test must fail, as a new one does before its code exists. Without `checks`, the judge sees to that. */
  mustFail?: boolean;
  /** Tests that were seen to fail. If the work changes one, it must still fail without the rest of the work. */
  failingTests?: { paths: readonly string[]; checks: readonly CheckCommand[] };
  /**
   * Where the checks pass and no file has changed. By default the model is told, and tries again. A function
   * asks the user, and the work is held unless they agree.
   */
  unchanged?: 'accept' | ((work: FinishedWork<AgentReport>) => Promise<boolean>);
  /** The checks run first, and the model only if they fail. This is the answer where it is not needed. */
  ifChecksPass?: T;
  /** Manifests that changed before this work, and have yet to be installed here. */
  toInstall?: readonly string[];
  /** Uncommitted files that an earlier step left for this one. */
  inherited?: readonly string[];
  /** Where the work is given up, it is recorded as held even if nothing changed. */
  alwaysHold?: boolean;
  /** Names this piece of work in every run that comes to it. By default its key does. */
  slot?: string;
  /** The request that comes to it again, where the run's own would not. */
  again?: HeldWork['again'];
  /** Further rules. Text is fed back for another try. It may set `check`, to say what proved the work. */
  judge?: (work: FinishedWork<T>, backup: Backup) => Promise<string | Rejection | null>;
  /** Runs once the work is accepted, and may run again after a crash. Null keeps the changes uncommitted. */
  finish: (work: FinishedWork<T>) => Promise<CommitPlan | null>;
}

export type Accepted<T> = { status: 'done'; commit: string | null } & FinishedWork<T>;

export type ChangeResult<T> = Accepted<T> | Rejection;
