/** Runs the tasks that were asked for: one after the other, or side by side where their list allows it. */
import { isManifest } from '../../model/files/pathKinds';
import type { TaskEntry } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import { idOf, waveNumbers } from '../../model/progress/waves';
import { statusIn, uncommittedPaths } from '../../runs/change/unwatched';
import type { RunContext } from '../../runs/context';
import { runGraph } from '../../runs/graph';
import { whyNoWorktree } from '../../runs/isolation/isolation';
import { removeSpares } from '../../runs/isolation/spareWorktrees';
import { WorkingCopy } from '../../runs/workingCopy';
import { concurrency } from '../execute/placement';
import type { PhaseRun } from '../execute/planRun';
import { runIsolatedTask } from './isolatedTask';
import { runTask, type TaskResult } from './oneTask';
import type { PreparedTask } from './preparedTask';
import { commitTick } from './tick';

/** A task that is missing never started, since one that it waits for stayed open. */
export async function runTasks(
  context: RunContext,
  project: Project,
  all: readonly PreparedTask[],
  branch: string | null,
): Promise<Map<PreparedTask, TaskResult>> {
  const results = new Map<PreparedTask, TaskResult>();
  const awaited = new Map(
    all.map((one, index) => [one, all.slice(0, index).filter((earlier) => !mayRunBeside(one, earlier))]),
  );
  const isolated = await tasksForWorktrees(context, project, all);
  const shared: PhaseRun = { branch, spares: [] };
  const graph = {
    items: all,
    limit: concurrency(project),
    after: (one: PreparedTask) => awaited.get(one) ?? [],
    clash: (a: PreparedTask, b: PreparedTask) => !isolated.has(a) || !isolated.has(b),
  };
  const runOne = (one: PreparedTask) => {
    if (listTaskOf(one)?.isGroup) return tickGroup(context, one.entry);
    return isolated.has(one)
      ? runIsolatedTask(context, project, one, shared)
      : runTask(context, project, one);
  };
  try {
    await runGraph(graph, async (one) => {
      const { name } = one.entry.task;
      context.journal.lane(name, 'running');
      const outcome = await runOne(one);
      const { result, ticked } = outcome;
      results.set(one, outcome);
      if (result.status === 'done') context.journal.lane(name, ticked ? 'done' : 'stopped', '');
      else context.journal.lane(name, result.status, result.why);
      return ticked;
    });
  } finally {
    if (isolated.size > 0) await removeSpares(context);
  }
  return results;
}

const listTaskOf = ({ entry }: PreparedTask) => (entry.plan ? null : entry.task);

function mayRunBeside(one: PreparedTask, other: PreparedTask): boolean {
  const [a, b] = [listTaskOf(one), listTaskOf(other)];
  if (!a?.isParallel || !b?.isParallel || a.wave !== b.wave) return false;
  const isLinked = a.dependsOn.includes(idOf(b)) || b.dependsOn.includes(idOf(a));
  return !isLinked && !a.files?.some((file) => b.files?.includes(file));
}

/** A task that installs packages, or whose files hold the user's uncommitted work, needs the checkout. */
async function tasksForWorktrees(
  context: RunContext,
  project: Project,
  all: readonly PreparedTask[],
): Promise<Set<PreparedTask>> {
  const phase = all[0]?.entry.phase;
  const waves = phase ? waveNumbers(phase) : new Map<string, number>();
  const waveOf = (one: PreparedTask) => waves.get(listTaskOf(one)?.id ?? '');
  const withCompany = (tasks: readonly PreparedTask[]) =>
    tasks.filter((one) =>
      tasks.some((other) => other !== one && waveOf(one) === waveOf(other) && mayRunBeside(one, other)),
    );
  // What an earlier try left in a worktree has to be merged.
  const begun = all.filter(({ entry }) => context.journal.has(`${entry.task.name}/fork`));
  const parallel = withCompany(all.filter((one) => !listTaskOf(one)?.isGroup));
  if (parallel.length === 0 || (await whyNoWorktree(context, project))) return new Set(begun);

  const checkout = new WorkingCopy(context, null);
  const dirty = uncommittedPaths(await statusIn(checkout), checkout);
  const needsCheckout = (one: PreparedTask) =>
    listTaskOf(one)?.files?.some((file) => isManifest(file) || dirty.includes(file));
  return new Set([...begun, ...withCompany(parallel.filter((one) => !needsCheckout(one)))]);
}

async function tickGroup(context: RunContext, entry: TaskEntry): Promise<TaskResult> {
  await commitTick(context, entry);
  const answer = { status: 'done', summary: 'Its subtasks are done.' } as const;
  return {
    ticked: true,
    result: { status: 'done', answer, commit: null, changes: [], strays: [], check: null, dirty: [] },
  };
}
