import { renderUserSetup } from '../../formats/summaryRender';
import { setting } from '../../model/config';
import { sharedFiles } from '../../model/conflicts';
import { padded } from '../../model/ids';
import { count, unique } from '../../model/lists';
import { isCheckpoint, requirePhase } from '../../model/lookup';
import type { Phase, Plan, Project } from '../../model/project';
import { isFinished, predecessors } from '../../model/readiness';
import { runGraph } from '../../runs/graph';
import { setupCommand } from '../../runs/isolation';
import { create, phaseFile, record } from '../../runs/records';
import type { Block } from '../../runs/user';
import { openPhase, phaseArgument, refusal, subjectOf } from '../gates';
import { verifyPhase } from '../verify/verify';
import { type Context, type Outcome, workflow } from '../workflow';
import { concurrency, placements } from './placement';
import { type PlanResult, PlanRun } from './planRun';
import { commandOf, tasksOf } from './planTask';
import { matchingPlans, requireRunnable } from './selection';

type Placements = Map<Plan, string | null>;

export const execute = workflow({
  name: 'execute',
  title: 'Execute Phase',
  help: "Run a phase's plans in parallel, check each task, and verify the result",
  operands: 'PHASE',
  flags: {
    wave: { help: 'Only this wave', value: 'W' },
    plan: { help: 'Only this plan', value: 'ID' },
    gaps: { help: 'Only the plans that close gaps' },
  },
  kinds: ['planning'],
  reach: 'changes',
  async run([wanted], filter, context) {
    const { journal, store } = context;
    const asked = await openPhase(context, wanted);
    requireRunnable(
      matchingPlans(asked.phase, filter).filter((plan) => !isFinished(plan)),
      asked.phase,
      asked.project,
    );
    await journal.begin(subjectOf(asked.phase), { sticky: true });

    // Another window may have finished some of it just before we got the phase.
    const { project, phase } = await openPhase(context, asked.phase.key);
    const halfRecorded = ({ id }: Plan) => journal.has(`${id}/merged`) && !journal.has(`${id}/recorded`);
    const plans = matchingPlans(phase, filter).filter((plan) => !isFinished(plan) || halfRecorded(plan));
    const unsaved = plans.find(({ path }) => store.isUnsaved(path));
    if (unsaved) throw refusal(`${unsaved.path} has unsaved changes. Save or revert it first.`);
    // A plan whose summary was removed since is to be run afresh.
    for (const { id } of plans) if (journal.has(`${id}/recorded`)) journal.forget(`${id}/`);

    const places = await placements(context, project, plans);
    if (plans.length && !(await agreed(context, project, phase, places)))
      return { status: 'stopped', message: 'Nothing was run.' };
    const results = await runPlans(context, project, phase, places);
    return conclude(context, phase, results);
  },
});

/** Shows what will run and which commands, and asks once. */
async function agreed(
  { user }: Context,
  project: Project,
  phase: Phase,
  places: Placements,
): Promise<boolean> {
  const plans = [...places.keys()];
  const checks = await Promise.all(
    plans.flatMap((plan) =>
      tasksOf(plan)
        .filter((task) => !isCheckpoint(task))
        .map((task) => commandOf(project, plan, task)),
    ),
  );
  const commands = unique(
    [[...places.values()].includes(null) ? setupCommand(project) : null, ...checks].filter(
      (command) => command !== null,
    ),
  );
  const unproven = checks.filter((command) => command === null).length;
  const detail = [
    ...[...places].map(
      ([plan, why]) =>
        `Wave ${plan.wave}: ${plan.id} ${plan.title}${why ? ` (in place, because ${why})` : ''}`,
    ),
    ...(commands.length ? ['', 'Commands:', ...commands] : []),
    ...(unproven
      ? ['', `${count(unproven, 'task')} with no command to run will be recorded as unproven.`]
      : []),
  ];
  return user.confirm({
    text: `Execute ${count(plans.length, 'plan')} of ${phase.title}?`,
    detail: detail.join('\n'),
    yes: 'Execute',
    recommended: true,
  });
}

