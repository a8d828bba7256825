import { ROLES } from '../../agents/roles';
import { renderUserSetup } from '../../formats/planning/summary/write';
import { setting } from '../../model/config/config';
import { count, unique } from '../../model/lists';
import { padded } from '../../model/planning/ids';
import { isCheckpoint, requirePhase } from '../../model/planning/lookup';
import type { Phase, Plan, Project } from '../../model/planning/project';
import { isFinished } from '../../model/progress/readiness';
import type { RunContext } from '../../runs/context';
import { heldOnSubject, takenOver } from '../../runs/held/waiting';
import { setupCommand } from '../../runs/isolation/isolation';
import { expectedTestCommand, testCommand, testsBefore } from '../../runs/projectTests';
import { create, phaseFile, record } from '../../runs/records';
import { prepareCheckout } from '../shared/checkout';
import { confirmWork } from '../shared/confirmation';
import { openPhase, refusal, subjectOf } from '../shared/preconditions';
import { workflow } from '../shared/workflow';
import { finishPhase } from './finishPhase';
import { ISOLATIONS, type Placements, placements } from './placement';
import { runPlans } from './schedule';
import { type Filter, matchingPlans, requireRunnable } from './selection';
import { commandsOf, stepsOf } from './steps';
import { turnsLeft } from './taskRuns';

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
  access: 'changes',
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
    if (plans.length === 0) return finishPhase(context, phase, new Map());

    const tests = await testCommand(project);
    const laterTests = tests ?? expectedTestCommand(plans.flatMap(({ document }) => document.filesModified));
    const all = plans.map((plan) => stepsOf(project, phase, plan, laterTests));
    const places = await placements(context, project, all, flags.isolation);
    if (!(await agreed(context, { project, phase, places, tests: laterTests, notes: checkout.notes })))
      return { status: 'stopped', message: 'Nothing was run.' };

    const branch = await checkout.enter();
    await testsBefore(context, project, phase, tests);
    await listUserSetup(context, project, phase);
    return finishPhase(context, phase, await runPlans(context, places, branch));
  },
});

function plansToRun(context: RunContext, phase: Phase, filter: Filter): Plan[] {
  const { journal, store, decisions } = context;
  // A plan whose summary was removed since is to be run afresh.
  for (const plan of phase.plans)
    if (!isFinished(plan) && journal.has(`${plan.id}/recorded`)) journal.forget(`${plan.id}/`);
  const halfRecorded = ({ id }: Plan) => journal.has(`${id}/merged`) && !journal.has(`${id}/recorded`);
  const plans = matchingPlans(phase, filter).filter((plan) => !isFinished(plan) || halfRecorded(plan));
  const unsaved = plans.find(({ path }) => store.isUnsaved(path));
  if (unsaved) throw refusal(`${unsaved.path} has unsaved changes. Save or revert it first.`);

  // A choice on one plan's held work leaves that of the others as it is, and a take-over starts nothing else.
  const { first } = decisions;
  const isHeld = ({ id }: Plan) => heldOnSubject(context).some(({ lane }) => lane === id);
  const isWanted = (plan: Plan) =>
    !first || plan.id === first.held.lane || (first.choice !== 'take-over' && !isHeld(plan));
  const isTaken = ({ id }: Plan) => takenOver(context, ({ lane }) => lane === id) !== undefined;
  const wanted = plans.filter(isWanted);
  return [...wanted.filter(isTaken), ...wanted.filter((plan) => !isTaken(plan))];
}

/** Shows what will run, where, and with which commands, and asks once. */
function agreed(
  context: RunContext,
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
  const endsPhase = phase.plans.every((one) => isFinished(one) || all.some(({ plan }) => plan === one));
  const verifying = endsPhase && setting(project.config, 'workflow.verifier') ? [ROLES.verifier] : [];
  return confirmWork(context, {
    text: `Execute ${count(all.length, 'plan')} of ${phase.title}?`,
    yes: 'Execute',
    lines,
    plans: [...places].map(([planned, place]) => {
      const { wave, id, title } = planned.plan;
      return { wave, id, title, ...place, commands: unique(commandsOf(planned)) };
    }),
    purposes: {
      "The project's tests": tests,
      'In each new worktree': usesWorktree ? setupCommand(project) : null,
    },
    commands: all.flatMap(commandsOf),
    files: all.flatMap(({ files }) => files),
    turns: [...all.flatMap((planned) => turnsLeft(context, planned)), ...verifying],
    remarks: [
      ...notes,
      ...(unproven
        ? [`${count(unproven, 'task')} with no check that can fail will be recorded as unproven.`]
        : []),
    ],
  });
}

async function listUserSetup(context: RunContext, project: Project, phase: Phase): Promise<void> {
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
