/** Where a project stands, in the terms of ROADMAP.md, STATE.md and REQUIREMENTS.md. */
import { plansFor, requirementsOf } from './coverage';
import { countsTowardProgress, livePhases, phaseProgress } from '../planning/lookup';
import { currentPhase } from './next';
import type { Phase, Project } from '../planning/project';

/** What a step did to a phase. Those files are told this, and nothing else. */
export type PhaseEvent =
  | { kind: 'added' }
  /** By the paths of their files. */
  | { kind: 'planned'; plans: string[] }
  | { kind: 'executed' | 'undone'; plan: string }
  /** Whatever the verdict. */
  | { kind: 'verified' };

export type Counts = Record<
  'total_phases' | 'completed_phases' | 'total_plans' | 'completed_plans' | 'percent',
  number
>;

export interface Position {
  phase: Pick<Phase, 'id' | 'name'>;
  /** For the front matter. */
  status: 'planning' | 'executing' | 'verifying' | 'completed';
  /** For the body. */
  phaseLine: string;
  planLine: string;
  statusLine: string;
}

/** Some states count one milestone, and some the whole project. It stays with the way that is nearer to its own. */
export function countsOf(project: Project): Counts {
  const all = project.phases.filter(countsTowardProgress);
  const unshipped = all.filter(({ shipped }) => !shipped);
  const said = project.state?.value.counts.find(({ key }) => key === 'total_phases')?.value ?? 0;
  const isOfAll = Math.abs(all.length - said) < Math.abs(unshipped.length - said);
  const phases = isOfAll || unshipped.length === 0 ? all : unshipped;

  const plans = phases.map(phaseProgress);
  const counts = {
    total_phases: phases.length,
    completed_phases: phases.filter(({ closed }) => closed).length,
    total_plans: sum(plans.map(({ total }) => total)),
    completed_plans: sum(plans.map(({ done }) => done)),
  };
  const ofPlans = counts.total_plans ? counts.completed_plans / counts.total_plans : 1;
  const ofPhases = counts.completed_phases / (counts.total_phases || 1);
  return { ...counts, percent: Math.round(Math.min(ofPlans, ofPhases) * 100) };
}

/**
 * `worked` is the phase just worked on. Once it is closed, the position moves to the next. A phase that was
 * only added becomes the position where no other is open, and otherwise this gives null.
 */
export function positionOf(project: Project, worked: Phase, event: PhaseEvent): Position | null {
  if (event.kind === 'added' && currentPhase(project) !== worked) return null;
  const phase = (worked.closed && currentPhase(project)) || worked;
  const { done, total } = phaseProgress(phase);
  const at = (status: Position['status'], label: string, statusLine: string): Position => ({
    phase,
    status,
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

/** The status that each requirement of a step has earned. One shared by several plans waits for them all. */
export function requirementStatuses(
  project: Project,
  phase: Phase,
  event: PhaseEvent,
): Map<string, RequirementStatus> {
  const isConcerned = (id: string) =>
    event.kind === 'verified' ||
    ('plan' in event && plansFor(id, phase).some((plan) => plan.id === event.plan));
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
  return new Map(
    requirementsOf(phase)
      .filter(isConcerned)
      .map((id) => [id, statusOf(id)]),
  );
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
