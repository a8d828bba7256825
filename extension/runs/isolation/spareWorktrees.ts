import { listFolder } from '../../project/fileCache';
import type { RunContext } from '../context';
import { Isolation } from './isolation';

/** Removes this run's worktrees that are on no branch any more, those that a crash left behind included. */
export async function removeSpares(context: RunContext): Promise<void> {
  const { storage, run } = context.journal;
  const prefix = `${run.id}-`;
  for (const name of listFolder(storage.worktrees).folders.filter((one) => one.startsWith(prefix))) {
    const { worktree, leftovers } = new Isolation(context, name.slice(prefix.length));
    if ((await worktree.tip()) === null) await worktree.remove(leftovers);
  }
}
