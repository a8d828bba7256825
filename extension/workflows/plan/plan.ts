import { ROLES } from '../../agents/roles';
import { unlistPlans } from '../../formats/planning/roadmap/editPhases';
import { withMapRow } from '../../formats/planning/validation/write';
import { setting } from '../../model/config/config';
import { GsdError } from '../../model/errors';
import { count } from '../../model/lists';
import { padded } from '../../model/planning/ids';
import { countsTowardProgress, placeOf, requirePhase } from '../../model/planning/lookup';
import type { Phase, Plan, Project } from '../../model/planning/project';
import { byWave } from '../../model/progress/waves';
import type { RunContext } from '../../runs/context';
import { showForecast, type Turns } from '../../runs/forecast';
import { amend, keepDiscarded, phaseFile, put, record } from '../../runs/records';
import type { Block } from '../../runs/user';
import { givenFile } from '../shared/briefs/projectSections';
import { askToChoose, TEXT_FLAG } from '../shared/interview';
import { openPhase, openProject, phaseArgument, refusal, subjectOf } from '../shared/preconditions';
import { type Outcome, workflow } from '../shared/workflow';
import { gapsOf } from './inputs';
import { PlanDrafter } from './planDrafter';
import { Preparation, type PlanFlags } from './preparation';
import type { PlanProposal } from './proposal';

export const plan = workflow({
  name: 'plan',
  title: 'Plan Phase',
  help: 'Research a phase, and write checked plans for it',
  operands: '[PHASE]',
  flags: {
    research: { help: 'Research again, even where there is research' },
    'skip-research': { help: 'Do not research' },
    gaps: { help: 'Plan from the gaps that verification and tests by hand found' },
    'skip-verify': { help: "Skip the model's check of the plans" },
    prd: { help: "Lock this file's requirements in as decisions", value: 'FILE' },
    reviews: { help: 'Replan from REVIEWS.md' },
    ...TEXT_FLAG,
    auto: { help: 'Follow config.json where there would be a question, and go on to execute' },
    chain: { help: 'Go on to execute' },
  },
  kinds: ['planning'],
  access: 'changes',
  async run([wanted], flags, context) {
    const { journal } = context;
    const cutOff = (await journal.cutOffSteps()).get('phase');
    const first = await openProject(context);
    const asked = await admit(first, typeof cutOff === 'string' ? cutOff : wanted, flags);
    await journal.begin(subjectOf(asked));
    await journal.step('phase', () => asked.id);

    const before = await journal.step('existing', () => existingPlans(context, asked, flags));
    if (before === 'view')
      return {
        status: 'done',
        message: `${asked.title} has ${count(asked.plans.length, 'plan')}.`,
        details: waveBlocks(asked),
      };
    await showForecast(context, turnsToPlan(first, asked, flags));
    await new Preparation(context, flags, first, asked).run();

    const { project, phase } = await openPhase(context, asked.key);
    const kept = phase.plans.filter(({ path }) => before.kept.includes(path));
    const proposal = await new PlanDrafter(context, flags, {
      project,
      phase,
      kept,
      gapClosure: flags.gaps ?? false,
    }).run();
    if ('status' in proposal) return proposal;
    await writePlans(
      context,
      project,
      phase,
      proposal,
      phase.plans.filter(({ path }) => before.replaced.includes(path)),
    );
    return conclude(context, phase, proposal, (flags.auto ?? flags.chain) === true);
  },
});

/** Where the first draft stands, and research is wanted if it is offered. */
function turnsToPlan({ config }: Project, { folder }: Phase, flags: PlanFlags): Turns {
  const skipsResearch = flags.gaps ?? flags.reviews ?? flags['skip-research'] ?? folder?.researched;
  const researches = flags.research ?? (!skipsResearch && setting(config, 'workflow.research'));
  const checks = !flags['skip-verify'] && setting(config, 'workflow.plan_check');
  return [...(researches ? [ROLES.researcher] : []), ROLES.planner, ...(checks ? [ROLES.checker] : [])];
}

