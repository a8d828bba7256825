import type {
  CoverageState,
  Finding,
  PhaseStatus,
  PlanStatus,
  Severity,
  TaskStatus,
  TestStatus,
  VerificationStatus,
} from '../../../extension/model/planning/basics';
import type { LaneState, RunState } from '../../../extension/model/journal/runs';
import type { Tone } from '../../ui/Icon';

export type StatusName =
  | PhaseStatus
  | PlanStatus
  | TaskStatus
  | CoverageState
  | TestStatus
  | VerificationStatus
  | Severity
  | Finding['severity']
  | Finding['status']
  | RunState
  | LaneState
  | 'held'
  | 'needs-you'
  | 'ready'
  | 'uncovered';

export interface Look {
  label: string;
  icon: string;
  tone: Tone;
}

const look = (label: string, icon: string, tone: Tone): Look => ({ label, icon, tone });

/** One look for each word, in every tab. The shape tells them apart without the colour. */
export const LOOKS: Record<StatusName, Look> = {
  unplanned: look('Unplanned', 'circle-large', 'muted'),
  uncovered: look('Unplanned', 'warning', 'warning'),
  discussed: look('Discussed', 'comment-discussion', 'muted'),
  researched: look('Researched', 'book', 'muted'),
  planned: look('Planned', 'checklist', 'muted'),
  todo: look('To do', 'circle-large', 'muted'),
  ready: look('Ready', 'play-circle', 'accent'),
  active: look('Active', 'record', 'accent'),
  'in-progress': look('In progress', 'record', 'accent'),
  blocked: look('Blocked', 'circle-slash', 'bad'),
  halted: look('Halted', 'stop-circle', 'bad'),
  executed: look('Executed', 'check', 'good'),
  done: look('Done', 'pass', 'good'),
  verified: look('Verified', 'verified-filled', 'good'),
  deferred: look('Deferred', 'debug-step-over', 'muted'),
  skipped: look('Skipped', 'debug-step-over', 'muted'),
  superseded: look('Superseded', 'history', 'muted'),

  'gaps-found': look('Gaps found', 'warning', 'warning'),
  gaps_found: look('Gaps found', 'warning', 'warning'),
  'human-needed': look('Needs a person', 'person', 'warning'),
  human_needed: look('Needs a person', 'person', 'warning'),
  passed: look('Passed', 'pass', 'good'),
  stale: look('Stale', 'history', 'warning'),
  unknown: look('Status unknown', 'question', 'muted'),

  passing: look('Passing', 'pass', 'good'),
  failing: look('Failing', 'error', 'bad'),
  flaky: look('Flaky', 'warning', 'warning'),
  pending: look('Pending', 'clockface', 'muted'),

  running: look('Running', 'sync', 'accent'),
  waiting: look('Waiting', 'clock', 'muted'),
  held: look('Held', 'bell-dot', 'warning'),
  'needs-you': look('Needs you', 'bell-dot', 'warning'),
  failed: look('Failed', 'error', 'bad'),
  stopped: look('Stopped', 'debug-pause', 'warning'),
  paused: look('Paused', 'debug-pause', 'warning'),
  cancelled: look('Cancelled', 'stop-circle', 'muted'),
  interrupted: look('Interrupted', 'debug-disconnect', 'warning'),
  undone: look('Undone', 'discard', 'muted'),

  critical: look('Critical', 'error', 'bad'),
  error: look('Error', 'error', 'bad'),
  warning: look('Warning', 'warning', 'warning'),
  info: look('Info', 'info', 'accent'),
  open: look('Open', 'issues', 'warning'),
  fixed: look('Fixed', 'pass', 'good'),
};
