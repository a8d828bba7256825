/** Do a phase's plans cover what was asked for and decided, and nothing unheard of? */
import { plansFor } from '../progress/coverage';
import { isDecisionId } from '../planning/ids';
import type { Phase, Project } from '../planning/project';
import { isFinished } from '../progress/readiness';
import { type Diagnostic, diagnostic } from './diagnostic';
import { keyPlace } from './planKeys';

export function checkScope(phase: Phase, project: Project): Diagnostic[] {
  return [
    ...uncoveredRequirements(phase, project),
    ...unknownRequirements(phase, project),
    ...uncoveredDecisions(phase),
  ];
}

/** A phase without plans is merely unplanned. */
export function requirementGaps(phase: Phase, project: Project): string[] {
  const deferred = new Set(project.requirements.filter((one) => one.deferred).map(({ id }) => id));
  if (phase.plans.length === 0) return [];
  return phase.requirements.filter(
    (id) => !isDecisionId(id) && !deferred.has(id) && plansFor(id, phase).length === 0,
  );
}

export function decisionGaps({ folder, plans }: Phase) {
  if (plans.every(isFinished)) return [];
  const cited = new Set(
    plans.filter(({ status }) => status !== 'superseded').flatMap(({ document }) => document.citations),
  );
  return folder?.context?.value.decisions.filter(({ id, binding }) => binding && !cited.has(id)) ?? [];
}

function listedAt(phase: Phase) {
  return { path: phase.path, line: phase.roadmap?.requirementsLine ?? phase.line };
}

function uncoveredRequirements(phase: Phase, project: Project): Diagnostic[] {
  const severity = phase.plans.every(isFinished) ? 'warning' : 'error';
  return requirementGaps(phase, project).map((id) =>
    diagnostic(
      severity,
      'requirement-uncovered',
      listedAt(phase),
      `${id} belongs to phase ${phase.id}, but no plan of that phase lists it.`,
    ),
  );
}

function unknownRequirements(phase: Phase, project: Project): Diagnostic[] {
  const defined = project.requirements.length > 0;
  // Without REQUIREMENTS.md the roadmap is the only list there is.
  if (!defined && phase.requirements.length === 0) return [];
  const listed = defined
    ? project.requirements.map(({ id }) => id)
    : project.phases.flatMap((one) => one.requirements);
  const known = new Set([...listed, ...project.formerRequirements.map(({ id }) => id)]);
  const mentions = [
    ...phase.requirements.map((id) => ({ id, place: listedAt(phase) })),
    ...phase.plans
      .filter((plan) => !isFinished(plan))
      .flatMap((plan) =>
        plan.document.requirements.map((id) => ({ id, place: keyPlace(plan, 'requirements') })),
      ),
  ];
  return mentions
    .filter(({ id }) => !known.has(id) && !isDecisionId(id))
    .map(({ id, place }) =>
      diagnostic(
        'warning',
        'requirement-unknown',
        place,
        `${id} is not in ${defined ? 'REQUIREMENTS.md' : 'the roadmap'}.`,
      ),
    );
}

function uncoveredDecisions(phase: Phase): Diagnostic[] {
  const path = phase.folder?.context?.path ?? phase.path;
  const gaps = decisionGaps(phase);
  const decisions = phase.folder?.context?.value.decisions ?? [];
  const citesAny = phase.plans.some(({ document }) =>
    decisions.some(({ id }) => document.citations.includes(id)),
  );
  const [first] = gaps;
  if (first && gaps.length > 1 && !citesAny) {
    const message = `No plan of phase ${phase.id} cites any of its ${gaps.length} decisions.`;
    return [diagnostic('warning', 'decision-uncovered', { path, line: first.line }, message)];
  }
  return gaps.map(({ id, line }) =>
    diagnostic('warning', 'decision-uncovered', { path, line }, `No plan of phase ${phase.id} cites ${id}.`),
  );
}
