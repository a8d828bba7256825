import type { CoverageState, Place, TestStatus } from './basics';
import type { Requirement, ValidationRow } from './documents';
import { compareIds, isDecisionId } from './ids';
import { groupBy, unique } from './lists';
import { livePhases } from './lookup';
import type { Phase, Plan, Project } from './project';

export interface Coverage extends Place {
  id: string;
  text: string;
  state: CoverageState;
  phases: Phase[];
  /** Phase ids, those of archived phases included. */
  phaseIds: string[];
  plans: Plan[];
  /** Its worst row in a validation map. */
  test: (ValidationRow & Place) | null;
  /** The weakest verification among its phases. */
  proof: Phase['verification'];
}

const GAPS_FIRST: CoverageState[] = ['unplanned', 'planned', 'executed', 'verified', 'deferred'];
const WORST_FIRST: TestStatus[] = ['failing', 'flaky', 'pending', 'passing'];

/** Every requirement that the live milestone defines, lists or plans, with the gaps first. */
export function coverage(project: Project, phases: readonly Phase[] = livePhases(project)): Coverage[] {
  const defined = new Map(
    [...project.formerRequirements, ...project.requirements].map((item) => [item.id, item]),
  );
  const traced = new Map(project.requirements.map(({ id, phases }) => [id, phases]));
  const owners = groupBy(
    phases.flatMap((phase) => requirementsOf(phase).map((id) => ({ id, phase }))),
    ({ id }) => id,
  );

  return unique([...traced.keys(), ...owners.keys()])
    .filter((id) => traced.has(id) || !isDecisionId(id))
    .map((id) => {
      const tracedIds = traced.get(id) ?? [];
      const own = unique([
        ...(owners.get(id) ?? []).map(({ phase }) => phase),
        ...phases.filter((phase) => tracedIds.includes(phase.id)),
      ]);
      return describe(id, defined.get(id), own, tracedIds, project);
    })
    .sort((a, b) => GAPS_FIRST.indexOf(a.state) - GAPS_FIRST.indexOf(b.state));
}

export function requirementsOf(phase: Phase): string[] {
  return unique([...phase.requirements, ...phase.plans.flatMap((plan) => plan.document.requirements)]);
}

/** Older plans name no requirements. Where none of a phase's does, they stand for all of its requirements. */
export function plansFor(id: string, phase: Phase): Plan[] {
  const plans = phase.plans.filter((plan) => plan.status !== 'superseded');
  const silent = plans.every(
    ({ status, document }) =>
      document.requirements.length === 0 &&
      (status === 'executed' || document.lineOf('requirements') === null),
  );
  return silent ? plans : plans.filter((plan) => plan.document.requirements.includes(id));
}

function describe(
  id: string,
  definition: Requirement | undefined,
  phases: Phase[],
  tracedIds: string[],
  project: Project,
): Coverage {
  const plans = phases.flatMap((phase) => plansFor(id, phase));
  const tests = phases.flatMap(({ folder }) => {
    const file = folder?.validation;
    return (
      file?.value.rows
        .filter((row) => row.requirements.includes(id))
        .map((row) => ({ ...row, path: file.path })) ?? []
    );
  });
  const planned = phases.filter((phase) => plansFor(id, phase).length > 0);
  const { path, line } = definition ?? plans[0] ?? phases[0] ?? project.place;
  const deferred = project.requirements.some((live) => live === definition && live.deferred);
  return {
    id,
    path,
    line,
    text: definition?.text ?? '',
    state: deferred ? 'deferred' : stateOf(plans, planned.length ? planned : phases, definition),
    phases,
    phaseIds: unique([...phases.map((phase) => phase.id), ...tracedIds]).sort(compareIds),
    plans,
    test: tests.sort((a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status))[0] ?? null,
    proof:
      (planned.find((phase) => phase.verification?.status !== 'passed') ?? planned[0])?.verification ?? null,
  };
}

function stateOf(plans: Plan[], phases: Phase[], definition: Requirement | undefined): CoverageState {
  if (plans.length === 0) {
    // Its phase is over and the plans are gone or archived: the most that can be said is that it ran.
    const gone = phases.length
      ? phases.every((phase) => phase.status === 'done')
      : definition?.box?.ticked && definition.phases.length;
    return gone ? 'executed' : 'unplanned';
  }
  if (plans.some((plan) => plan.status !== 'executed')) return 'planned';
  return phases.every((phase) => phase.status === 'verified') ? 'verified' : 'executed';
}
