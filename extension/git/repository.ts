import { resolve } from 'node:path';
import { tryGit } from './git';

export interface Repository {
  /** The top of the work tree. */
  top: string;
  /** The git directory of this checkout. */
  gitDir: string;
  /** From the top to the project, ending in a slash unless empty. */
  prefix: string;
}

/** Null outside a repository, and where git is not installed. */
export async function findRepository(folder: string): Promise<Repository | null> {
  const result = await tryGit(folder, [
    'rev-parse',
    '--show-toplevel',
    '--absolute-git-dir',
    '--show-prefix',
  ]).catch(() => null);
  const [top, gitDir, prefix = ''] = result?.code === 0 ? result.stdout.split('\n') : [];
  return top && gitDir ? { top: resolve(top), gitDir: resolve(gitDir), prefix } : null;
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
