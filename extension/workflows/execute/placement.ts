import { dirtyPaths, head, ignoredAmong, submodules } from '../../git/commits';
import { setting } from '../../model/config';
import { plannedFiles, withinRoot } from '../../model/conflicts';
import { isCheckpoint } from '../../model/lookup';
import type { Plan, Project } from '../../model/project';
import { isAmong } from '../../runs/inspection';
import type { Context } from '../workflow';

/** For each plan, why it must run in the user's own checkout; null where it gets a worktree. */
export async function placements(
  { journal }: Context,
  project: Project,
  plans: readonly Plan[],
): Promise<Map<Plan, string | null>> {
  const { root, config } = project;
  const forAll = async () => {
    if (!journal.home.repository) return 'there is no git repository';
    if (!setting(config, 'workflow.use_worktrees')) return 'worktrees are turned off';
    if (!(await head(root))) return 'there is no commit to fork from';
    return (await submodules(journal.home.repository.top)).length ? 'the repository has submodules' : null;
  };
  const general = await forAll();
  if (general) return new Map(plans.map((plan) => [plan, general]));

  const filesOf = (plan: Plan) => plannedFiles(plan).map((file) => withinRoot(file, root));
  const dirty = await dirtyPaths(root);
  const ignored = await ignoredAmong(
    root,
    plans.flatMap(filesOf).filter((file) => !/^(\/|\.\.|~|\w:)/.test(file)),
  );
  const reason = (plan: Plan) => {
    if (plan.tasks.some(isCheckpoint)) return 'it has a checkpoint';
    if (filesOf(plan).some((file) => ignored.includes(file))) return 'git ignores some of its files';
    return dirty.some((path) => isAmong(path, filesOf(plan))) ? 'its files have uncommitted changes' : null;
  };
  return new Map(plans.map((plan) => [plan, reason(plan)]));
}

export function concurrency({ config }: Project): number {
  const parallel =
    setting(config, 'parallelization.enabled') && setting(config, 'parallelization.plan_level');
  return parallel ? setting(config, 'parallelization.max_concurrent_agents') : 1;
}
