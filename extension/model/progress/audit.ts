/** What the files say of each requirement of a milestone. No model has a part in it. */
import type { Requirement } from '../planning/documents';
import type { Phase, Project } from '../planning/project';
import { requirementsOf } from './coverage';

export interface RequirementResult {
  id: string;
  status: 'satisfied' | 'partial' | 'unsatisfied' | 'orphaned';
  /** The id of the phase that answers for it. Null where none does. */
  phase: string | null;
  claimedBy: string[];
  completedBy: string[];
  verification: 'passed' | 'gaps_found' | 'missing';
  evidence: string;
}

/** `namedIn` gives the requirement ids that a phase's verification report names. */
export function auditRequirements(
  project: Project,
  phases: readonly Phase[],
  namedIn: (phase: Phase) => readonly string[],
): RequirementResult[] {
  const defined = project.requirements.map(({ id }) => id);
  // A report that names no requirement at all judges the phase by its goal, and so speaks for all of them.
  const isNamed = (id: string, phase: Phase) =>
    !namedIn(phase).some((named) => defined.includes(named)) ||
    phases.some((one) => namedIn(one).includes(id));

  return milestoneRequirements(project, phases).map((requirement): RequirementResult => {
    const { id } = requirement;
    // A phase that was added to close a gap has the last word.
    const phase = phases.findLast((one) => answersFor(one, requirement));
    const plans = phases.flatMap((one) => one.plans);
    const claimedBy = plans
      .filter(({ document }) => document.requirements.includes(id))
      .map((plan) => plan.id);
    const completedBy = plans
      .filter(({ summary }) => summary?.value.requirements.includes(id))
      .map((plan) => plan.id);
    const verification = verificationOf(phase);
    const facts = { id, phase: phase?.id ?? null, claimedBy, completedBy, verification };
    if (!phase) return { ...facts, status: 'unsatisfied', evidence: 'It is in no phase.' };
    if (verification === 'passed' && !isNamed(id, phase))
      return { ...facts, status: 'orphaned', evidence: 'No verification names it.' };
    return { ...facts, ...resultOf(verification, completedBy.length > 0) };
  });
}

/** All that are not put off, and that no other milestone's phase answers for. */
export function milestoneRequirements(project: Project, phases: readonly Phase[]): Requirement[] {
  const isOwn = (requirement: Requirement) => phases.some((phase) => answersFor(phase, requirement));
  const isAnothers = (requirement: Requirement) =>
    requirement.phases.length > 0 || project.phases.some((phase) => answersFor(phase, requirement));
  return project.requirements.filter((one) => !one.deferred && (isOwn(one) || !isAnothers(one)));
}

function answersFor(phase: Phase, { id, phases }: Requirement): boolean {
  return phases.includes(phase.id) || requirementsOf(phase).includes(id);
}

function verificationOf(phase: Phase | undefined): RequirementResult['verification'] {
  const status = phase?.verification?.status;
  return status === 'passed' || status === 'gaps_found' ? status : 'missing';
}

function resultOf(
  verification: RequirementResult['verification'],
  isInSummary: boolean,
): Pick<RequirementResult, 'status' | 'evidence'> {
  if (verification === 'gaps_found')
    return { status: 'unsatisfied', evidence: 'Its verification found gaps.' };
  if (verification === 'passed')
    return isInSummary
      ? { status: 'satisfied', evidence: 'It is verified, and a summary lists it.' }
      : { status: 'partial', evidence: 'It is verified, but no summary lists it.' };
  return isInSummary
    ? { status: 'partial', evidence: 'A summary lists it, but no current verification has passed.' }
    : { status: 'unsatisfied', evidence: 'No summary lists it, and no current verification has passed.' };
}
