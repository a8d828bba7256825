import { setFrontKey } from '../../formats/text/edits';
import { type Commit, commitsWith, currentBranch, head } from '../../git/commits';
import { tryGit } from '../../git/git';
import { count } from '../../model/lists';
import type { Task } from '../../model/planning/documents';
import { livePhases } from '../../model/planning/lookup';
import type { Phase, Plan, Project } from '../../model/planning/project';
import { runCommits } from '../../runs/commit';
import type { RunContext } from '../../runs/context';
import { Isolation } from '../../runs/isolation/isolation';
import { mergeLane } from '../../runs/isolation/merge';
import { append, type RecordedRun, recordedRuns, runFolder } from '../../runs/journalFile';
import { amend, put, record } from '../../runs/records';
import { undoQuickRecords } from '../quick/finishing';
import { requireCommittable } from '../shared/checkout';
import { openProject, refusal } from '../shared/preconditions';
import { ALL_KINDS, workflow } from '../shared/workflow';
import { rearrangingRun, undoRearrangement } from './rearrangements';

interface Target {
  name: string;
  /** Oldest first. */
  commits: Commit[];
  plans: { phase: Phase; plan: Plan }[];
  /** The runs that did the work. */
  runs: RecordedRun[];
  whole: boolean;
}

export const undo = workflow({
  name: 'undo',
  title: 'Undo Plan or Run',
  help: 'Revert a plan or a run with new commits, and restore its status',
  operands: '[PLAN|RUN]',
  flags: {},
  kinds: ALL_KINDS,
  access: 'edits',
  async run([wanted], _flags, context) {
    const { journal, user, store } = context;
    const project = await openProject(context);
    await requireCommittable(context);
    const rearranging = await rearrangingRun(context, wanted);
    if (rearranging) return undoRearrangement(context, rearranging);
    if (!journal.storage.repository) throw refusal('Undoing needs git, and this folder is not a repository.');
    const target = await findTarget(context, project, wanted);
    refuseIfBuiltOn(target, project);
    const reverted = (await commitsWith(store.root, 'This reverts commit'))
      .map(({ message }) => message)
      .join();
    const commits = target.commits.filter(({ hash }) => !reverted.includes(hash)).toReversed();
    const detail = commits.map(({ subject }) => subject).join('\n');
    if (!(await user.confirm({ text: `Undo ${target.name}?`, detail, yes: 'Undo', recommended: true })))
      return { status: 'stopped', message: 'Nothing was undone.' };

    await journal.begin(target.runs[0]?.run.subject ?? target.name);
    const trouble = commits.length ? await revert(context, commits) : null;
    if (trouble) return { status: 'failed', message: trouble };
    await restoreStatus(context, target);
    return { status: 'done', message: `Undid ${target.name}: ${count(commits.length, 'commit')} reverted.` };
  },
});

