import { existsSync } from 'node:fs';
import { cp, lstat, mkdir, readlink, symlink, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { baseName } from '../model/ids';
import { currentBranch, dirtyPaths, head, isAncestor } from './commits';
import { git, records, tryGit } from './git';
import type { Repository } from './repository';

const DEPENDENCIES = new Set([
  'node_modules',
  '.venv',
  'venv',
  'vendor',
  'bower_components',
  'Pods',
  '.bundle',
]);

/** A checkout of our own on a branch of our own. Nothing here stashes, forces, or moves the user's branch back. */
export class Worktree {
  constructor(
    private readonly repository: Repository,
    readonly path: string,
    readonly branch: string,
  ) {}

  /** The project's folder inside it. */
  get cwd(): string {
    return join(this.path, this.repository.prefix, '.').replace(/[\\/]$/, '');
  }

  /** Forks from `base`, or takes up what an earlier run left. */
  async open(base: string): Promise<void> {
    const { top } = this.repository;
    if (!existsSync(join(this.path, '.git'))) {
      await this.forgetIfMissing();
      await mkdir(dirname(this.path), { recursive: true });
      const start = (await head(top, this.ref))
        ? [this.path, this.branch]
        : ['--no-track', '-b', this.branch, this.path, base];
      await git(top, ['worktree', 'add', '--quiet', ...start]);
    }
    // A crash may have come in the middle of a rebase.
    if ((await currentBranch(this.path)) === null) await tryGit(this.path, ['rebase', '--abort']);
    await mkdir(this.cwd, { recursive: true });
  }

  /** Lets the project's tests run, by linking the installed dependencies that git ignores. */
  async linkDependencies(): Promise<void> {
    for (const folder of await this.dependencyFolders()) {
      const link = join(this.path, folder);
      if (existsSync(dirname(link)) && !existsSync(link))
        await symlink(join(this.repository.top, folder), link, 'junction');
    }
  }

  /** Takes back commits and branch switches that an agent made by itself, and keeps their files. */
  async pin(commit: string): Promise<void> {
    await git(this.path, ['symbolic-ref', 'HEAD', this.ref]);
    await git(this.path, ['reset', '--quiet', commit, '--']);
  }

  /**
   * Replays its commits on the user's branch and fast-forwards that, which leaves staged files alone.
   * Resolves to git's complaint where that cannot be done; then nothing has changed.
   */
  async merge(leftovers: string): Promise<string | null> {
    const { top } = this.repository;
    if (await this.isMerged()) return null;
    await this.tidy(leftovers);
    for (let attempt = 0; ; attempt++) {
      const onto = (await head(top)) ?? 'HEAD';
      const rebase = await tryGit(this.path, [
        '-c',
        'rebase.updateRefs=false',
        'rebase',
        '--quiet',
        '--no-autostash',
        '--no-autosquash',
        onto,
      ]);
      if (rebase.code !== 0) {
        const conflicts = records(
          (await tryGit(this.path, ['diff', '--name-only', '--diff-filter=U', '-z'])).stdout,
        );
        await tryGit(this.path, ['rebase', '--abort']);
        return conflicts.length ? `it conflicts in ${conflicts.join(', ')}` : rebase.stderr.trim();
      }
      const forward = await tryGit(top, [
        'merge',
        '--quiet',
        '--ff-only',
        '--no-autostash',
        '--no-overwrite-ignore',
        this.ref,
      ]);
      if (forward.code === 0) return null;
      // The user may have committed in that very moment.
      if (attempt === 2 || (await head(top)) === onto) return forward.stderr.trim().replace(/\s+/g, ' ');
    }
  }

  async isMerged(): Promise<boolean> {
    const { top } = this.repository;
    return (await head(top, this.ref)) === null || isAncestor(top, this.ref);
  }

  /** Removes the checkout, and keeps the branch. Uncommitted files are first copied to `leftovers`. */
  async remove(leftovers: string): Promise<void> {
    if (!existsSync(join(this.path, '.git'))) return this.forgetIfMissing();
    await this.tidy(leftovers);
    await git(this.repository.top, ['worktree', 'remove', this.path]);
  }

  /** Only a branch whose every commit is on the user's is deleted. Says whether it is gone. */
  async deleteBranchIfMerged(): Promise<boolean> {
    const { top } = this.repository;
    if (!(await this.isMerged())) return false;
    if (await head(top, this.ref)) await git(top, ['branch', '--quiet', '--delete', this.branch]);
    return true;
  }

  /** Removes the checkout and the branch, unless they hold work that is nowhere else. Says whether it did. */
  async close(leftovers: string): Promise<boolean> {
    if (!(await this.isMerged())) return false;
    await this.remove(leftovers);
    return this.deleteBranchIfMerged();
  }

  private get ref(): string {
    return `refs/heads/${this.branch}`;
  }

  /** Clears away what checks left behind. Links go first, so that nothing is ever deleted through one. */
  private async tidy(leftovers: string): Promise<void> {
    for (const folder of await this.dependencyFolders()) {
      const link = join(this.path, folder);
      if (await readlink(link).catch(() => null)) await unlink(link);
    }
    const dirty = await dirtyPaths(this.path);
    if (dirty.length === 0) return;
    for (const path of dirty) {
      if (await lstat(join(this.path, path)).catch(() => null))
        await cp(join(this.path, path), join(leftovers, path), { recursive: true });
    }
    await git(this.path, ['reset', '--quiet', '--hard']);
    await git(this.path, ['clean', '--quiet', '-d', '--force']);
  }

  private async dependencyFolders(): Promise<string[]> {
    const ignored = records(
      await git(this.repository.top, [
        'ls-files',
        '--others',
        '--ignored',
        '--exclude-standard',
        '--directory',
        '-z',
      ]),
    );
    return ignored.map((path) => path.replace(/\/$/, '')).filter((path) => DEPENDENCIES.has(baseName(path)));
  }

  /** Drops git's record of this one worktree. `git worktree prune` would drop the user's too. */
  private async forgetIfMissing(): Promise<void> {
    if (!existsSync(this.path)) await tryGit(this.repository.top, ['worktree', 'remove', this.path]);
  }
}
