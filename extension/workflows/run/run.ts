import { checkCommand, checkText } from '../../formats/checkCommand';
import { slug } from '../../model/ids';
import { count, unique } from '../../model/lists';
import type { TaskEntry } from '../../model/lookup';
import type { Project } from '../../model/project';
import { commitsDocs } from '../../project/settings';
import type { ChangeResult, Report, Work } from '../../runs/guardedChange';
import type { Block } from '../../runs/user';
import { commandOf, runPlanTask, subjectOf as planSubject } from '../execute/planTask';
import { openProject, subjectOf } from '../gates';
import { ALL_KINDS, type Context, workflow } from '../workflow';
import { runListTask } from './listTask';
import { targetTasks } from './targets';

export const run = workflow({
  name: 'run',
  title: 'Run Task',
  help: "Run a task, or a task list's phase, and tick what passes its check",
  operands: '[FILE:LINE|PHASE]',
  flags: {},
  kinds: ALL_KINDS,
  reach: 'changes',
  async run([target], _flags, context) {
    const { journal, user } = context;
    context.store.requireOwnership();
    const project = await openProject(context);
    const asked = targetTasks(await asBefore(context, project), target);
    await journal.begin(asked[0] ? subjectOf(asked[0].phase) : 'tasks');

    const checks = await Promise.all(
      asked.map((entry) =>
        entry.plan
          ? commandOf(project, entry.plan, entry.task)
          : Promise.resolve(checkCommand(checkText(entry))),
      ),
    );
    const commands = unique(checks.filter((command) => command !== null));
    const text = `Run ${asked.length === 1 ? `"${asked[0]?.task.name ?? ''}"` : count(asked.length, 'task')}?`;
    const detail = commands.length ? `These checks will run:\n${commands.join('\n')}` : undefined;
    if (
      (detail ?? asked.length > 1) &&
      !(await user.confirm({ text, detail, yes: 'Run', recommended: true }))
    ) {
      return { status: 'stopped', message: 'Nothing was run.' };
    }

    const details: Block[] = [];
    for (const entry of asked) {
      const { name } = entry.task;
      journal.lane(name, 'running');
      const { result, ticked } = await runTask(context, project, entry);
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
      details.push({
        kind: 'text',
        text: `${asked.length > 1 ? `${name}: ` : ''}${result.answer.summary} (${result.changes.map(({ path }) => path).join(', ')})`,
      });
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

const keyOf = ({ phase, task }: TaskEntry) => `${phase.id}/${task.line}-${slug(task.name, 30)}`;

/** A crash may fall between a tick and its commit. That task is still to be finished. */
async function asBefore({ journal }: Context, project: Project): Promise<Project> {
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

/** The tick comes only after the change is accepted, and is committed with it. */
async function runTask(
  context: Context,
  project: Project,
  entry: TaskEntry,
): Promise<{ result: ChangeResult<Report>; ticked: boolean }> {
  const { store, user, journal } = context;
  const { phase, plan, task } = entry;
  const key = keyOf(entry);
  const isDone = ({ check, changes }: Work<Report>) =>
    journal.step(`${key}/confirmed`, async () => {
      const detail = `Changed: ${changes.map(({ path }) => path).join(', ')}`;
      return (
        check !== null ||
        user.confirm({
          text: `No check proves "${task.name}". Is it done?`,
          detail,
          yes: 'Mark Done',
          recommended: false,
        })
      );
    });
  const finish = async (work: Work<Report>) => {
    if (!(await isDone(work))) return null;
    await store.edit(store.taskEdit(task, 'done'));
    // The user's other edits to the file are not ours to commit.
    const withTick =
      !work.dirty.includes(task.path) && (!plan || (await commitsDocs(project, project.config)));
    if (!withTick)
      await journal.step(`${key}/tick`, () => ({ path: task.path, line: task.line, name: task.name }));
    const subject = plan
      ? planSubject('feat', plan, task)
      : `feat(${/^\d/.test(phase.id) ? `phase-${phase.id}` : 'tasks'}): ${task.name}`;
    return {
      subject,
      alsoCommit: withTick ? [task.path] : [],
      undo: () => store.edit(store.taskEdit(task, 'todo')),
    };
  };
  const result = plan
    ? await runPlanTask(context, { project, phase, plan, worktree: null }, task, {
        key,
        finish,
        lane: task.name,
      })
    : await runListTask(context, project, { phase, task }, { key, finish, lane: task.name });
  return { result, ticked: result.status === 'done' && (await isDone(result)) };
}
