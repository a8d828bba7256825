import { renderUserSetup } from '../../formats/summaryRender';
import { sharedFiles } from '../../model/conflicts';
import { padded } from '../../model/ids';
import { count } from '../../model/lists';
import { isCheckpoint, requirePhase } from '../../model/lookup';
import type { Phase, Plan, Project } from '../../model/project';
import { isFinished, predecessors } from '../../model/readiness';
import { runGraph } from '../../runs/graph';
import { setupCommand } from '../../runs/isolation/isolation';
import { removeSpares } from '../../runs/isolation/spares';
import { expectedTestCommand, testCommand, testsBefore } from '../../runs/projectTests';
import { create, phaseFile, record } from '../../runs/records';
import { prepareCheckout } from '../checkout';
import { confirmWork } from '../confirmation';
import { openPhase, refusal, subjectOf } from '../gates';
import { type Context, workflow } from '../workflow';
import { conclude } from './conclusion';
import { concurrency, ISOLATIONS, type Placement, placements } from './placement';
import { type PhaseRun, type PlanResult, PlanRun } from './planRun';
import { type Filter, matchingPlans, requireRunnable } from './selection';
import { commandsOf, type PlanSteps, stepsOf } from './steps';

type Placements = Map<PlanSteps, Placement>;

export const execute = workflow({
  name: 'execute',
  title: 'Execute Phase',
  help: "Run a phase's plans in parallel, check each task, and verify the result",
  operands: 'PHASE',
  flags: {
    wave: { help: 'Only this wave', value: 'W' },
    plan: { help: 'Only this plan', value: 'ID' },
    gaps: { help: 'Only the plans that close gaps' },
    isolation: {
      help: 'Where plans run; auto gives a worktree only to those that run side by side',
      choices: ISOLATIONS,
    },
  },
  kinds: ['planning'],
  reach: 'changes',
  async run([wanted], flags, context) {
    const found = await openPhase(context, wanted);
    const checkout = await prepareCheckout(context, found.project, found.phase);
    const asked = requirePhase(checkout.project, found.phase.key);
    await requireRunnable(
      context.user,
      matchingPlans(asked, flags).filter((plan) => !isFinished(plan)),
      asked,
      checkout.project,
    );
    await context.journal.begin(subjectOf(asked), { sticky: true });

    // Another window may have finished some of it just before we got the phase.
    const { project, phase } = await openPhase(context, asked.key);
    const plans = plansToRun(context, phase, flags);
    if (plans.length === 0) return conclude(context, phase, new Map());

    const tests = await testCommand(project);
    const laterTests = tests ?? expectedTestCommand(plans.flatMap(({ document }) => document.filesModified));
    const all = plans.map((plan) => stepsOf(project, phase, plan, laterTests));
    const places = await placements(context, project, all, flags.isolation);
    if (!(await agreed(context, { project, phase, places, tests: laterTests, notes: checkout.notes })))
      return { status: 'stopped', message: 'Nothing was run.' };

    const branch = await checkout.enter();
    await testsBefore(context, project, phase, tests);
    await listUserSetup(context, project, phase);
    return conclude(context, phase, await runPlans(context, project, phase, places, branch));
  },
});

function plansToRun({ journal, store }: Context, phase: Phase, filter: Filter): Plan[] {
  // A plan whose summary was removed since is to be run afresh.
  for (const plan of phase.plans)
    if (!isFinished(plan) && journal.has(`${plan.id}/recorded`)) journal.forget(`${plan.id}/`);
  const halfRecorded = ({ id }: Plan) => journal.has(`${id}/merged`) && !journal.has(`${id}/recorded`);
  const plans = matchingPlans(phase, filter).filter((plan) => !isFinished(plan) || halfRecorded(plan));
  const unsaved = plans.find(({ path }) => store.isUnsaved(path));
  if (unsaved) throw refusal(`${unsaved.path} has unsaved changes. Save or revert it first.`);
  return plans;
}

/** Shows what will run, where, and with which commands, and asks once. */
function agreed(
  context: Context,
  {
    project,
    phase,
    places,
    tests,
    notes,
  }: { project: Project; phase: Phase; places: Placements; tests: string | null; notes: string[] },
): Promise<boolean> {
  const all = [...places.keys()];
  const usesWorktree = [...places.values()].some(({ inWorktree }) => inWorktree);
  const unproven = all
    .flatMap(({ steps }) => steps)
    .filter(
      ({ task, check }) => !isCheckpoint(task) && !check.commands.some(({ canFail }) => canFail),
    ).length;
  const lines = [...places].map(
    ([{ plan }, { inWorktree, why }]) =>
      `Wave ${plan.wave}: ${plan.id} ${plan.title} (${inWorktree ? 'in a worktree' : 'in place'}, because ${why})`,
  );
  return confirmWork(context, {
    text: `Execute ${count(all.length, 'plan')} of ${phase.title}?`,
    yes: 'Execute',
    lines: [...lines, ...notes],
    commands: [tests, usesWorktree ? setupCommand(project) : null, ...all.flatMap(commandsOf)],
    files: all.flatMap(({ files }) => files),
    remarks: unproven
      ? [`${count(unproven, 'task')} with no check that can fail will be recorded as unproven.`]
      : [],
  });
}

async function listUserSetup(context: Context, project: Project, phase: Phase): Promise<void> {
  const setup = renderUserSetup(phase, phase.plans);
  if (!setup) return;
  const path = phaseFile(phase, project, 'USER-SETUP');
  await record(context, {
    key: 'setup',
    edits: [create(path, setup)],
    subject: `docs(${padded(phase.id)}): list the user's set-up steps`,
  });
  context.user.show({ kind: 'text', text: 'This phase has set-up steps for you.', place: { path, line: 1 } });
}

async function runPlans(
  context: Context,
  project: Project,
  phase: Phase,
  places: Placements,
  branch: string | null,
): Promise<Map<Plan, PlanResult | null>> {
  const { journal } = context;
  const all = [...places.keys()];
  const inWorktree = (planned: PlanSteps) => places.get(planned)?.inWorktree ?? false;
  const results = new Map<Plan, PlanResult | null>(all.map(({ plan }) => [plan, null]));
  for (const { plan } of all) journal.lane(plan.id, 'waiting');

  const graph = {
    items: all,
    limit: concurrency(project),
    after: ({ plan }: PlanSteps) => all.filter((other) => predecessors(plan, phase).includes(other.plan)),
    clash: (a: PlanSteps, b: PlanSteps) =>
      !inWorktree(a) || !inWorktree(b) || sharedFiles([a.plan, b.plan], project.root).length > 0,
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
