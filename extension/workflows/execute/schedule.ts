/** Runs the plans of a phase, each as soon as it can. */
import type { Plan } from '../../model/planning/project';
import { sharedFiles } from '../../model/progress/conflicts';
import { isFinished, predecessors } from '../../model/progress/readiness';
import type { RunContext } from '../../runs/context';
import { type GraphControls, runGraph } from '../../runs/graph';
import { removeSpares } from '../../runs/isolation/spareWorktrees';
import { concurrency, type Placements, TAKEN_OVER } from './placement';
import { type PhaseRun, type PlanResult, PlanRun } from './planRun';
import type { PlanSteps } from './steps';

/** Null for a plan that never started. */
export type PlanResults = Map<Plan, PlanResult | null>;

export async function runPlans(
  context: RunContext,
  places: Placements,
  branch: string | null,
): Promise<PlanResults> {
  const { journal, decisions } = context;
  const results: PlanResults = new Map([...places.keys()].map(({ plan }) => [plan, null]));
  const all = runnable([...places.keys()]);
  const [first] = all;
  if (!first) return results;
  const { project, phase } = first;
  const inWorktree = (planned: PlanSteps) => places.get(planned)?.inWorktree ?? false;
  for (const { plan } of all) journal.lane(plan.id, 'waiting', '', plan.title);

  /** A plan that the user decides on while others are still at work goes on at once. */
  const steer = ({ wake, again }: GraphControls<PlanSteps>) => {
    const stopWatching = journal.watch(wake);
    const stopListening = decisions.listen(({ held, choice }) => {
      const planned = all.find(({ plan }) => plan.id === held.lane);
      if (!planned || !again(planned)) return false;
      if (choice === 'take-over') places.set(planned, TAKEN_OVER);
      journal.lane(held.lane, 'waiting');
      return true;
    });
    return () => {
      stopWatching();
      stopListening();
    };
  };
  const graph = {
    items: all,
    limit: concurrency(project),
    after: ({ plan }: PlanSteps) => all.filter((other) => predecessors(plan, phase).includes(other.plan)),
    // A plan in place runs alone, but need not keep the others waiting while it waits for the user.
    clash: (a: PlanSteps, b: PlanSteps, isIdle: boolean) =>
      sharedFiles([a.plan, b.plan], project.root).length > 0 ||
      (!isIdle && !(inWorktree(a) && inWorktree(b))),
    isIdle: ({ plan }: PlanSteps) => journal.isAsking(plan.id),
    steer,
  };
  const shared: PhaseRun = { branch, spares: [] };
  try {
    await runGraph(graph, async (planned) => {
      const result = await new PlanRun(context, planned, shared).run(inWorktree(planned));
      results.set(planned.plan, result);
      journal.lane(planned.plan.id, result.status, result.status === 'done' ? '' : result.why);
      return result.status === 'done';
    });
  } finally {
    await removeSpares(context);
  }
  return results;
}

/** Leaves out those that wait for an unfinished plan which is not among them, such as one that stays held. */
function runnable(all: readonly PlanSteps[]): PlanSteps[] {
  const isMet = (awaited: Plan) => isFinished(awaited) || all.some(({ plan }) => plan === awaited);
  const ready = all.filter(({ plan, phase }) => predecessors(plan, phase).every(isMet));
  return ready.length === all.length ? ready : runnable(ready);
}
