import { groupBy, unique } from '../lists';
import type { CoverageState, Place, TestStatus } from '../planning/basics';
import type { ListTask, Requirement, ValidationRow } from '../planning/documents';
import { compareIds, isDecisionId } from '../planning/ids';
import { livePhases } from '../planning/lookup';
import { isInRange } from '../planning/milestones';
import type { Phase, Plan, Project } from '../planning/project';
import { hasRun } from './phaseStatus';
import { taskCoverage } from './taskCoverage';

export interface Coverage extends Place {
  id: string;
  text: string;
  state: CoverageState;
  phases: Phase[];
  /** Phase ids, those of archived phases included. */
  phaseIds: string[];
  plans: Plan[];
  /** The tasks of a list that cite it. */
  tasks: ListTask[];
  /** Its worst row in a validation map. */
  test: (ValidationRow & Place) | null;
  /** The weakest verification among its phases. */
  proof: Phase['verification'];
}

const GAPS_FIRST: CoverageState[] = ['unplanned', 'planned', 'executed', 'verified', 'deferred'];
const WORST_FIRST: TestStatus[] = ['failing', 'flaky', 'pending', 'passing'];

/** Every requirement that the live milestone defines, lists or plans, with the gaps first. */
export function coverage(
  project: Project,
  phases: readonly Phase[] = livePhases(project),
  requirements: readonly Requirement[] = project.requirements,
): Coverage[] {
  const defined = new Map([...project.formerRequirements, ...requirements].map((item) => [item.id, item]));
  const traced = new Map(requirements.map(({ id, phases }) => [id, phases]));
  const owners = groupBy(
    phases.flatMap((phase) => requirementsOf(phase).map((id) => ({ id, phase }))),
    ({ id }) => id,
  );

  return unique([...traced.keys(), ...owners.keys()])
    .filter((id) => traced.has(id) || !isDecisionId(id))
    .map((id): Coverage => {
      const tracedIds = traced.get(id) ?? [];
      const own = unique([
        ...(owners.get(id) ?? []).map(({ phase }) => phase),
        ...phases.filter((phase) => tracedIds.includes(phase.id)),
      ]);
      const row = describe(id, defined.get(id), own, tracedIds, project);
      const isDeferred = traced.has(id) && defined.get(id)?.deferred;
      return isDeferred ? { ...row, state: 'deferred' as const } : row;
    })
    .concat(phases.flatMap(taskCoverage))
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
  const proving = planned.length ? planned : phases.filter((phase) => phase.plans.length === 0);
  const { path, line } = definition ?? plans[0] ?? phases[0] ?? project.place;
  return {
    id,
    path,
    line,
    text: definition?.text ?? '',
    state: stateOf(plans, planned.length ? planned : phases, hasShipped(definition, project)),
    phases,
    phaseIds: unique([...phases.map((phase) => phase.id), ...tracedIds]).sort(compareIds),
    plans,
    tasks: [],
    test: tests.sort((a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status))[0] ?? null,
    proof:
      (proving.find((phase) => phase.verification?.status !== 'passed') ?? proving[0])?.verification ?? null,
  };
}

function stateOf(plans: Plan[], phases: Phase[], hasShipped: boolean): CoverageState {
  if (phases.length === 0) return hasShipped ? 'executed' : 'unplanned';
  // Where the plans are gone, their phase tells whether they ran.
  const ranWithout = (phase: Phase) => phase.status === 'done' || (phase.plans.length === 0 && hasRun(phase));
  if (plans.length === 0 && !phases.every(ranWithout)) return 'unplanned';
  const isPending = plans.some((plan) => plan.status !== 'executed');
  if (isPending && !phases.every(({ status }) => status === 'done')) return 'planned';
  return phases.every((phase) => phase.status === 'verified') ? 'verified' : 'executed';
}

/** For a requirement whose phases are not at hand: it is ticked, or they are in an archive or a shipped milestone. */
function hasShipped(definition: Requirement | undefined, { archives, milestones }: Project): boolean {
  const isOver = (id: string) =>
    archives.some(({ phaseIds }) => phaseIds.includes(id)) ||
    milestones.some(({ shipped, range }) => shipped && range && isInRange(id, range));
  if (!definition?.phases.length) return false;
  return definition.box?.ticked === true || definition.phases.every(isOver);
}
