import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findRepository, type Repository } from '../git/repository';
import type { ProjectSource } from '../model/planning/project';

/** Where our own records of a project live, which is never in its work tree. */
export interface RunStorage {
  repository: Repository | null;
  /** Journals and locks: in git's directory, or per user where there is no git. */
  state: string;
  /** Always per user, because test runners skip any path with `.git` in it. */
  worktrees: string;
  /** Tells the project from others in its repository. */
  project: string;
}

/** Without `mayRunGit`, as in an untrusted folder, it is taken for one without git. */
export async function storageOf(
  { root, path }: Pick<ProjectSource, 'root' | 'path'>,
  mayRunGit = true,
): Promise<RunStorage> {
  const repository = mayRunGit ? await findRepository(root) : null;
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  const digest = createHash('sha256')
    .update(repository?.top ?? root)
    .digest('hex')
    .slice(0, 12);
  const perUser = join(
    XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), '.local', 'state'),
    'gsd-workbench',
    digest,
  );
  const state = repository ? join(repository.gitDir, 'gsd-workbench') : perUser;
  return {
    repository,
    state,
    worktrees: join(perUser, 'worktrees'),
    project: (repository?.prefix ?? '') + path,
  };
}
