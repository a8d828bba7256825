import * as vscode from 'vscode';
import type { Finding, PhaseStatus, PlanStatus, TaskStatus } from '../../model/basics';

const GOOD = 'testing.iconPassed';
const BUSY = 'charts.blue';
const BAD = 'problemsErrorIcon.foreground';
const WARY = 'problemsWarningIcon.foreground';

/** Every status has its own shape, so that colour is never the only signal. */
const ICONS: Record<
  PhaseStatus | PlanStatus | TaskStatus | Finding['severity'],
  [id: string, color?: string]
> = {
  unplanned: ['circle-small'],
  discussed: ['comment-discussion'],
  researched: ['book'],
  planned: ['circle-large-outline'],
  todo: ['circle-large-outline'],
  'in-progress': ['play-circle', BUSY],
  active: ['play-circle', BUSY],
  blocked: ['error', BAD],
  halted: ['stop-circle', BAD],
  executed: ['check', GOOD],
  done: ['check', GOOD],
  verified: ['verified-filled', GOOD],
  'gaps-found': ['warning', WARY],
  'human-needed': ['person', WARY],
  deferred: ['circle-slash'],
  skipped: ['circle-slash'],
  superseded: ['circle-slash'],
  critical: ['error', BAD],
  warning: ['warning', WARY],
  info: ['info', 'problemsInfoIcon.foreground'],
};

export function statusIcon(status: keyof typeof ICONS): vscode.ThemeIcon {
  const [id, color] = ICONS[status];
  return new vscode.ThemeIcon(id, color ? new vscode.ThemeColor(color) : undefined);
}
