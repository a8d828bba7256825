import { existsSync } from 'node:fs';
import { cp, lstat, mkdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { changedBetween, currentBranch, filesOf, head, isAncestor } from './commits';
import { FOR_HOOKS, git, records, tryGit } from './git';
import type { Repository } from './repository';
import { statusOf, workTreeStatus } from './status';

/** For steps that are our own housekeeping, and add nothing to the user's history. */
const NO_HOOKS = ['-c', 'core.hooksPath=/dev/null'];

/** A checkout of our own on a branch of our own. Nothing here stashes, or moves the user's branch back. */
export class Worktree {
  constructor(
    readonly repository: Repository,
    readonly path: string,
    readonly branch: string,
  ) {}

  /** The project's folder inside it. */
  get cwd(): string {
    return join(this.path, this.repository.prefix, '.').replace(/[\\/]$/, '');
  }

  get exists(): boolean {
    return existsSync(join(this.path, '.git'));
  }

  /** Null where the branch does not exist. */
  tip(): Promise<string | null> {
    return head(this.repository.top, this.ref);
  }

  /** Forks from `base`, or takes up what an earlier run left. The folder of `spare` is used if there is one. */
  async open(base: string, spare?: Worktree): Promise<void> {
    const { top } = this.repository;
    const isNew = (await this.tip()) === null;
    const isUnused = !this.exists && !spare;
    if (!this.exists) {
      await this.forgetIfMissing();
      // Secrets are copied into it, so it is for the user's eyes only.
      await mkdir(dirname(this.path), { recursive: true, mode: 0o700 });
      if (spare) await git(top, ['worktree', 'move', spare.path, this.path]);
      else await git(top, [...NO_HOOKS, 'worktree', 'add', '--quiet', '--detach', this.path, base]);
    }
    if (isNew) await git(top, ['branch', '--no-track', this.branch, base]);
    if (isNew || (await currentBranch(this.path)) !== this.branch) {
      // A crash may have come in the middle of a replay.
      if (!isUnused) await tryGit(this.path, ['rebase', '--abort']);
      await this.checkOut(this.branch);
    }
    await mkdir(this.cwd, { recursive: true });
  }

  /**
   * Puts its own commits, those that none of `bases` holds, on top of `onto`, as `rebase --onto` would. They
   * are picked one by one, because rebase refuses a tree with a file whose line ends were never normalised.
   * Resolves to what stood in the way, and then nothing has changed.
   */
  async replay(onto: string, bases: readonly string[]): Promise<string | null> {
    const list = async (...range: string[]) =>
      (await git(this.path, ['rev-list', '--reverse', '--topo-order', '--ignore-missing', ...range, '--']))
        .split('\n')
        .filter(Boolean);
    const own = await list(this.ref, '--not', onto, ...bases);
    const ahead = await list(this.ref, '--not', onto);
    if (own.length === ahead.length && (await isAncestor(this.path, onto, this.ref))) return null;

    const unapplied = await list('--no-merges', '--cherry-pick', '--right-only', `${onto}...${this.ref}`);
    await this.checkOut('--detach', onto);
    for (const commit of unapplied.filter((one) => own.includes(one))) {
      const trouble = await this.pick(commit);
      if (trouble === null) continue;
      await this.checkOut(this.branch);
      return trouble;
    }
    await this.checkOut('-B', this.branch);
    return null;
  }

  /** Moves the user's branch up to ours, which leaves staged files alone. Resolves to git's complaint, if any. */
  async fastForward(): Promise<string | null> {
    const { top } = this.repository;
    const args = ['merge', '--quiet', '--ff-only', '--no-autostash', '--no-overwrite-ignore', this.ref];
    const merge = async () => {
      const { code, stderr } = await tryGit(top, args, { env: FOR_HOOKS });
      return code === 0 ? null : stderr.trim().replace(/\s+/g, ' ');
    };
    const complaint = await merge();
    const inTheWay = complaint === null ? [] : await this.unnormalised();
    if (inTheWay.length === 0) return complaint;

    // They are exactly as committed, so nothing is lost with them, and git does not mind a missing file.
    for (const path of inTheWay) await rm(join(top, path));
    const again = await merge();
    if (again !== null) await git(top, ['checkout-index', '-z', '--stdin'], { input: inTheWay.join('\0') });
    return again;
  }

  async isMerged(): Promise<boolean> {
    return (await this.tip()) === null || isAncestor(this.repository.top, this.ref);
  }

  /** The files that are not committed, from its top. */
  async uncommitted(): Promise<string[]> {
    const { entries } = await workTreeStatus(this.path);
    return entries.filter(({ state }) => state !== 'ignored').map(({ path }) => path);
  }

  /** Clears away what is not committed, after copying it to `leftovers`. Ignored files stay. */
  async tidy(leftovers: string): Promise<void> {
    const paths = await this.uncommitted();
    for (const path of paths) {
      const absolute = join(this.path, path);
      if (await lstat(absolute).catch(() => null))
        await cp(absolute, join(leftovers, path), { recursive: true });
      await rm(absolute, { recursive: true, force: true });
    }
    if (paths.length) await git(this.path, ['reset', '--quiet', '--hard']);
  }

  /** Lets go of its branch, so that the folder can serve another. */
  async detach(): Promise<void> {
    await this.checkOut('--detach');
  }

  /** Removes the checkout, and keeps the branch. */
  async remove(leftovers: string): Promise<void> {
    if (this.exists) await this.tidy(leftovers);
    // Node removes a link and never what it leads to, on every system.
    await rm(this.path, { recursive: true, force: true });
    await this.forgetIfMissing();
  }

  /** The caller has made sure that it holds no work of its own. */
  async deleteBranch(): Promise<void> {
    if (await this.tip()) await git(this.repository.top, ['branch', '--quiet', '-D', this.branch]);
  }

  private get ref(): string {
    return `refs/heads/${this.branch}`;
  }

  /** The user's files that our commits change, and that git calls modified only for their line ends. */
  private async unnormalised(): Promise<string[]> {
    const { top } = this.repository;
    const ours = await changedBetween(top, 'HEAD', this.ref);
    const suspects = (await modifiedIn(top)).filter((path) => ours.includes(path));
    const real = suspects.length ? await statusOf(top, suspects) : [];
    return suspects.filter((path) => !real.some((entry) => entry.path === path));
  }

  private async checkOut(...target: string[]): Promise<void> {
    await git(this.path, [...NO_HOOKS, 'checkout', '--quiet', '--force', ...target, '--']);
  }

  /** A commit whose change is already there is passed over. */
  private async pick(commit: string): Promise<string | null> {
    // In this fresh checkout, only a file whose line ends were never normalised looks modified.
    const touched = await filesOf(this.path, commit);
    for (const path of await modifiedIn(this.path))
      if (touched.includes(path)) await rm(join(this.path, path));
    const { code, stderr } = await tryGit(this.path, [...NO_HOOKS, 'cherry-pick', commit]);
    if (code === 0) return null;
    const conflicts = records(await git(this.path, ['diff', '--name-only', '--diff-filter=U', '-z']));
    const wasStarted = (await head(this.path, 'CHERRY_PICK_HEAD')) !== null;
    const isEmpty = wasStarted && (await tryGit(this.path, ['diff', '--cached', '--quiet'])).code === 0;
    await git(this.path, ['reset', '--quiet', '--hard']);
    if (conflicts.length) return `it conflicts in ${conflicts.join(', ')}`;
    return isEmpty ? null : stderr.trim();
  }

  /** Drops git's record of this one worktree. `git worktree prune` would drop the user's too. */
  private async forgetIfMissing(): Promise<void> {
    if (!existsSync(this.path)) await tryGit(this.repository.top, ['worktree', 'remove', this.path]);
  }
}

async function modifiedIn(top: string): Promise<string[]> {
  return records(await git(top, ['diff', '--name-only', '--diff-filter=M', '-z']));
}
