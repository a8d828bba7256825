import { resolve } from 'node:path';
import { tryGit } from './git';

export interface Repository {
  /** The top of the work tree. */
  top: string;
  /** The git directory of this checkout. */
  gitDir: string;
  /** Where its config and hooks are, which all the repository's checkouts share. */
  commonDir: string;
  /** From the top to the project, ending in a slash unless empty. */
  prefix: string;
}

/** Null outside a repository, and where git is not installed. */
export async function findRepository(folder: string): Promise<Repository | null> {
  const result = await tryGit(folder, [
    'rev-parse',
    '--show-toplevel',
    '--absolute-git-dir',
    '--git-common-dir',
    '--show-prefix',
  ]).catch(() => null);
  const [top, gitDir, common = '', prefix = ''] = result?.code === 0 ? result.stdout.split('\n') : [];
  if (!top || !gitDir) return null;
  return { top: resolve(top), gitDir: resolve(gitDir), commonDir: resolve(top, prefix, common), prefix };
}

/** Whether an ignore rule covers a path, even one that is tracked all the same. */
export async function isIgnored(root: string, path: string): Promise<boolean> {
  const result = await tryGit(root, [
    '--no-literal-pathspecs',
    'check-ignore',
    '--no-index',
    '-q',
    '--',
    `./${path}`,
  ]).catch(() => null);
  return result?.code === 0;
}
