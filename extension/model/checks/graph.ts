/** Can these plans be put in an order and run side by side? */
import type { Phase, Plan, Project } from '../planning/project';
import { waveConflicts } from '../progress/conflicts';
import { isFinished } from '../progress/readiness';
import { schedule } from '../progress/waves';
import { type Diagnostic, diagnostic } from './diagnostic';
import { keyPlace, setKey } from './planKeys';

export const cycleMessage = (cycle: string[]) =>
  `These depend on each other, so none can start: ${cycle.join(' → ')}.`;

export function checkPlanGraph(phase: Phase, project: Project): Diagnostic[] {
  const pending = phase.plans.filter((plan) => !isFinished(plan));
  const cycles = cyclesThrough(phase, project);
  const inCycle = new Set(cycles.flatMap(({ ids }) => ids));
  const known = phase.plans.map(({ id }) => id).join(', ');
  return [
    ...cycles.map(({ plan, ids }) =>
      diagnostic('error', 'dependency-cycle', keyPlace(plan, 'depends_on'), cycleMessage(ids)),
    ),
    ...phase.plans.flatMap((plan) =>
      plan.unknownDependencies.map((name) => {
        const message = `${plan.id} depends on "${name}", which is no plan. This phase has ${known}.`;
        return diagnostic(
          isFinished(plan) ? 'info' : 'error',
          'dependency-unknown',
          keyPlace(plan, 'depends_on'),
          message,
        );
      }),
    ),
    ...pending.filter(({ id }) => !inCycle.has(id)).flatMap((plan) => waveOrder(plan, phase)),
    ...waveConflicts(pending, project.root).flatMap(({ file, plans }) => {
      const last = pending.find(({ id }) => id === plans.at(-1));
      const message = `${plans.join(' and ')} are in one wave and each write ${file}. Make one depend on the other.`;
      return last ? diagnostic('warning', 'file-conflict', keyPlace(last, 'files_modified'), message) : [];
    }),
  ];
}

/** A cycle may pass through other phases, but only if some plan here depends on one of theirs. */
function cyclesThrough(phase: Phase, project: Project): { plan: Plan; ids: string[] }[] {
  const own = new Map(phase.plans.map((plan) => [plan.id, plan]));
  const reachesOut = phase.plans.some((plan) => plan.dependsOn.some((id) => !own.has(id)));
  const others = reachesOut
    ? project.phases.filter(({ archived }) => !archived).flatMap(({ plans }) => plans)
    : [];
  return schedule([...phase.plans, ...others.filter(({ id }) => !own.has(id))]).cycles.flatMap((ids) => {
    const plan = ids.map((id) => own.get(id)).find(Boolean);
    return plan ? { plan, ids } : [];
  });
}

function waveOrder(plan: Plan, phase: Phase): Diagnostic[] {
  const { declaredWave, gapClosure } = plan.document;
  if (declaredWave === null) return [];
  // Gap-closure plans count their waves afresh.
  const notBefore = phase.plans.find(
    ({ id, document }) =>
      plan.dependsOn.includes(id) &&
      document.gapClosure === gapClosure &&
      (document.declaredWave ?? -1) >= declaredWave,
  );
  if (!notBefore) return [];
  const message = `${plan.id} is in wave ${declaredWave}, but depends on ${notBefore.id} of wave ${notBefore.document.declaredWave ?? ''}. It runs in wave ${plan.wave}.`;
  return [
    diagnostic(
      'warning',
      'wave-order',
      keyPlace(plan, 'wave'),
      message,
      setKey(plan, 'wave', String(plan.wave)),
    ),
  ];
}
