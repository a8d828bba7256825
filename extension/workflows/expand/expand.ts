import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { withRule } from '../../agents/rule';
import {
  type NewTask,
  renderTaggedTasks,
  replaceTasks,
  survivorOf,
  withOwnReasons,
} from '../../formats/taskLists/taggedTasks';
import { flat } from '../../formats/text/render';
import { GsdError } from '../../model/errors';
import { count } from '../../model/lists';
import type { Phase } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { showForecast } from '../../runs/forecast';
import { runAgentOnce } from '../../runs/runAgent';
import { NonEmptyText } from '../shared/interview';
import { openPhase, subjectOf } from '../shared/preconditions';
import { type Outcome, workflow } from '../shared/workflow';
import { gather, type ExpandInputs, parseScope } from './inputs';

/** Short enough that the task, with its share of the spec, fits a brief. */
const Name = NonEmptyText.max(200);
const Research = z
  .string()
  .max(80)
  .default('')
  .describe('The unfamiliar or shifting API that needs looking up. Usually empty.');
const SplitFields = z.object({
  number: z.int(),
  design: z
    .object({
      name: Name,
      research: Research,
      finishers: z.array(z.enum(['harden', 'animate', 'clarify', 'typeset', 'arrange'])).default([]),
      snapshot: z.boolean().default(false),
    })
    .optional(),
  feature: z.object({ name: Name, research: Research }).optional(),
});
const Split = withRule(
  SplitFields,
  'Each item needs a design task, a feature task, or one of each.',
  ({ design, feature }) => design ?? feature,
);

export const expand = workflow({
  name: 'expand',
  title: 'Expand Phase into Tasks',
  help: 'Replace a placeholder in TASKS.md with tagged tasks',
  operands: '',
  flags: {
    phase: { help: 'The phase', value: 'N', required: true },
    surface: { help: 'What is being built', choices: ['web', 'ios'], required: true },
    scope: { help: 'full, feature=SLUG, user-story=ID or ux-section=NAME', value: 'SCOPE' },
    force: { help: 'Replace concrete tasks too, keeping the ticks of those that survive' },
  },
  kinds: ['checklist'],
  access: 'changes',
  async run(_words, flags, context) {
    const scope = parseScope(flags.scope);
    const { project, phase } = await openPhase(context, flags.phase);
    if (!phase.section || (phase.tasks.length && !flags.force)) {
      return {
        status: 'done',
        result: 'NO_OP',
        message: `NO_OP: ${phase.title} has ${count(phase.tasks.length, 'task')}. Use --force to replace them.`,
      };
    }
    const ios = flags.surface === 'ios';
    const inputs = await gather(project.root, phase.section, scope, ios);
    if (inputs.units.length === 0)
      return {
        status: 'stopped',
        result: 'NEEDS_CONTEXT',
        message: `NEEDS_CONTEXT: could not find ${inputs.missing.join(', ')}.`,
      };
    await context.journal.begin(subjectOf(phase));
    await showForecast(context, [ROLES.expander]);
    const tasks = await draftTasks(context, phase, inputs, ios);
    return writeTasks(context, phase.key, tasks, ios, inputs.missing);
  },
});

async function draftTasks(
  context: RunContext,
  { tasks }: Phase,
  { units, data }: ExpandInputs,
  ios: boolean,
): Promise<NewTask[]> {
  const each = String(units.map((_, index) => index + 1));
  const schema = z.object({
    items: withRule(
      z.array(Split),
      `Answer for exactly these numbers, in order: ${each}.`,
      (items) => String(items.map(({ number }) => number)) === each,
    ),
  });
  const lists = [
    { label: 'The items', text: units.map(({ text }, index) => `${index + 1}. ${flat(text)}`).join('\n') },
    ...(tasks.length
      ? [
          {
            label: 'Existing tasks, whose names to reuse where they still apply',
            text: tasks.map(({ name }) => name).join('\n'),
          },
        ]
      : []),
  ];
  const instruction = `Write the tasks for each item, for ${ios ? 'an iOS' : 'a web'} app.`;
  const { items } = await runAgentOnce(
    context,
    'tasks',
    ROLES.expander,
    { instruction, data: [...data, ...lists] },
    schema,
  );
  return items.flatMap(({ design, feature }, index): NewTask[] => {
    const see = units[index]?.see ?? null;
    return [
      ...(design ? [{ ...design, see, domain: 'design' as const }] : []),
      ...(feature ? [{ ...feature, see, domain: 'feature' as const, finishers: [], snapshot: false }] : []),
    ];
  });
}

async function writeTasks(
  context: RunContext,
  key: string,
  tasks: NewTask[],
  ios: boolean,
  missing: readonly string[],
): Promise<Outcome> {
  const { store, user } = context;
  const { phase } = await openPhase(context, key);
  const before = await store.text(phase.path);
  const changed = new GsdError(
    'file_changed',
    `${phase.path} changed meanwhile, so nothing was written. Run it again.`,
  );
  if (!phase.section || before === null) throw changed;

  const old = before.split('\n').slice(phase.section.line, phase.section.endLine);
  const added = withOwnReasons(renderTaggedTasks(tasks, phase.tasks, ios), old);
  const { text, removed, first, last } = replaceTasks(before, phase.section, added);
  const lost = phase.tasks
    .filter((task) => !survivorOf(task, tasks))
    .map(({ name, status }) => `Dropped${status === 'done' ? ', though done' : ''}: ${name}`);
  const remarks = [...missing.map((what) => `Drafted without ${what}, which was not found.`), ...lost];
  const diff = [
    ...removed.filter((line) => !added.includes(line)).map((line) => `- ${line}`),
    ...added.filter((line) => line && !removed.includes(line)).map((line) => `+ ${line}`),
  ].join('\n');
  user.show({ kind: 'code', text: diff });
  if (
    !(await user.confirm({
      text: `Write ${count(tasks.length, 'task')} into ${phase.title}?`,
      detail: [...remarks, diff].join('\n'),
      yes: 'Write',
      recommended: true,
    }))
  ) {
    return { status: 'stopped', result: 'NO_OP', message: 'NO_OP: nothing was written.' };
  }
  await store.edit({
    path: phase.path,
    change(now) {
      if (now !== before) throw changed;
      return text;
    },
  });
  const tagged = (test: (task: NewTask) => unknown) => tasks.filter(test).length;
  const counts = `${tagged(({ domain }) => domain === 'design')} design, ${tagged(({ domain }) => domain === 'feature')} feature, ${tagged(({ research }) => research)} to research`;
  const items = [
    { text: `Lines ${first}–${last}`, place: { path: phase.path, line: first } },
    ...remarks.map((text) => ({ text })),
  ];
  return {
    status: 'done',
    result: 'DONE',
    message: `DONE: ${counts}.`,
    details: [{ kind: 'list', items }],
    next: [{ label: 'Run the Phase', workflow: 'run', args: [phase.key] }],
  };
}
