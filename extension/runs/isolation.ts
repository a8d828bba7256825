import { join } from 'node:path';
import { currentBranch, head } from '../git/commits';
import { Worktree } from '../git/worktree';
import { setting } from '../model/config';
import { GsdError } from '../model/errors';
import { slug } from '../model/ids';
import type { Project } from '../model/project';
import { runCheck } from './checks';
import type { Means } from './consult';
import type { Home } from './home';

export const BRANCH_PREFIX = 'gsd-workbench/';

/** A lane's worktree. Its branch and folder follow from the run and the lane, so a later run finds them. */
export function worktreeOf(home: Home, runId: string, lane: string): Worktree {
  if (!home.repository)
    throw new GsdError('sdk_fail_fast', 'This needs a git repository. Run "git init", and commit.');
  const name = `${runId}-${slug(lane, 30)}`;
  return new Worktree(home.repository, join(home.worktrees, name), BRANCH_PREFIX + name);
}

export function setupCommand({ config }: Project): string | null {
  const command = setting(config, 'workflow.worktree_setup_command');
  return typeof command === 'string' && command.trim() ? command : null;
}

/** A lane's own checkout, forked from the user's present commit. */
export class Isolation {
  private constructor(
    private readonly means: Means,
    readonly worktree: Worktree,
    private readonly lane: string,
    /** The commit it was forked from, and the branch that its work is for. */
    readonly origin: { base: string; branch: string | null },
  ) {}

  static async of(means: Means, lane: string): Promise<Isolation> {
    const { journal, store } = means;
    const worktree = worktreeOf(journal.home, journal.run.id, lane);
    const origin = await journal.step(`${lane}/fork`, async () => ({
      base: (await head(store.root)) ?? 'HEAD',
      branch: await currentBranch(store.root),
    }));
    return new Isolation(means, worktree, lane, origin);
  }

  /** Makes it ready to run the project's tests. The set-up command must have been approved. */
  async open(project?: Project): Promise<void> {
    const { means, worktree } = this;
    await means.journal.exclusively(() => worktree.open(this.origin.base), means.signal);
    if (!project) return;
    const setup = setupCommand(project);
    if (!setup) return worktree.linkDependencies();
    const { passed, output } = await runCheck(means, project, this.lane, worktree.cwd, setup);
    if (!passed)
      throw new GsdError('unknown', `The worktree's set-up command failed: ${setup}\n${output.slice(-1000)}`);
  }

  /** Null once its commits are on the user's branch. Otherwise says why not, and how to finish. */
  merge(): Promise<string | null> {
    const { means, worktree, origin } = this;
    return means.journal.exclusively(async () => {
      const moved = (await currentBranch(means.store.root)) !== origin.branch;
      const why = moved
        ? `you are no longer on ${origin.branch ?? 'the same commit'}`
        : await worktree.merge(this.leftovers);
      return (
        why &&
        `The work could not be merged: ${why}. It is kept on the branch ${worktree.branch}. Run "git merge ${worktree.branch}", resolve it, and resume.`
      );
    });
  }

  /** Removes it unless it holds unmerged work, and says whether it did. */
  close(): Promise<boolean> {
    return this.means.journal.exclusively(() => this.worktree.close(this.leftovers));
  }

  get leftovers(): string {
    return join(this.means.journal.folder, 'leftovers', slug(this.lane));
  }
}
