/** The one question before an unattended run. */
import type { Role } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { setting } from '../../model/config/config';
import { statusLabel } from '../../model/display/labels';
import { count, unique } from '../../model/lists';
import type { Phase, Project } from '../../model/planning/project';
import { isFinished } from '../../model/progress/readiness';
import { approveForRun } from '../../runs/asking';
import type { RunContext } from '../../runs/context';
import { forecast, times } from '../../runs/forecast';
import { installCommands, ownManifests } from '../../runs/install';
import { setupCommand } from '../../runs/isolation/isolation';
import { testCommand } from '../../runs/projectTests';
import type { Choice } from '../../runs/user';
import { WorkingCopy } from '../../runs/workingCopy';
import { commandsOf, stepsOf } from '../execute/steps';

/** `trust` lets commands that a model has yet to write run unasked. With `hold`, a phase that has any waits. */
export type Leave = 'trust' | 'hold' | 'cancel';

/** Approves the commands that it lists. Nothing in the repository can answer it. */
export async function askForLeave(
  context: RunContext,
  project: Project,
  phases: readonly Phase[],
  isTrusted: boolean,
): Promise<Leave> {
  const { journal, user } = context;
  const earlier = journal.result<{ leave: Leave; commands: string[] }>('leave');
  const { leave, commands } = earlier ?? (await ask());
  if (leave === 'cancel') return leave;
  await journal.step('leave', () => ({ leave, commands }));
  await approveForRun(context, commands);
  user.underWay?.();
  return leave;

  async function ask(): Promise<{ leave: Leave; commands: string[] }> {
    const known = await knownCommands(context, project, phases);
    const text = `Take ${count(phases.length, 'phase')} to the end, unattended?`;
    const detail = await describe(context, project, phases, known);
    if (isTrusted) {
      const question = {
        text,
        detail: `${detail}\n\nChecks and commands that the planner writes will run unasked too.`,
        yes: 'Run',
        recommended: true,
      };
      return { leave: (await user.confirm(question)) ? 'trust' : 'cancel', commands: known };
    }
    user.show({ kind: 'code', text: detail });
    const choices: Choice<Leave>[] = [
      {
        value: 'hold',
        label: 'Run only these commands',
        detail: 'A phase whose new plans name others waits for you.',
      },
      {
        value: 'trust',
        label: 'Also run what the planner writes',
        detail: 'Checks and commands that no person has seen, with your permissions.',
      },
      { value: 'cancel', label: 'Cancel' },
    ];
    return { leave: await user.choose({ text, detail, choices, recommended: 'hold' }), commands: known };
  }
}

async function knownCommands(
  context: RunContext,
  project: Project,
  phases: readonly Phase[],
): Promise<string[]> {
  const tests = await testCommand(project);
  const planned = phases.flatMap((phase) =>
    phase.plans.filter((plan) => !isFinished(plan)).map((plan) => stepsOf(project, phase, plan, tests)),
  );
  const workingCopy = new WorkingCopy(context, null);
  const installs = installCommands(workingCopy, ownManifests(workingCopy));
  return unique(
    [tests, setupCommand(project), ...planned.flatMap(commandsOf), ...installs].filter(
      (command) => command !== null,
    ),
  );
}

async function describe(
  context: RunContext,
  project: Project,
  phases: readonly Phase[],
  commands: readonly string[],
): Promise<string> {
  const { requests, tokens } = context.budget.allowance;
  const limits = [
    ...(requests ? [count(requests, 'request')] : []),
    ...(tokens ? [`${tokens.toLocaleString('en')} tokens`] : []),
  ];
  const parts = [
    phases.map(({ title, status }) => `${title} (${statusLabel(status)})`),
    commands.length ? ['These commands run unasked:', ...commands] : ['No command is known yet.'],
    [
      `Budget: ${limits.join(' and ') || 'no limit'}.`,
      ...(await forecast(
        context,
        phases.flatMap((phase) => likelyTurns(project, phase)),
      )),
    ],
    ['Open choices are settled as the model recommends, and marked as assumed. Nothing is pushed.'],
  ];
  return parts.map((lines) => lines.join('\n')).join('\n\n');
}

/** For a phase without plans, our guess is six tasks. */
const GUESSED_TASKS = 6;

function likelyTurns({ config }: Project, { plans }: Phase): Role[] {
  const planning = [
    ROLES.interviewer,
    ...(setting(config, 'workflow.research') ? [ROLES.researcher] : []),
    ROLES.planner,
    ROLES.checker,
  ];
  const tasks = plans.length
    ? plans.filter((plan) => !isFinished(plan)).flatMap((plan) => plan.tasks).length
    : GUESSED_TASKS;
  return [...(plans.length ? [] : planning), ...times(tasks, ROLES.executor), ROLES.reviewer, ROLES.verifier];
}
