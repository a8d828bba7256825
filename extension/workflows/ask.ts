import { z } from 'zod';
import { ROLES } from '../agents/roles';
import { clip } from '../agents/text';
import { statusLabel } from '../model/display/labels';
import { livePhases, placeText } from '../model/planning/lookup';
import type { Phase, Project } from '../model/planning/project';
import { coverage } from '../model/progress/coverage';
import { nextStep } from '../model/progress/next';
import { runAgent } from '../runs/runAgent';
import { Citation, existingPlaces } from './shared/citations';
import { ALL_KINDS, workflow } from './shared/workflow';

const MAX_OUTLINE = 24_000;

const Answer = z.object({
  answer: z.string().min(1),
  sources: z.array(Citation).default([]),
});

export const ask = workflow({
  name: 'ask',
  title: 'Ask About This Project',
  help: 'Answer a question from the plans and the code, changing nothing',
  operands: 'QUESTION…',
  flags: {},
  verbatim: true,
  inOwnWords: true,
  kinds: ALL_KINDS,
  access: 'asks',
  async run(words, _flags, context) {
    const project = await context.store.read();
    const data = [
      { label: 'question', text: words.join(' ') },
      { label: 'project', text: clip(projectOutline(project), MAX_OUTLINE) },
    ];
    const { answer, sources } = await runAgent(
      context,
      ROLES.guide,
      { instruction: 'Answer the question.', data },
      Answer,
    );
    const items = (await existingPlaces(project.root, sources)).map((place) => ({ text: 'Source', place }));
    return {
      status: 'done',
      message: '',
      details: [
        { kind: 'prose', text: answer },
        { kind: 'list', items },
      ],
    };
  },
});

/** What we parsed, with the open work first so that clipping costs the least. */
function projectOutline(project: Project): string {
  const step = nextStep(project);
  const phases = livePhases(project);
  return [
    `Next step: ${step.title}. ${step.why}`,
    ...phases.filter((phase) => !phase.closed).flatMap((phase) => phaseOutline(phase, true)),
    ...phases.filter((phase) => phase.closed).flatMap((phase) => phaseOutline(phase, false)),
    ...coverage(project).map((row) => `Requirement ${row.id} [${row.state}] ${row.text} (${placeText(row)})`),
  ].join('\n');
}

function phaseOutline(phase: Phase, withTasks: boolean): string[] {
  const tasks = (list: Phase['tasks'] | Phase['plans'][number]['tasks'], indent: string) =>
    withTasks ? list.map((task) => `${indent}[${task.status}] ${task.name} (${placeText(task)})`) : [];
  return [
    `${phase.title} [${statusLabel(phase.status)}] ${phase.goal ?? ''}`,
    ...phase.plans.flatMap((plan) => [
      `  Plan ${plan.id} [${plan.status}] wave ${plan.wave}, after: ${plan.dependsOn.join(', ') || 'nothing'}. ${plan.title} (${plan.path})`,
      ...tasks(plan.tasks, '    '),
    ]),
    ...tasks(phase.tasks, '  '),
    ...phase.findings.map(
      (finding) => `  Finding ${finding.id} [${finding.status}] ${finding.title} (${placeText(finding)})`,
    ),
  ];
}
