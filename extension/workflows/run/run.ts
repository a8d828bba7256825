import { oneLine } from '../../agents/text';
import { count } from '../../model/lists';
import type { TaskEntry } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { showForecast } from '../../runs/forecast';
import { testsBefore } from '../../runs/projectTests';
import type { Block } from '../../runs/user';
import { prepareCheckout } from '../shared/checkout';
import { confirmWork } from '../shared/confirmation';
import { openProject, subjectOf } from '../shared/preconditions';
import { ALL_KINDS, type Outcome, workflow } from '../shared/workflow';
import type { TaskResult } from './oneTask';
import { type PreparedTask, prepareTask, turnsOf } from './preparedTask';
import { runTasks } from './schedule';
import { targetTasks } from './targets';
import { mayBeTicked } from './tick';

export const run = workflow({
  name: 'run',
  title: 'Run Task',
  help: 'Run a task, or a group or phase of a task list, and tick what passes its check',
  operands: '[FILE:LINE|PHASE] [TASK|GROUP]',
  flags: { optional: { help: 'Run the optional tasks too' } },
  kinds: ALL_KINDS,
  access: 'changes',
  async run([target, part], { optional }, context) {
    const request = { target, part, withOptional: optional };
    const { journal } = context;
    context.store.requireOwnership();
    const found = await openProject(context);
    const checkout = await prepareCheckout(
      context,
      found,
      targetTasks(await asBefore(context, found), request)[0]?.phase,
    );
    const { project } = checkout;
    const asked = targetTasks(await asBefore(context, project), request);
    await journal.begin(asked[0] ? subjectOf(asked[0].phase) : 'tasks');

    const prepared = await Promise.all(asked.map((entry) => prepareTask(project, entry)));
    if (!(await agreed(context, prepared, checkout.notes)))
      return { status: 'stopped', message: 'Nothing was run.' };
    const branch = await checkout.enter();
    context.user.underWay?.();

    const [tests] = prepared.flatMap((one) => one.tests ?? []);
    if (tests) await testsBefore(context, project, asked[0]?.phase ?? null, tests);
    return outcomeOf(await runTasks(context, project, prepared, branch), asked.length);
  },
});

function outcomeOf(results: ReadonlyMap<PreparedTask, TaskResult>, asked: number): Outcome {
  const all = [...results].map(([{ entry }, outcome]) => ({ name: entry.task.name, ...outcome }));
  const details = all.flatMap(({ name, result }): Block[] => {
    if (result.status !== 'done')
      return result.output ? [{ kind: 'code', text: result.output.slice(-1500) }] : [];
    const files = result.changes.map(({ path }) => path).join(', ') || 'nothing changed';
    const said = `${asked > 1 ? `${name}: ` : ''}${result.answer.summary} (${files})`;
    return [said, ...(result.notes ?? [])].map((text) => ({ kind: 'text', text }));
  });
  const open = all.filter(({ ticked }) => !ticked);
  const [first] = open;
  if (!first)
    return {
      status: 'done',
      message: `Done: ${asked === 1 ? (all[0]?.name ?? '') : count(asked, 'task')}`,
      details,
    };

  const whyOpen = ({ result }: TaskResult) =>
    result.status === 'done' ? 'Its changes are kept, uncommitted.' : result.why;
  const message = open.map((one) => `"${one.name}" stays open. ${whyOpen(one)}`).join(' ');
  const { result } = first;
  return result.status === 'done'
    ? { status: 'stopped', message, details }
    : { status: result.status, reason: result.reason, message, details };
}

/** One task with no command to run needs no question. */
async function agreed(
  context: RunContext,
  tasks: readonly PreparedTask[],
  notes: string[],
): Promise<boolean> {
  const commands = tasks.flatMap((task) => task.commands);
  const turns = tasks.flatMap(turnsOf);
  if (commands.length === 0 && tasks.length === 1) {
    await showForecast(context, turns);
    return true;
  }
  return confirmWork(context, {
    text: `Run ${tasks.length === 1 ? `"${tasks[0]?.entry.task.name ?? ''}"` : count(tasks.length, 'task')}?`,
    yes: 'Run',
    lines: [...(tasks.length > 1 ? tasks.map(({ entry }) => oneLine(entry.task.name, 100)) : []), ...notes],
    commands,
    turns,
    files: tasks.flatMap(({ inPlan }) => inPlan?.step.files ?? []),
  });
}

/** A crash may fall between a tick and its commit. That task is still to be finished. */
async function asBefore({ journal }: RunContext, project: Project): Promise<Project> {
  const steps = await journal.cutOffSteps();
  const reopened = <T extends TaskEntry['task']>(entry: TaskEntry & { task: T }): T =>
    mayBeTicked(entry, steps) ? { ...entry.task, status: 'todo' } : entry.task;
  const phases = project.phases.map((phase) => ({
    ...phase,
    tasks: phase.tasks.map((task) => reopened({ phase, plan: null, task })),
    plans: phase.plans.map((plan) => ({
      ...plan,
      tasks: plan.tasks.map((task) => reopened({ phase, plan, task })),
    })),
  }));
  return { ...project, phases };
}
