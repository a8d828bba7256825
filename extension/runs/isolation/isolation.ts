import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { head, isAncestor } from '../../git/commits';
import { type StatusEntry, workTreeStatus } from '../../git/status';
import { Worktree } from '../../git/worktree';
import { setting } from '../../model/config/config';
import { GsdError } from '../../model/errors';
import { isCheckOutput } from '../../model/files/pathKinds';
import { slug } from '../../model/planning/ids';
import type { Project } from '../../model/planning/project';
import { listFolder } from '../../project/fileCache';
import { runCheck } from '../checks';
import { commitStep } from '../commit';
import type { RunContext } from '../context';
import { BRANCH_PREFIX } from '../held/hold';
import type { RunStorage } from '../storage';
import { WorkingCopy } from '../workingCopy';
import { copyIgnored, surveyCheckout } from './ignoredFiles';

/** A lane's worktree. Its branch and folder follow from the run and the lane, so a later run finds them. */
export function worktreeOf(storage: RunStorage, runId: string, lane: string): Worktree {
  if (!storage.repository)
    throw new GsdError('sdk_fail_fast', 'This needs a git repository. Run "git init", and commit.');
  const name = `${runId}-${slug(lane, 30)}`;
  return new Worktree(storage.repository, join(storage.worktrees, name), BRANCH_PREFIX + name);
}

export function setupCommand({ config }: Project): string | null {
  const command = setting(config, 'workflow.worktree_setup_command');
  return typeof command === 'string' && command.trim() ? command : null;
}

/** Why no worktree of this project would be faithful, or null. */
export async function whyNoWorktree({ journal }: RunContext, project: Project): Promise<string | null> {
  const { repository } = journal.storage;
  if (!repository) return 'there is no git repository';
  if (!(await head(repository.top))) return 'there is no commit to fork from';
  const survey = await surveyCheckout(repository.top, setupCommand(project) !== null);
  return 'unfaithful' in survey ? survey.unfaithful : null;
}

interface Fork {
  base: string;
  /** When, in milliseconds. */
  at?: number;
}

/** A lane's own checkout, forked from the user's present commit. */
export class Isolation {
  readonly worktree: Worktree;

  constructor(
    readonly context: RunContext,
    readonly lane: string,
    /** What the keys of its changes begin with. */
    private readonly changeKey = lane,
  ) {
    this.worktree = worktreeOf(context.journal.storage, context.journal.run.id, lane);
  }

  get fork(): Fork {
    return this.context.journal.result<Fork>(`${this.lane}/fork`) ?? { base: 'HEAD' };
  }

  get leftovers(): string {
    return join(this.context.journal.folder, 'leftovers', slug(this.lane));
  }

  /** Whether an earlier try left work here that the user's branch lacks. */
  async holdsWork(): Promise<boolean> {
    const { worktree } = this;
    const tip = await worktree.tip();
    if (tip === null) return false;
    const hasCommits = !this.bases.includes(tip) && !(await worktree.isMerged());
    return hasCommits || (worktree.exists && (await worktree.uncommitted()).length > 0);
  }

  /** Checks out its branch, and nothing that git ignores. `spares` are worktrees that other lanes are done with. */
  open(spares: Worktree[] = []): Promise<void> {
    const { context, worktree, lane } = this;
    const { journal, store, signal } = context;
    return journal.exclusively(async () => {
      if ((await worktree.tip()) === null) journal.forget(`${lane}/fork`);
      const { base } = await journal.step<Fork>(`${lane}/fork`, async () => ({
        base: (await head(store.root)) ?? 'HEAD',
        at: Date.now(),
      }));
      await worktree.open(base, worktree.exists ? undefined : spares.pop());
    }, signal);
  }

  /** Makes it ready to run the project's checks, or says why it cannot be. The set-up command must be approved. */
  async furnish(project: Project): Promise<string | null> {
    const { context, worktree, lane } = this;
    const { top } = worktree.repository;
    const setup = setupCommand(project);
    // In turn, so that no install changes the checkout while it is being copied.
    const survey = await context.journal.exclusively(async () => {
      const found = await surveyCheckout(top, setup !== null);
      if ('files' in found) await copyIgnored(top, worktree.path, found.files, context.signal);
      return found;
    }, context.signal);
    if ('unfaithful' in survey) return survey.unfaithful;
    if (!setup) return null;

    const { passed } = await runCheck(context, project, lane, new WorkingCopy(context, worktree), setup);
    if (!passed) return `the set-up command failed: ${setup}`;
    const missing = survey.pythonEnvironments.find((path) => !existsSync(join(worktree.path, path)));
    return missing ? `the set-up command did not rebuild ${missing}` : null;
  }

  /** After a crash in the middle of a change, what lies there is the agent's, and that change deals with it. */
  get wasInterrupted(): boolean {
    const backups = listFolder(join(this.context.journal.folder, 'backups')).folders;
    return backups.some((name) => `${name}-`.startsWith(`${slug(this.changeKey, 100)}-`));
  }

  /** What the user has changed in a kept worktree, from its top. */
  async mendedFiles(): Promise<string[]> {
    const { entries } = await workTreeStatus(this.worktree.path);
    const isMend = ({ path, state }: StatusEntry) =>
      state === 'changed' || (state === 'untracked' && !isCheckOutput(path));
    return entries.filter(isMend).map(({ path }) => path);
  }

  /** So that no check relies on what would then be lost. It needs the worktree furnished, for the hooks. */
  async commitMends(paths: readonly string[], subject: string): Promise<void> {
    const workingCopy = new WorkingCopy(this.context, this.worktree);
    await commitStep(
      this.context,
      workingCopy,
      `${this.lane}/by-hand`,
      paths.map((path) => workingCopy.fromTop(path)),
      subject,
    );
  }

  /** Puts its own commits on top of the user's branch. Says whether that moved it, or what stood in the way. */
  async catchUp(): Promise<{ moved: boolean } | { trouble: string }> {
    const { context, worktree, lane } = this;
    const { journal } = context;
    const [onto, before] = [(await head(worktree.repository.top)) ?? 'HEAD', await worktree.tip()];
    if (onto === this.fork.base && (await isAncestor(worktree.path, onto)) && this.bases.length === 1)
      return { moved: false };
    // Whatever it has once stood on is not its own, even after the user has dropped that from their branch.
    await journal.step(`${lane}/fork/${onto}`, () => true);
    await worktree.tidy(this.leftovers);
    const trouble = await worktree.replay(onto, this.bases);
    return trouble === null ? { moved: (await worktree.tip()) !== before } : { trouble };
  }

  /** Removes it unless it holds work that is nowhere else, and says whether it did. Its folder may join `spares`. */
  close(spares?: Worktree[]): Promise<boolean> {
    const { context, worktree } = this;
    return context.journal.exclusively(async () => {
      const tip = await worktree.tip();
      const isEmpty = tip !== null && this.bases.includes(tip);
      if (!isEmpty && !(await worktree.isMerged())) return false;
      if (spares && worktree.exists) {
        await worktree.tidy(this.leftovers);
        await worktree.detach();
        spares.push(worktree);
      } else await worktree.remove(this.leftovers);
      await worktree.deleteBranch();
      return true;
    });
  }

  private get bases(): string[] {
    const prefix = `${this.lane}/fork/`;
    return [this.fork.base, ...this.context.journal.keys(prefix).map((key) => key.slice(prefix.length))];
  }
}