async function findTarget(
  { journal, store }: RunContext,
  project: Project,
  wanted: string | undefined,
): Promise<Target> {
  const recorded = (await recordedRuns(journal.storage)).filter(
    ({ run }) => run.workflow !== 'undo' && run.state !== 'undone',
  );
  const all = livePhases(project).flatMap((phase) => phase.plans.map((plan) => ({ phase, plan })));
  // A plan's status is restored from the disk. Reverting its records would fight with those of later plans.
  const isWork = ({ message }: Commit) => !/\/docs;/.test(message);

  const named = all.find(({ plan }) => plan.id === wanted);
  if (named) {
    const { id, summary } = named.plan;
    const runs = recorded.filter(
      ({ run }) =>
        run.workflow === 'execute' && run.lanes.some(({ name, state }) => name === id && state !== 'undone'),
    );
    const ours = (
      await Promise.all(runs.toReversed().map(({ run }) => runCommits(store.root, run.id, `${id}/`)))
    )
      .flat()
      .filter(isWork);
    // For a plan that another tool ran, its summary says which of the commits in its scope are its own.
    const listed = summary ? ((await store.text(summary.path)) ?? '') : '';
    const commits = ours.length
      ? ours
      : (await commitsWith(store.root, `(${id}):`)).filter(({ hash }) => listed.includes(hash.slice(0, 7)));
    if (commits.length === 0)
      throw refusal(`No commits of plan ${id} were found, so there is nothing to revert.`);
    return { name: `plan ${id}`, commits, plans: [named], runs, whole: false };
  }

  for (const one of recorded.filter(({ run }) => wanted === undefined || run.id === wanted)) {
    const { id, workflow, subject, lanes } = one.run;
    const made = await runCommits(store.root, id);
    const commits = workflow === 'execute' || workflow === 'quick' ? made.filter(isWork) : made;
    const plans = all.filter(
      ({ plan }) =>
        workflow === 'execute' && lanes.some(({ name, state }) => name === plan.id && state === 'done'),
    );
    if (commits.length)
      return { name: `the ${workflow} run on ${subject}`, commits, plans, runs: [one], whole: true };
  }
  throw refusal(
    wanted === undefined
      ? 'No run has made commits here.'
      : `"${wanted}" is no plan, and no run that made commits.`,
  );
}

function refuseIfBuiltOn({ plans }: Target, project: Project): void {
  const ids = plans.map(({ plan }) => plan.id);
  const later = livePhases(project)
    .flatMap((phase) => phase.plans)
    .filter(
      ({ id, status, dependsOn }) =>
        status === 'executed' && !ids.includes(id) && dependsOn.some((other) => ids.includes(other)),
    );
  if (later.length) throw refusal(`${later.map(({ id }) => id).join(', ')} built on it. Undo that first.`);
}

/** In a worktree, so that a conflict leaves the user's checkout as it was. */
async function revert(context: RunContext, commits: Commit[]): Promise<string | null> {
  const isolation = new Isolation(context, 'Undo');
  const branch = await currentBranch(context.store.root);
  const { path } = isolation.worktree;
  await isolation.open();
  const start = (await head(path)) ?? 'HEAD';
  const { code } = await tryGit(path, [
    '-c',
    'revert.reference=false',
    'revert',
    '--no-edit',
    ...commits.map(({ hash }) => hash),
  ]);
  if (code !== 0) {
    await tryGit(path, ['revert', '--abort']);
    await tryGit(path, ['reset', '--quiet', '--hard', start]);
  }
  const trouble =
    code === 0
      ? ((await mergeLane(isolation, { branch }))?.why ?? null)
      : 'Later commits changed the same lines, so nothing was undone. Revert by hand with "git revert".';
  await isolation.close();
  return trouble;
}

async function restoreStatus(context: RunContext, { plans, runs, whole }: Target): Promise<void> {
  const { store, journal } = context;
  for (const { phase, plan } of plans.toReversed()) {
    const edits = [
      ...(plan.summary ? [put(plan.summary.path, null)] : []),
      ...(phase.verification
        ? [amend(phase.verification.path, (text) => setFrontKey(text, 'status', 'stale'))]
        : []),
    ];
    await record(context, {
      key: plan.id,
      edits,
      subject: `docs(${plan.id}): undo plan`,
      tracking: { phase: phase.key, event: { kind: 'undone', plan: plan.id }, text: `Undid plan ${plan.id}` },
    });
  }
  for (const { run, steps } of runs) {
    if (run.workflow === 'quick') await undoQuickRecords(context, steps);
    const ticks = [...steps].filter(([key]) => key.endsWith('/tick')).map(([, task]) => task as Task);
    for (const task of ticks) await store.edit(store.taskEdit(task, 'todo'));
    const note = (event: Parameters<typeof append>[1]) =>
      append(runFolder(journal.storage, run.id), event, run.updatedAt);
    for (const { plan } of plans) note({ type: 'lane', lane: plan.id, state: 'undone' });
    if (whole) note({ type: 'end', state: 'undone', message: 'It was undone.' });
  }
}
