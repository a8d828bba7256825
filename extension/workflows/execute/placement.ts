/** Where each plan runs. Only the user's checkout is sure to have the project's real environment. */
import { ignoredAmong } from '../../git/commits';
import { setting } from '../../model/config/config';
import { isManifest } from '../../model/files/pathKinds';
import { oneOf } from '../../model/patterns';
import { isCheckpoint } from '../../model/planning/lookup';
import type { Phase, Plan, Project } from '../../model/planning/project';
import { sharedFiles } from '../../model/progress/conflicts';
import { predecessors } from '../../model/progress/readiness';
import { isAmong } from '../../runs/change/scope';
import { statusIn, uncommittedPaths } from '../../runs/change/unwatched';
import type { RunContext } from '../../runs/context';
import { isInUsersHands } from '../../runs/held/waiting';
import { Isolation, whyNoWorktree } from '../../runs/isolation/isolation';
import { WorkingCopy } from '../../runs/workingCopy';
import type { PlanSteps } from './steps';

export const ISOLATIONS = ['auto', 'worktree', 'in-place'] as const;

interface Placement {
  inWorktree: boolean;
  why: string;
}

export type Placements = Map<PlanSteps, Placement>;

export const TAKEN_OVER: Placement = { inWorktree: false, why: 'you have taken it over' };

const PACKAGE_MANAGER = oneOf`npm, pnpm, yarn, bun, uv, poetry, pip3?, cargo, go, composer, bundle`;
const INSTALLING = oneOf`install, i, add, get, require, remove, uninstall`;
// npm install zod, pnpm add -D vitest, uv add httpx, go get example.org/pkg
const ADDS_PACKAGES = new RegExp(String.raw`\b${PACKAGE_MANAGER} ${INSTALLING}\b`);

export async function placements(
  context: RunContext,
  project: Project,
  all: readonly PlanSteps[],
  asked?: (typeof ISOLATIONS)[number],
): Promise<Placements> {
  const isolation = asked ?? (setting(project.config, 'workflow.use_worktrees') ? 'auto' : 'in-place');
  const places = new Map<PlanSteps, Placement>();
  const undecided = () => all.filter((planned) => !places.has(planned));
  const inPlace = (reasonFor: (planned: PlanSteps) => string | null) => {
    const reasons = undecided().map((planned) => [planned, reasonFor(planned)] as const);
    for (const [planned, why] of reasons) if (why) places.set(planned, { inWorktree: false, why });
  };

  inPlace(() => (context.journal.storage.repository ? null : 'there is no git repository'));
  inPlace(() => (isolation === 'in-place' ? 'worktrees are turned off' : null));
  inPlace(({ plan }) => (isInUsersHands(context, plan.id) ? TAKEN_OVER.why : null));
  inPlace(needsCheckout);
  const kept = new Set<PlanSteps>();
  for (const planned of undecided())
    if (await new Isolation(context, planned.plan.id).holdsWork()) kept.add(planned);
  const isAlone = (planned: PlanSteps) =>
    isolation === 'auto' &&
    !kept.has(planned) &&
    !undecided().some((other) => canRunTogether(planned, other));
  const whenAlone = (planned: PlanSteps) => (isAlone(planned) ? 'no other plan can run beside it' : null);

  inPlace(whenAlone);
  // The rest takes a look at the whole tree, which a plan that is alone is spared.
  if (undecided().length) inPlace(await stateOfCheckout(context, project, undecided()));
  inPlace(whenAlone);
  for (const planned of undecided()) {
    const beside = isolation === 'auto' ? 'other plans can run beside it' : 'you asked for one';
    places.set(planned, { inWorktree: true, why: kept.has(planned) ? 'its earlier work is there' : beside });
  }
  return new Map(all.map((planned) => [planned, places.get(planned) ?? { inWorktree: false, why: '' }]));
}

function needsCheckout({ plan, files, steps }: PlanSteps): string | null {
  if (plan.tasks.some(isCheckpoint)) return 'it has a checkpoint';
  const manifest = files.find(isManifest);
  if (manifest) return `it changes ${manifest}`;
  const installs = steps.some(({ actions }) => actions.some((command) => ADDS_PACKAGES.test(command)));
  return installs ? 'it installs packages' : null;
}

async function stateOfCheckout(context: RunContext, project: Project, all: readonly PlanSteps[]) {
  const unfaithful = await whyNoWorktree(context, project);
  if (unfaithful) return () => unfaithful;
  const workingCopy = new WorkingCopy(context, null);
  const dirty = uncommittedPaths(await statusIn(workingCopy), workingCopy);
  const inRepository = (path: string) =>
    !/^(\/|\.\.|~|\w:)/.test(workingCopy.toTop(path)) && !/^(\/|~|\w:)/.test(path);
  const ignored = await ignoredAmong(project.root, all.flatMap(({ files }) => files).filter(inRepository));
  return ({ files }: PlanSteps) => {
    if (files.some((file) => ignored.includes(file))) return 'git ignores some of its files';
    if (files.some((file) => file.startsWith('.planning/'))) return 'it writes planning files';
    return dirty.some((path) => isAmong(path, files)) ? 'its files have uncommitted changes' : null;
  };
}

function canRunTogether(a: PlanSteps, b: PlanSteps): boolean {
  const { project, phase } = a;
  if (a === b || concurrency(project) === 1 || sharedFiles([a.plan, b.plan], project.root).length)
    return false;
  return !waitsFor(a.plan, b.plan, phase) && !waitsFor(b.plan, a.plan, phase);
}

function waitsFor(plan: Plan, other: Plan, phase: Phase): boolean {
  const awaited = new Set(predecessors(plan, phase));
  for (const one of awaited) for (const earlier of predecessors(one, phase)) awaited.add(earlier);
  return awaited.has(other);
}

export function concurrency({ config }: Project): number {
  const parallel =
    setting(config, 'parallelization.enabled') && setting(config, 'parallelization.plan_level');
  return parallel ? setting(config, 'parallelization.max_concurrent_agents') : 1;
}
