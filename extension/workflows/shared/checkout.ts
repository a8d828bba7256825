/** Getting the user's checkout ready for commits, before any model is called. */
import { FrontMatter } from '../../formats/text/frontMatter';
import { currentBranch, head, isAncestor } from '../../git/commits';
import { FOR_HOOKS, tryGit } from '../../git/git';
import { commitObstacle } from '../../git/obstacles';
import { setting } from '../../model/config/config';
import { padded, slug } from '../../model/planning/ids';
import { livePhases } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { openProject, refusal } from './preconditions';

export interface Checkout {
  /** As it is on the branch that the work goes to. */
  project: Project;
  /** For the confirmation, where the branch is yet to be entered. */
  notes: string[];
  /** Call once the user has agreed. Resolves to the branch that the work goes to. */
  enter(): Promise<string | null>;
}

export async function requireCommittable({ journal }: RunContext): Promise<void> {
  const obstacle = journal.storage.repository ? await commitObstacle(journal.storage.repository) : null;
  if (obstacle) throw refusal(obstacle);
}

/** Refuses where no commit could be made, and finds the branch that `git.branching_strategy` asks for. */
export async function prepareCheckout(
  context: RunContext,
  project: Project,
  phase?: Phase,
): Promise<Checkout> {
  const { root } = project;
  await requireCommittable(context);
  const present = context.journal.storage.repository ? await currentBranch(root) : null;
  const wanted = present ? await branchFor(context, project, phase ?? latestExecuted(project)) : undefined;
  if (!wanted || wanted === present) return { project, notes: [], enter: () => Promise.resolve(present) };

  const hasOwnCommits =
    (await head(root, `refs/heads/${wanted}`)) && !(await isAncestor(root, `refs/heads/${wanted}`));
  if (!hasOwnCommits) {
    const enter = () => switchTo(root, wanted, '-C');
    return { project, notes: [`The commits go to the branch ${wanted}.`], enter };
  }
  // That branch has its own planning files, so nothing can be decided before we are on it.
  const text = `Switch to ${wanted}, where this work belongs?`;
  if (!(await context.user.confirm({ text, yes: 'Switch', recommended: true })))
    throw refusal(`git.branching_strategy puts this work on ${wanted}. Switch to it, or change the setting.`);
  await switchTo(root, wanted, '--no-guess');
  return { project: await openProject(context), notes: [], enter: () => Promise.resolve(wanted) };
}

/** Switches to a branch. A new one forks from `base`, where that exists here. */
export async function enterBranch({ root }: Project, branch: string, base: string): Promise<void> {
  if (!(await isBranchName(root, branch))) throw refusal(`"${branch}" is no name for a branch.`);
  if (await head(root, `refs/heads/${branch}`)) await switchTo(root, branch, '--no-guess');
  else await switchTo(root, branch, '-C', (await head(root, `refs/heads/${base}`)) ?? undefined);
}

async function isBranchName(root: string, name: string): Promise<boolean> {
  return !name.startsWith('-') && (await tryGit(root, ['check-ref-format', `refs/heads/${name}`])).code === 0;
}

async function switchTo(
  root: string,
  branch: string,
  how: '-C' | '--no-guess',
  from?: string,
): Promise<string> {
  const { code, stderr } = await tryGit(root, ['switch', '--quiet', how, branch, ...(from ? [from] : [])], {
    env: FOR_HOOKS,
  });
  if (code !== 0 && (await currentBranch(root)) !== branch)
    throw refusal(`Git could not switch to ${branch}: ${stderr.trim()}`);
  return branch;
}

function latestExecuted(project: Project): Phase | undefined {
  return livePhases(project).findLast(({ plans }) => plans.some(({ status }) => status === 'executed'));
}

async function branchFor(
  { store }: RunContext,
  { config, state, path }: Project,
  phase?: Phase,
): Promise<string | null> {
  const strategy = setting(config, 'git.branching_strategy');
  if (strategy === 'none' || (strategy === 'phase' && !phase)) return null;
  const stateText = (state && (await store.text(state.path))) ?? '';
  const front = new FrontMatter(stateText);
  const milestoneName = slug(front.text('milestone_name') ?? '') || 'milestone';
  const values: Record<string, string | undefined> = {
    phase: phase ? padded(phase.id) : undefined,
    milestone: (front.text('milestone') ?? 'v1.0').replace(/[^\w.-]+/g, '-'),
    slug: strategy === 'phase' ? slug(phase?.name ?? '') || 'phase' : milestoneName,
  };
  const key = `git.${strategy}_branch_template` as const;
  const branch = setting(config, key).replace(/\{(\w+)\}/g, (token, name: string) => values[name] ?? token);
  if (!(await isBranchName(store.root, branch)))
    throw refusal(`${path}/config.json: "${key}" gives "${branch}", which is no name for a branch.`);
  return branch;
}
