import { ROLES } from '../agents/roles';
import { type GatheredDecisions, withDecisions } from '../formats/planning/context/write';
import { count } from '../model/lists';
import { padded } from '../model/planning/ids';
import type { Phase, Project } from '../model/planning/project';
import type { RunContext } from '../runs/context';
import { showForecast } from '../runs/forecast';
import { phaseFile, put, record } from '../runs/records';
import {
  fileSections,
  projectInstructions,
  phaseSection,
  projectSections,
} from './shared/briefs/projectSections';
import { interview, TEXT_FLAG } from './shared/interview';
import { openPhase, phaseArgument, subjectOf } from './shared/preconditions';
import { workflow } from './shared/workflow';

const YOU_DECIDE = { value: 'Left to the planner', label: 'You decide' };
const LATER = { value: 'Left for a later phase', label: 'Not in this phase' };

export const discuss = workflow({
  name: 'discuss',
  title: 'Discuss Phase',
  help: "Settle a phase's open choices before it is planned",
  operands: 'PHASE',
  flags: TEXT_FLAG,
  kinds: ['planning'],
  access: 'changes',
  async run([wanted], _flags, context) {
    const { project, phase } = await openPhase(context, wanted);
    await context.journal.begin(subjectOf(phase));
    await showForecast(context, [ROLES.interviewer]);
    const decided = await discussPhase(context, project, phase);
    const details = [
      {
        kind: 'text' as const,
        text: 'Context',
        place: { path: phaseFile(phase, project, 'CONTEXT'), line: 1 },
      },
    ];
    return {
      status: 'done',
      message: `${count(decided, 'decision')} recorded.`,
      details,
      next: [{ label: 'Plan', workflow: 'plan', args: [phaseArgument(phase, project)] }],
    };
  },
});

/** Resolves to the number of decisions that were made. */
export async function discussPhase(context: RunContext, project: Project, phase: Phase): Promise<number> {
  const files = [
    ...(await projectSections(project)),
    ...(await fileSections(project.root, [phase.folder?.context?.path])),
  ];
  const answers = await interview(context, {
    key: 'discuss',
    instruction:
      'Ask about the choices in this phase that its user would care about and that are still open. Do not widen the phase.',
    data: [phaseSection(phase, project), ...files, ...(await projectInstructions(project))],
    most: 8,
    extraChoices: [YOU_DECIDE, LATER],
  });
  const left = (choice: { value: string }) =>
    answers.filter(({ answer }) => answer === choice.value).map(({ question }) => question);
  const decisions = answers
    .filter(({ answer }) => answer !== YOU_DECIDE.value && answer !== LATER.value)
    .map(({ topic, question, answer }) => ({
      topic,
      text: `${question} — ${answer}${context.unattended ? ' (assumed)' : ''}`,
    }));
  await recordContext(context, project, phase, {
    decisions,
    discretion: left(YOU_DECIDE),
    deferred: left(LATER),
  });
  return decisions.length;
}

export async function recordContext(
  context: RunContext,
  project: Project,
  phase: Phase,
  gathered: GatheredDecisions,
): Promise<void> {
  const path = phaseFile(phase, project, 'CONTEXT');
  const text = await context.journal.step('context/text', async () =>
    withDecisions(await context.store.text(path), phase, gathered, new Date()),
  );
  await record(context, {
    key: 'context',
    edits: [put(path, text)],
    subject: `docs(${padded(phase.id)}): capture phase context`,
  });
}
