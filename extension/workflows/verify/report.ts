/** A phase's verification report, as the workflows that act on it see it. */
import type { UatTest, Verification, Waiver } from '../../model/planning/documents';
import type { Phase, Project } from '../../model/planning/project';
import { phaseFile } from '../../runs/records';
import type { Suggestion } from '../shared/workflow';

/** The gaps that the user accepted, each with its reason. */
export function waiversOf({ folder }: Phase): Waiver[] {
  return folder?.verification?.value.waivers ?? [];
}

/** Only such a report may be edited: an edit would make a stale one look fresh. */
export function isCurrent(report: Phase['verification']): report is NonNullable<Phase['verification']> {
  return report !== null && report.status !== 'stale' && report.status !== 'unknown';
}

/** What `uat` has recorded so far. */
export function testsByHand(phase: Phase, project: Project): UatTest[] {
  const path = phaseFile(phase, project, 'UAT');
  return phase.folder?.uats.find((file) => file.path === path)?.value.tests ?? [];
}

export function nextSteps(status: Verification['status'], phase: string): Suggestion[] {
  if (status === 'passed') return [{ label: 'Review', workflow: 'review', args: [phase] }];
  if (status === 'human_needed') return [{ label: 'Test by Hand', workflow: 'uat', args: [phase] }];
  return [
    { label: 'Plan the Gaps', workflow: 'plan', args: [phase, '--gaps'] },
    { label: 'Waive a Gap', workflow: 'waive', args: [phase] },
  ];
}
