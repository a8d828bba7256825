/** How far a phase has come, and whether anything more is expected of it. */
import type { PhaseStatus } from '../planning/basics';
import type { RoadmapPhase } from '../planning/documents';
import type { Phase, Plan } from '../planning/project';

type Evidence = Pick<Phase, 'id' | 'plans' | 'verification' | 'roadmap' | 'folder' | 'shipped'>;

export function phaseStatus(phase: Evidence): PhaseStatus {
  const { roadmap: entry, folder, verification, shipped } = phase;
  const plans = phase.plans.filter((plan) => plan.status !== 'superseded');
  const pending = plans.filter((plan) => plan.status !== 'executed');
  if (pending.length > 0) {
    if (entry?.claimed === 'deferred') return 'deferred';
    if (shipped || isAccountedFor(pending, entry, verification)) return 'done';
    if (pending.some((plan) => plan.status === 'blocked' || plan.status === 'halted')) return 'blocked';
    return pending.length < plans.length ? 'in-progress' : 'planned';
  }
  if (verification?.status === 'passed') return 'verified';
  if (verification?.status === 'gaps_found') return 'gaps-found';
  if (verification?.status === 'human_needed') return 'human-needed';
  if (plans.length > 0 || folder?.summaries.some(({ value }) => value.status === 'complete'))
    return 'executed';
  if (entry?.claimed) return entry.claimed;
  if (shipped) return 'done';
  if (folder?.researched) return 'researched';
  if (folder?.context) return 'discussed';
  // A folder such as `audit`, which has no number and is on no roadmap, holds a report and no work to come.
  return entry === null && !/^\d/.test(phase.id) && folder?.names.length ? 'done' : 'unplanned';
}

/** The phase is ticked and was verified, and the roadmap ticks or defers each plan that has no summary. */
function isAccountedFor(
  pending: Plan[],
  entry: RoadmapPhase | null,
  verification: Phase['verification'],
): boolean {
  const isSettled = (plan: Plan) =>
    entry?.plans.some(({ id, box, skipped }) => id === plan.id && (box.ticked || skipped));
  return entry?.claimed === 'done' && verification !== null && pending.every(isSettled);
}

export interface ClosingEvidence {
  /** Whether the project has a roadmap, and it no longer lists this id. */
  isDropped(id: string): boolean;
  isMilestoneOver: boolean;
}

/** An executed phase is not sent back for proof once its owner has ticked it off, or moved past it. */
export function withClosedPhases(phases: Phase[], surroundings: ClosingEvidence): Phase[] {
  const latest = phases.findLastIndex(hasRun);
  return phases.map((phase, index) => {
    const isTicked = phase.roadmap?.claimed === 'done';
    const isOvertaken = index < latest;
    const isLeftBehind = surroundings.isDropped(phase.id) || surroundings.isMilestoneOver;
    const wasNeverVerified = phase.status === 'executed' && phase.verification === null;
    const awaitsProof = phase.status === 'executed' || phase.status === 'human-needed';
    const isClosed = wasNeverVerified
      ? isTicked || isOvertaken || isLeftBehind
      : awaitsProof && (isLeftBehind || (isTicked && isOvertaken));
    return isClosed ? { ...phase, closed: true } : phase;
  });
}

export function hasRun({ folder, status }: Phase): boolean {
  return (
    status === 'verified' || (folder?.summaries.some(({ value }) => value.status === 'complete') ?? false)
  );
}
