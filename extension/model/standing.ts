/** Where a project stands, in the terms of ROADMAP.md and STATE.md. Both are written from this alone. */
import { plansFor, requirementsOf } from './coverage';
import { countsTowardProgress, livePhases, phaseProgress } from './lookup';
import { currentPhase } from './next';
import type { Phase, Project } from './project';

export interface Position {
  phase: Pick<Phase, 'id' | 'name'>;
  /** For the front matter. */
  status: 'planning' | 'executing' | 'verifying' | 'completed';
  /** For the body. */
  phaseLine: string;
  planLine: string;
  statusLine: string;
  counts: Record<'total_phases' | 'completed_phases' | 'total_plans' | 'completed_plans' | 'percent', number>;
}

/** `worked` is the phase just worked on. Once it is closed, the position moves to the next. */
export function positionOf(project: Project, worked: Phase): Position {
  const phases = project.phases.filter(
    (phase) => countsTowardProgress(phase) && (!phase.shipped || phase === worked),
  );
  const plans = phases.map(phaseProgress);
  const [total_plans, completed_plans] = [
    sum(plans.map(({ total }) => total)),
    sum(plans.map(({ done }) => done)),
  ];
  const [total_phases, completed_phases] = [phases.length, phases.filter(({ closed }) => closed).length];
  const share = Math.min(completed_plans / (total_plans || 1), completed_phases / (total_phases || 1));
  const counts = {
    total_phases,
    completed_phases,
    total_plans,
    completed_plans,
    percent: Math.round(share * 100),
  };

  const phase = (worked.closed && currentPhase(project)) || worked;
  const { done, total } = phaseProgress(phase);
  const at = (status: Position['status'], label: string, statusLine: string): Position => ({
    phase,
    status,
    counts,
    statusLine,
    phaseLine: `${phase.id} (${phase.name})${label && ` — ${label}`}`,
    planLine: total ? `${Math.min(done + 1, total)} of ${total}` : 'Not started',
  });
  if (phase.closed) return at('completed', 'COMPLETE', 'All phases complete');
  if (total === 0) return at('planning', '', 'Ready to plan');
  if (done === total) return at('verifying', 'EXECUTED', 'Phase complete — ready for verification');
  return at('executing', done ? 'EXECUTING' : 'READY TO EXECUTE', 'Ready to execute');
}

export type RequirementStatus = 'Pending' | 'In Progress' | 'Gaps Found' | 'Complete';

/** The status that each of a phase's requirements has earned. One shared by several plans waits for them all. */
export function requirementStatuses(project: Project, phase: Phase): Map<string, RequirementStatus> {
  const statusOf = (id: string): RequirementStatus => {
    const owners = livePhases(project).filter(
      (one) => one === phase || (!one.closed && requirementsOf(one).includes(id)),
    );
    if (owners.every((one) => one.status === 'verified' && plansFor(id, one).length > 0)) return 'Complete';
    if (phase.status === 'gaps-found') return 'Gaps Found';
    return owners.some((one) => plansFor(id, one).some(({ status }) => status === 'executed'))
      ? 'In Progress'
      : 'Pending';
  };
  return new Map(requirementsOf(phase).map((id) => [id, statusOf(id)]));
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
