/** What an agent had half done when its run was paused. It leaves the checkout, and comes back on resuming. */
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { maskLeaks } from '../../model/files/leaks';
import { slug } from '../../model/planning/ids';
import { Backup } from './backup';
import type { ChangeContext } from './changeContext';
import type { AgentReport } from './request';

/** What the agent had been told besides its task. */
export interface EarlierInstructions {
  feedback: string | null;
  hint?: string;
  settled?: readonly string[];
}

export class UnfinishedEdits<T extends AgentReport> {
  private readonly step: string;
  private readonly folder: string;

  constructor(private readonly change: ChangeContext<T>) {
    const { context, request } = change;
    this.step = `${request.key}/unfinished`;
    this.folder = join(context.journal.folder, 'unfinished', slug(request.key, 100));
  }

  /** Copies the agent's files as they are now, and as they were before it. */
  async keep(instructions: EarlierInstructions): Promise<void> {
    const { context, request, tracker, backup } = this.change;
    await this.drop();
    const paths = (await tracker.changes())
      .map(({ path }) => path)
      .filter((path) => tracker.authorOf(path) === 'agent' && !tracker.savedOver.has(path));
    const { before, after } = await this.copies();
    await backup.copyTo(before, paths);
    for (const path of paths) await after.keep(path);
    const feedback = instructions.feedback && maskLeaks(instructions.feedback);
    await context.journal.step<EarlierInstructions>(this.step, () => ({ ...instructions, feedback }));
    if (paths.length) context.journal.log(request.lane, 'note', `Kept for the resume: ${paths.join(', ')}`);
  }

  /**
   * Makes them part of this change again, and says which. A file that has changed since is left as it is.
   * Null where nothing was kept.
   */
  async restore(): Promise<(EarlierInstructions & { paths: string[] }) | null> {
    const { context, workingCopy, tracker, own } = this.change;
    const instructions = context.journal.result<EarlierInstructions>(this.step);
    if (!instructions) return null;
    const { before, after } = await this.copies();
    const changedSince = new Set((await before.changes()).map(({ path }) => path));
    const isUsers = (path: string) =>
      !workingCopy.worktree &&
      (context.store.isUnsaved(path) || (tracker.usersFiles.has(path) && !own.agreed.has(path)));
    const paths = after.paths.filter((path) => !changedSince.has(path) && !isUsers(path));

    for (const path of paths) await tracker.beforeWrite(path);
    await after.restore(paths);
    for (const path of paths) await tracker.claim(path, 'agent');
    return { ...instructions, paths };
  }

  async drop(): Promise<void> {
    const { journal } = this.change.context;
    if (journal.has(this.step)) journal.forget(this.step);
    await rm(this.folder, { recursive: true, force: true });
  }

  private async copies(): Promise<{ before: Backup; after: Backup }> {
    const load = (side: string) => Backup.load(this.change.workingCopy.realCwd, join(this.folder, side));
    return { before: await load('before'), after: await load('after') };
  }
}
