import { delimiter, join, posix, relative } from 'node:path';
import type { Worktree } from '../git/worktree';
import { contains } from '../system/paths';
import type { RunContext } from './context';

const PATH_LISTS = /^(PATH|PYTHONPATH|NODE_PATH|VIRTUAL_ENV)$/i;

/** Where work is done: the user's own checkout, or a worktree of it. */
export class WorkingCopy {
  /** The project's folder. */
  readonly cwd: string;
  /** The top of the work tree. Null without git. */
  readonly top: string | null;
  private readonly prefix: string;

  constructor(
    { store, journal }: RunContext,
    readonly worktree: Worktree | null,
  ) {
    const { repository } = journal.storage;
    this.cwd = worktree?.cwd ?? store.root;
    this.top = worktree?.path ?? repository?.top ?? null;
    this.prefix = repository?.prefix ?? '';
  }

  /** The project's folder with no link on the way, so that `../` leads where git thinks it does. */
  get realCwd(): string {
    return this.top === null ? this.cwd : join(this.top, this.prefix, '.');
  }

  /** From a path as git gives it to one from the project's folder. */
  fromTop(path: string): string {
    return posix.relative(`/${this.prefix}`, `/${path}`);
  }

  toTop(path: string): string {
    return posix.join(this.prefix, path);
  }

  /** In a worktree nothing leads back to the checkout, and pip installs only into an environment made there. */
  get env(): NodeJS.ProcessEnv {
    const { worktree } = this;
    if (!worktree) return process.env;
    const checkout = worktree.repository.top;
    const active = process.env.VIRTUAL_ENV;
    const isShared = (path: string) =>
      active !== undefined && contains(active, path) && !contains(checkout, path);
    const moved = (path: string) =>
      contains(checkout, path) ? join(worktree.path, relative(checkout, path)) : path;

    const env: NodeJS.ProcessEnv = { ...process.env, PIP_REQUIRE_VIRTUALENV: 'true' };
    for (const name of Object.keys(env).filter((one) => PATH_LISTS.test(one))) {
      const paths = (env[name] ?? '').split(delimiter).filter((path) => !isShared(path));
      env[name] = paths.map(moved).join(delimiter) || undefined;
    }
    return env;
  }
}
