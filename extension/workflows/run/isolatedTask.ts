/** A task that runs beside others, in a worktree. It is ticked once its check holds in the user's checkout. */
import { currentBranch } from '../../git/commits';
import { isManifest } from '../../model/files/pathKinds';
import { commitScopeOf } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import { type Accepted, AgentReport, type Rejection } from '../../runs/change/request';
import { runCheck } from '../../runs/checks';
import type { RunContext } from '../../runs/context';
import { isInUsersHands } from '../../runs/held/waiting';
import { installCommands } from '../../runs/install';
import { enterLane } from '../../runs/isolation/enter';
import { Isolation } from '../../runs/isolation/isolation';
import { mergeLane } from '../../runs/isolation/merge';
import { WorkingCopy } from '../../runs/workingCopy';
import type { PhaseRun } from '../execute/planRun';
import { areTestsPassing } from './borrowedCheck';
import { runTask, type TaskResult, TaskRun } from './oneTask';
import type { PreparedTask } from './preparedTask';
import { commitTick, keyOf } from './tick';

export async function runIsolatedTask(
  context: RunContext,
  project: Project,
  prepared: PreparedTask,
  shared: PhaseRun,
): Promise<TaskResult> {
  const { journal } = context;
  const { entry } = prepared;
  const [key, lane] = [keyOf(entry), entry.task.name];
  const landed = journal.result<Accepted<AgentReport>>(`${key}/landed`);
  if (landed) return { result: landed, ticked: true };
  if (journal.has(`${key}/again`)) return runTask(context, project, prepared, `${key}/again`);

  const isolation = new Isolation(context, lane, key);
  const mendSubject = `fix(${commitScopeOf(entry.phase)}): keep the changes made by hand`;
  try {
    const workingCopy = await enterLane(isolation, {
      ...shared,
      project,
      wantsWorktree: !isInUsersHands(context, lane),
      mendSubject,
    });
    if ('why' in workingCopy) return { result: workingCopy, ticked: false };
    const task = new TaskRun(context, project, prepared, key);
    const result = await task.build(workingCopy);
    if (result.status !== 'done') return { result, ticked: false };

    const recheck = (folder: WorkingCopy) => checkAgain(context, project, prepared, result, folder);
    const edited = result.changes.map(({ path }) => path);
    return await journal.exclusively(async () => {
      const unmerged = await mergeLane(isolation, {
        branch: shared.branch,
        edited,
        checkAgain: () => recheck(workingCopy),
      });
      if (unmerged && (await currentBranch(project.root)) === shared.branch)
        return startAgain(context, project, prepared, isolation, unmerged);
      const rejection =
        unmerged ??
        (await install(context, project, lane, edited)) ??
        (await recheck(new WorkingCopy(context, null)));
      if (rejection) return { result: rejection, ticked: false };
      await commitTick(context, entry);
      await task.noteProof(result);
      return { result: await journal.step(`${key}/landed`, () => result), ticked: true };
    }, context.signal);
  } finally {
    if (!(await isolation.close(shared.spares)))
      journal.log(lane, 'note', `Its work is kept on the branch ${isolation.worktree.branch}.`);
  }
}

async function checkAgain(
  context: RunContext,
  project: Project,
  { entry, tests }: PreparedTask,
  { check }: Accepted<AgentReport>,
  folder: WorkingCopy,
): Promise<Rejection | null> {
  // A neighbour may have brought tests that wait for their code.
  if (check === null || (check === tests && !areTestsPassing(context))) return null;
  const { passed, output } = await runCheck(context, project, entry.task.name, folder, check);
  return passed
    ? null
    : { status: 'failed', why: `With the newer commits, its check fails: ${check}`, output };
}

/** Packages that the task added were installed only in its worktree. */
async function install(
  context: RunContext,
  project: Project,
  lane: string,
  edited: readonly string[],
): Promise<Rejection | null> {
  const checkout = new WorkingCopy(context, null);
  for (const command of installCommands(checkout, edited.filter(isManifest)).filter((one) =>
    context.approvedCommands.has(one),
  )) {
    const { passed, output } = await runCheck(context, project, lane, checkout, command);
    if (!passed)
      return {
        status: 'failed',
        why: `Its commit is on your branch, and the install failed: ${command}`,
        output,
      };
  }
  return null;
}

/** These lists do not say which files a task writes, so neighbours can collide. The later one is built again, on top. */
async function startAgain(
  context: RunContext,
  project: Project,
  prepared: PreparedTask,
  { worktree, lane, leftovers }: Isolation,
  { why }: Rejection,
): Promise<TaskResult> {
  const key = `${keyOf(prepared.entry)}/again`;
  context.journal.log(
    lane,
    'note',
    'It does not go with the newer commits, so it is built again in your checkout.',
    why,
  );
  await context.journal.step(key, () => true);
  const again = await runTask(context, project, prepared, key);
  if (again.ticked) {
    await worktree.remove(leftovers);
    await worktree.deleteBranch();
  }
  return again;
}
