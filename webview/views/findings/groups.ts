import type { Finding } from '../../../extension/model/planning/basics';
import type { FindingView, PhaseView } from '../../../extension/protocol';
import { count } from '../shared/words';

/** A finding's id is unique only in its review, so it travels with its phase. */
export interface PhaseFinding extends FindingView {
  phase: PhaseView;
}

/** Open findings are grouped by severity, and the rest by status. */
type GroupName = Finding['severity'] | Exclude<Finding['status'], 'open'>;

export interface FindingGroup {
  name: GroupName;
  /** Fixed or skipped: it asks nothing more of anyone. */
  settled: boolean;
  findings: PhaseFinding[];
}

const ORDER: GroupName[] = ['critical', 'warning', 'info', 'unknown', 'skipped', 'fixed'];

export function openFindings(phases: readonly PhaseView[]): Finding[] {
  return phases.flatMap(({ findings }) => findings.filter(({ status }) => status === 'open'));
}

/** The most urgent first, with empty groups left out. */
export function groupFindings(phases: readonly PhaseView[]): FindingGroup[] {
  const all = phases
    .flatMap((phase) => phase.findings.map((finding) => ({ ...finding, phase })))
    .sort((a, b) => ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity));
  return ORDER.map((name) => ({
    name,
    settled: name === 'fixed' || name === 'skipped',
    findings: all.filter(({ status, severity }) => name === (status === 'open' ? severity : status)),
  })).filter(({ findings }) => findings.length > 0);
}

/** A finding of unknown status may still be open, so it rules out the all-clear. */
export function headline(groups: readonly FindingGroup[]): string {
  const unsettled = groups.flatMap(({ settled, findings }) => (settled ? [] : findings));
  const open = unsettled.filter(({ status }) => status === 'open').length;
  if (open) return count(open, 'open finding');
  return unsettled.length ? `${count(unsettled.length, 'finding')} to check` : 'No finding is open';
}