async function runPlans(
  context: Context,
  project: Project,
  phase: Phase,
  places: Placements,
): Promise<Map<Plan, PlanResult | null>> {
  const { journal } = context;
  const plans = [...places.keys()];
  const setup = renderUserSetup(phase, phase.plans);
  if (setup && plans.length) {
    const path = phaseFile(phase, project, 'USER-SETUP');
    await record(context, {
      key: 'setup',
      edits: [create(path, setup)],
      subject: `docs(${padded(phase.id)}): list the user's set-up steps`,
    });
    context.user.show({
      kind: 'text',
      text: 'This phase has set-up steps for you.',
      place: { path, line: 1 },
    });
  }

  const results = new Map<Plan, PlanResult | null>(plans.map((plan) => [plan, null]));
  for (const { id } of plans) journal.lane(id, 'waiting');
  const graph = {
    items: plans,
    limit: concurrency(project),
    after: (plan: Plan) => predecessors(plan, phase),
    clash: (a: Plan, b: Plan) =>
      Boolean(places.get(a) ?? places.get(b)) || sharedFiles([a, b], project.root).length > 0,
  };
  await runGraph(graph, async (plan) => {
    const result = await new PlanRun(context, project, phase, plan).run(places.get(plan) === null);
    results.set(plan, result);
    journal.lane(plan.id, result.status, result.status === 'done' ? '' : result.why);
    return result.status === 'done';
  });
  return results;
}

async function conclude(
  context: Context,
  { key }: Phase,
  results: Map<Plan, PlanResult | null>,
): Promise<Outcome> {
  const project = await context.store.read();
  const phase = requirePhase(project, key);
  const args = [phaseArgument(phase, project)];
  const rejections = [...results.values()].filter((result) => result !== null && result.status !== 'done');
  const details: Block[] = [
    {
      kind: 'list',
      items: [...results].map(([plan, result]) => ({ text: `${plan.id} ${describe(result)}` })),
    },
    ...rejections.flatMap(({ output }): Block[] =>
      output ? [{ kind: 'code', text: output.slice(-1500) }] : [],
    ),
  ];
  const done = [...results.values()].filter((result) => result?.status === 'done').length;
  const message = results.size
    ? `${done} of ${count(results.size, 'plan')} executed.`
    : 'Those plans have already run.';
  if (done < results.size) {
    const status = rejections.some((one) => one.status === 'failed') ? 'failed' : 'stopped';
    return {
      status,
      message,
      details,
      reason: rejections.find(({ reason }) => reason)?.reason,
      next: [{ label: 'Try Again', workflow: 'execute', args }],
    };
  }
  if (!phase.plans.every(isFinished))
    return {
      status: 'done',
      message,
      details,
      next: [{ label: 'Execute the Rest', workflow: 'execute', args }],
    };

  const halfVerified = context.journal.has('verify/verdicts') && !context.journal.has('verify/recorded');
  const proved = phase.status === 'verified' && results.size === 0 && !halfVerified;
  if (proved || !setting(project.config, 'workflow.verifier')) return { status: 'done', message, details };
  if (results.size || context.journal.has('verify/recorded')) context.journal.forget('verify/');
  const verified = await verifyPhase(context, project, phase);
  return {
    ...verified,
    message: `${message} ${verified.message}`,
    details: [...details, ...(verified.details ?? [])],
  };
}

function describe(result: PlanResult | null): string {
  if (!result) return 'did not start, because a plan before it did not finish.';
  if (result.status !== 'done') return `${result.status}. ${result.why}`;
  const strays = unique(result.tasks.flatMap((task) => task.strays));
  const unproven = result.tasks.filter(({ check }) => check === null).length;
  const notes = [
    unproven && `${count(unproven, 'task')} unproven.`,
    strays.length && `It also changed ${strays.join(', ')}.`,
  ];
  return ['is done.', ...notes.filter(Boolean)].join(' ');
}