async function admit(project: Project, wanted: string | undefined, flags: PlanFlags): Promise<Phase> {
  if (flags.reviews && flags.gaps) throw new GsdError('usage', '--reviews and --gaps cannot go together.');
  if (flags.research && flags['skip-research'])
    throw new GsdError('usage', '--research and --skip-research cannot go together.');
  if (flags.prd !== undefined) await givenFile(project.root, flags.prd);
  const isNext = (phase: Phase) =>
    countsTowardProgress(phase) &&
    !phase.closed &&
    (flags.gaps ? gapsOf(phase).length > 0 : phase.plans.length === 0);
  const phase = wanted === undefined ? project.phases.find(isNext) : requirePhase(project, wanted);
  if (!phase)
    throw refusal(flags.gaps ? 'No phase has gaps.' : 'Every phase has plans. Name one, or add a phase.');
  if (flags.reviews && !phase.folder?.names.some((name) => /REVIEWS\.md$/i.test(name)))
    throw refusal(`${phase.title} has no REVIEWS.md.`);
  if (flags.gaps && !phase.folder?.verification && gapsOf(phase).length === 0)
    throw refusal(`${phase.title} has no gaps on record. Verify it, or test it by hand.`);
  if (flags.gaps && phase.status === 'verified' && gapsOf(phase).length === 0)
    throw refusal(`${phase.title} is verified, and has no gaps.`);
  return phase;
}

/** Which existing plans stay and which are replaced, by path. One that has begun to run always stays. */
async function existingPlans(context: RunContext, phase: Phase, flags: PlanFlags) {
  const { plans } = phase;
  const choice = await choiceOnExisting(context, phase, flags);
  if (choice === 'view') return choice;
  const untouched = plans.filter(
    (one) => !one.summary && one.status === 'planned' && one.tasks.every(({ status }) => status !== 'done'),
  );
  const replaced = choice === 'replan' ? untouched : [];
  return {
    replaced: replaced.map(({ path }) => path),
    kept: plans.filter((one) => !replaced.includes(one)).map(({ path }) => path),
  };
}

async function writePlans(
  context: RunContext,
  project: Project,
  phase: Phase,
  { files, phase: planned }: PlanProposal,
  replaced: Plan[],
): Promise<void> {
  for (const { path } of replaced) await keepDiscarded(context, path);
  const rows = files.flatMap(({ id, draft }) =>
    draft.tasks.flatMap(({ type, verify }, index) => {
      const wave = planned.plans.find((one) => one.id === id)?.wave ?? 1;
      return type === 'auto'
        ? {
            task: `${id}-${padded(String(index + 1))}`,
            plan: id,
            wave,
            requirements: draft.requirements,
            type: 'automated',
            command: verify,
            status: 'pending' as const,
          }
        : [];
    }),
  );
  const mapped = (text: string) =>
    rows
      .filter(({ task }) => !text.includes(`| ${task} |`))
      .reduce((edited, row) => withMapRow(edited, row), text);
  const unmapped = (text: string) =>
    text
      .split('\n')
      .filter((line) => !replaced.some(({ id }) => line.startsWith(`| ${id}-`)))
      .join('\n');
  await record(context, {
    key: 'plans',
    edits: [
      ...replaced.map(({ path }) => put(path, null)),
      ...files.map(({ path, text }) => put(path, text)),
      ...(phase.roadmap
        ? [
            amend(phase.path, (text) =>
              unlistPlans(
                text,
                phase.id,
                replaced.map(({ id }) => id),
              ),
            ),
          ]
        : []),
      amend(phaseFile(phase, project, 'VALIDATION'), (text) => mapped(unmapped(text))),
    ],
    subject: `docs(${padded(phase.id)}): create phase plan`,
    tracking: {
      phase: phase.key,
      event: { kind: 'planned', plans: files.map(({ path }) => path) },
      text: `Planned phase ${phase.id}`,
    },
  });
}

async function conclude(
  context: RunContext,
  { key }: Phase,
  { files }: PlanProposal,
  chained: boolean,
): Promise<Outcome> {
  const { project, phase } = await openPhase(context, key);
  const execute = { workflow: 'execute', args: [phaseArgument(phase, project)] };
  const outcome = {
    status: 'done' as const,
    message: `${count(files.length, 'plan')} written for ${phase.title}.`,
    details: waveBlocks(phase),
  };
  return chained || setting(project.config, 'workflow.auto_advance')
    ? { ...outcome, onward: execute }
    : { ...outcome, next: [{ label: 'Execute', ...execute }] };
}

function waveBlocks({ plans }: Phase): Block[] {
  return byWave(plans).flatMap(([wave, members]): Block[] => [
    { kind: 'text', text: `Wave ${wave}` },
    { kind: 'list', items: members.map((one) => ({ text: `${one.id} ${one.title}`, place: placeOf(one) })) },
  ]);
}

async function choiceOnExisting(context: RunContext, { plans, title }: Phase, { gaps, reviews }: PlanFlags) {
  if (plans.length === 0 || gaps) return 'add';
  if (reviews) return 'replan';
  const choices = { add: 'Add more plans', view: 'View them', replan: 'Replan those that have not run' };
  return askToChoose(context, 'existing?', `${title} has ${count(plans.length, 'plan')}.`, choices, 'view');
}
