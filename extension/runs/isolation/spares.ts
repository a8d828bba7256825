import { listFolder } from '../../project/fileCache';
import type { Means } from '../runAgent';
import { Isolation } from './isolation';

/** Removes this run's worktrees that are on no branch any more, those that a crash left behind included. */
export async function removeSpares(means: Means): Promise<void> {
  const { home, run } = means.journal;
  const prefix = `${run.id}-`;
  for (const name of listFolder(home.worktrees).folders.filter((one) => one.startsWith(prefix))) {
    const { worktree, leftovers } = new Isolation(means, name.slice(prefix.length));
    if ((await worktree.tip()) === null) await worktree.remove(leftovers);
  }
}
