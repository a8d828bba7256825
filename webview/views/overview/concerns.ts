import type { Place, Severity } from '../../../extension/model/planning/basics';
import type { ProjectView, Tab } from '../../../extension/protocol';
import { countGaps } from '../coverage/gaps';
import { openFindings } from '../findings/groups';
import { count, workNoun } from '../shared/words';

/** Something wrong, with the line that shows it or the tab that lists it. */
export type Concern = { severity: Severity; message: string } & ({ place: Place } | { tab: Tab });

const WORST_FIRST: Severity[] = ['error', 'warning', 'info'];

/** The worst first. Within a severity, a whole tab's tally comes before single problems. */
export function concerns({ kind, phases, coverage, problems }: ProjectView): Concern[] {
  const findings = openFindings(phases);
  const critical = findings.filter(({ severity }) => severity === 'critical').length;
  const unplanned = countGaps(coverage).plan;
  const failing = coverage.filter(({ test }) => test?.status === 'failing').length;
  // Another tool's keys are no fault, and the Problems view lists them.
  const mendable = problems.filter(({ code }) => code !== 'config-no-effect');

  const tally = (amount: number, tab: Tab, severity: Severity, noun: string, rest = ''): Concern[] =>
    amount ? [{ tab, severity, message: count(amount, noun) + rest }] : [];

  return [
    ...(critical
      ? tally(findings.length, 'findings', 'error', 'open finding', `, ${critical} critical`)
      : tally(findings.length, 'findings', 'warning', 'open finding')),
    ...tally(failing, 'coverage', 'error', 'requirement', ' with a failing test'),
    ...tally(unplanned, 'coverage', 'warning', 'requirement', ` without a ${workNoun(kind)}`),
    ...mendable.map(({ severity, message, path, line }) => ({ severity, message, place: { path, line } })),
  ].sort((a, b) => WORST_FIRST.indexOf(a.severity) - WORST_FIRST.indexOf(b.severity));
}
