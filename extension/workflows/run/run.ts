import { count } from '../../model/lists';
import type { TaskEntry } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { showForecast } from '../../runs/forecast';
import type { Block } from '../../runs/user';
import { prepareCheckout } from '../shared/checkout';
import { confirmWork } from '../shared/confirmation';
import { openProject, subjectOf } from '../shared/preconditions';
import { ALL_KINDS, workflow } from '../shared/workflow';
import { keyOf, prepareTask, type PreparedTask, runTask, turnsOf } from './oneTask';
import { targetTasks } from './targets';

export const run = workflow({
  name: 'run',
  title: 'Run Task',
  help: "Run a task, or a task list's phase, and tick what passes its check",
  operands: '[FILE:LINE|PHASE]',
  flags: {},
  kinds: ALL_KINDS,
  access: 'changes',
  async run([target], _flags, context) {
    const { journal } = context;
    context.store.requireOwnership();
    const found = await openProject(context);
    const checkout = await prepareCheckout(
      context,
      found,
      targetTasks(await asBefore(context, found), target)[0]?.phase,
    );
    const { project } = checkout;
    const asked = targetTasks(await asBefore(context, project), target);
    await journal.begin(asked[0] ? subjectOf(asked[0].phase) : 'tasks');

    const prepared = await Promise.all(asked.map((entry) => prepareTask(project, entry)));
    if (!(await agreed(context, prepared, checkout.notes)))
      return { status: 'stopped', message: 'Nothing was run.' };
    await checkout.enter();
    context.user.underWay?.();

    const details: Block[] = [];
    for (const one of prepared) {
      const { name } = one.entry.task;
      journal.lane(name, 'running');
      const { result, ticked } = await runTask(context, project, one);
      journal.lane(
        name,
        result.status === 'done' && !ticked ? 'stopped' : result.status,
        result.status === 'done' ? '' : result.why,
      );
      if (result.status !== 'done') {
        const output: Block[] = result.output ? [{ kind: 'code', text: result.output.slice(-1500) }] : [];
        return {
          status: result.status,
          reason: result.reason,
          message: `"${name}" stays open. ${result.why}`,
          details: [...details, ...output],
        };
      }
      details.push(
        {
          kind: 'text',
          text: `${asked.length > 1 ? `${name}: ` : ''}${result.answer.summary} (${result.changes.map(({ path }) => path).join(', ') || 'nothing changed'})`,
        },
        ...(result.notes ?? []).map((text) => ({ kind: 'text' as const, text })),
      );
      if (!ticked)
        return {
          status: 'stopped',
          message: `"${name}" stays open. Its changes are kept, uncommitted.`,
          details,
        };
    }
    return {
      status: 'done',
      message: `Done: ${asked.length === 1 ? (asked[0]?.task.name ?? '') : count(asked.length, 'task')}`,
      details,
    };
  },
});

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
    lines: notes,
    commands,
    turns,
    files: tasks.flatMap(({ inPlan }) => inPlan?.step.files ?? []),
  });
}

/** A crash may fall between a tick and its commit. That task is still to be finished. */
async function asBefore({ journal }: RunContext, project: Project): Promise<Project> {
  const steps = await journal.cutOffSteps();
  const reopened = <T extends TaskEntry['task']>(entry: TaskEntry & { task: T }): T =>
    steps.has(`${keyOf(entry)}/work`) ? { ...entry.task, status: 'todo' } : entry.task;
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
