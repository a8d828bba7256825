/** What an agent had half done when its run was paused. It leaves the checkout, and comes back on resuming. */
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { slug } from '../../model/planning/ids';
import { maskLeaks } from '../../model/files/leaks';
import { Backup } from './backup';
import type { ChangeContext } from './changeContext';
import type { Report } from './request';

/** What the agent had been told besides its task. */
export interface Told {
  feedback: string | null;
  hint?: string;
  settled?: readonly string[];
}

export class UnfinishedEdits<T extends Report> {
  private readonly step: string;
  private readonly folder: string;

  constructor(private readonly change: ChangeContext<T>) {
    const { means, request } = change;
    this.step = `${request.key}/unfinished`;
    this.folder = join(means.journal.folder, 'unfinished', slug(request.key, 100));
  }

  /** Copies the agent's files as they are now, and as they were before it. */
  async keep(told: Told): Promise<void> {
    const { means, request, tracker, backup } = this.change;
    await this.drop();
    const paths = (await tracker.changes())
      .map(({ path }) => path)
      .filter((path) => tracker.authorOf(path) === 'agent' && !tracker.savedOver.has(path));
    const { before, after } = await this.copies();
    await backup.copyTo(before, paths);
    for (const path of paths) await after.keep(path);
    const feedback = told.feedback && maskLeaks(told.feedback);
    await means.journal.step<Told>(this.step, () => ({ ...told, feedback }));
    if (paths.length) means.journal.log(request.lane, 'note', `Kept for the resume: ${paths.join(', ')}`);
  }

  /**
   * Makes them part of this change again, and says which. A file that has changed since is left as it is.
   * Null where nothing was kept.
   */
  async restore(): Promise<(Told & { paths: string[] }) | null> {
    const { means, place, tracker, own } = this.change;
    const told = means.journal.result<Told>(this.step);
    if (!told) return null;
    const { before, after } = await this.copies();
    const changedSince = new Set((await before.changes()).map(({ path }) => path));
    const isUsers = (path: string) =>
      !place.worktree &&
      (means.store.isUnsaved(path) || (tracker.usersFiles.has(path) && !own.agreed.has(path)));
    const paths = after.paths.filter((path) => !changedSince.has(path) && !isUsers(path));

    for (const path of paths) await tracker.beforeWrite(path);
    await after.restore(paths);
    for (const path of paths) await tracker.claim(path, 'agent');
    return { ...told, paths };
  }

  async drop(): Promise<void> {
    const { journal } = this.change.means;
    if (journal.has(this.step)) journal.forget(this.step);
    await rm(this.folder, { recursive: true, force: true });
  }

  private async copies(): Promise<{ before: Backup; after: Backup }> {
    const load = (side: string) => Backup.load(this.change.place.realCwd, join(this.folder, side));
    return { before: await load('before'), after: await load('after') };
  }
}
