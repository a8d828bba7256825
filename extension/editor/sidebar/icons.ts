import * as vscode from 'vscode';
import type { Finding, PhaseStatus, PlanStatus, TaskStatus } from '../../model/planning/basics';

const GOOD = 'testing.iconPassed';
const BUSY = 'charts.blue';
const BAD = 'problemsErrorIcon.foreground';
const WARY = 'problemsWarningIcon.foreground';

/** The dashboard's shapes, which tell statuses apart without colour. */
const ICONS: Record<
  PhaseStatus | PlanStatus | TaskStatus | Finding['severity'],
  [id: string, color?: string]
> = {
  unplanned: ['circle-large'],
  discussed: ['comment-discussion'],
  researched: ['book'],
  planned: ['checklist'],
  todo: ['circle-large'],
  'in-progress': ['record', BUSY],
  active: ['record', BUSY],
  blocked: ['circle-slash', BAD],
  halted: ['stop-circle', BAD],
  executed: ['check', GOOD],
  done: ['pass', GOOD],
  verified: ['verified-filled', GOOD],
  'gaps-found': ['warning', WARY],
  'human-needed': ['person', WARY],
  deferred: ['debug-step-over'],
  skipped: ['debug-step-over'],
  superseded: ['history'],
  critical: ['error', BAD],
  warning: ['warning', WARY],
  info: ['info', 'problemsInfoIcon.foreground'],
};

export function statusIcon(status: keyof typeof ICONS): vscode.ThemeIcon {
  const [id, color] = ICONS[status];
  return new vscode.ThemeIcon(id, color ? new vscode.ThemeColor(color) : undefined);
}
