/** Who changed what. In the user's own checkout they go on working, and what they save is theirs. */
import { createHash } from 'node:crypto';
import { readFile, readlink } from 'node:fs/promises';
import { join } from 'node:path';
import { repositoryHolding, resetIndex } from '../../git/commitPaths';
import { type Blob, type StatusEntry, statusOf } from '../../git/status';
import { isCheckOutput } from '../../model/files/pathKinds';
import { relativePath } from '../../system/paths';
import type { RunContext } from '../context';
import type { WorkingCopy } from '../workingCopy';
import type { Backup, Change } from './backup';
import { beginUnwatched, keepCommitted, learnUnwatched, statusIn, uncommittedPaths } from './unwatched';

export type Author = 'agent' | 'check' | 'user';

/** Picks, from what changed while something was at work, what it changed itself. */
export type Attribution = (changes: Change[]) => Promise<Change[]>;

export class ChangeTracker {
  /** Files that hold uncommitted work of the user's. */
  readonly usersFiles = new Set<string>();
  /** Files of the work that the user has saved over. They are never put back. */
  readonly savedOver = new Set<string>();
  /** Untracked files that look like the reports and builds of earlier checks. Commands may write them again. */
  readonly leftOver = new Set<string>();
  /** What the user had staged, by its path from the top. */
  readonly staged = new Map<string, Blob>();
  /** Whether anything has run that could have changed what git ignores. */
  hasRunUnwatched = false;
  private readonly claims = new Map<string, { author: Author; fingerprint: string }>();
  /** Set while unwatched work runs. */
  private claimUnwatched: (() => Promise<void>) | undefined;
  /** Git's status before the work. */
  atStart: readonly StatusEntry[] = [];

  constructor(
    private readonly context: RunContext,
    private readonly workingCopy: WorkingCopy,
    readonly backup: Backup,
    private readonly declared: readonly string[],
  ) {}

  async start(): Promise<void> {
    this.atStart = await statusIn(this.workingCopy, { refresh: true });
    this.noteUncommitted(this.atStart);
  }

  /** Makes a file that was uncommitted before the work a part of it, as a change to what HEAD holds. */
  async adopt(path: string, author: Author = 'agent'): Promise<void> {
    const entry = this.atStart.find(
      (one) => one.path === this.workingCopy.toTop(path) && one.state !== 'ignored',
    );
    if (!entry) return;
    await keepCommitted(this.backup, this.workingCopy, entry);
    this.usersFiles.delete(path);
    await this.claim(path, author);
  }

  /** The changes that the user had made to these files before the work. */
  async usersChanges(paths: ReadonlySet<string>): Promise<Change[]> {
    const changes: Change[] = [];
    for (const { path: fromTop, committed } of this.atStart) {
      const path = this.workingCopy.fromTop(fromTop);
      if (!paths.has(path)) continue;
      const exists = (await this.backup.stats(path)) !== null;
      const ifThere = committed ? 'modified' : 'added';
      changes.push({ path, kind: exists ? ifThere : 'deleted' });
    }
    return changes;
  }

  /** Before one of our tools writes: finds out whether the user has saved this file meanwhile. */
  async lookAt(path: string): Promise<void> {
    if (this.claims.has(path)) return this.noticeSaves([path]);
    const { top, worktree, realCwd } = this.workingCopy;
    if (top === null || worktree) return;
    const absolute = join(realCwd, path);
    const repository = repositoryHolding(top, absolute);
    if ((await statusOf(repository, [relativePath(repository, absolute)])).length) this.usersFiles.add(path);
  }

  async beforeWrite(path: string): Promise<void> {
    if (this.claims.has(path)) return;
    await this.backup.keep(path);
    await this.claim(path, 'agent');
  }

  async claim(path: string, author: Author): Promise<void> {
    await this.backup.claim(path);
    this.claims.set(path, { author, fingerprint: await this.fingerprint(path) });
  }

  authorOf(path: string): Author | undefined {
    return this.claims.get(path)?.author;
  }

  /** Runs what we cannot watch, and claims for `author` what `attribute` picks. The rest is the user's. */
  async during<T>(author: Author, work: () => Promise<T>, attribute: Attribution): Promise<T> {
    const { backup, workingCopy, declared } = this;
    await this.noticeSaves();
    const entries = await statusIn(workingCopy);
    this.noteUncommitted(entries);
    await beginUnwatched(backup, workingCopy, declared, entries);
    const since = Date.now();
    this.hasRunUnwatched = true;
    this.claimUnwatched = () => this.claimChangesSince(since, author, attribute);
    try {
      return await work();
    } finally {
      await this.catchUp();
      this.claimUnwatched = undefined;
      await backup.setUnwatchedPeriod(null);
    }
  }

  /** Claims what unwatched work has changed so far, so that it is not taken for the user's. */
  async catchUp(): Promise<void> {
    await this.claimUnwatched?.();
  }

  private async claimChangesSince(since: number, author: Author, attribute: Attribution): Promise<void> {
    const { backup, workingCopy, declared } = this;
    await learnUnwatched(backup, workingCopy, declared);
    const unclaimed = await backup.changes(backup.paths.filter((path) => !this.claims.has(path)));
    const changed = [...unclaimed, ...(await this.changedAgain()).map(asModified)];
    const notSaved = changed.filter(
      ({ path }) => workingCopy.worktree ?? !this.context.store.wasSavedSince(path, since),
    );
    for (const { path } of await attribute(notSaved)) {
      // What a check makes of the agent's file, as a formatter does, is still the agent's file.
      await this.claim(path, author === 'check' ? (this.authorOf(path) ?? author) : author);
    }
  }

  /** Runs a commit, whose hooks may rewrite the work's files, and says whether they did. */
  async rewrittenBy(commit: () => Promise<void>): Promise<boolean> {
    await commit();
    const rewritten = await this.changedAgain();
    for (const path of rewritten) await this.claim(path, this.authorOf(path) ?? 'check');
    return rewritten.length > 0;
  }

  /** What the work really changed. */
  async changes(): Promise<Change[]> {
    await this.noticeSaves();
    return this.backup.changes([...this.claims.keys()].sort());
  }

  /** Differs whenever the work does. */
  state(): string {
    return JSON.stringify([...this.claims]);
  }

  /** Puts the work's changes back, in the index too, and first copies them under `discarded`. */
  async putBack(paths: readonly string[], discarded: string): Promise<Change[]> {
    const { backup, workingCopy } = this;
    const ours = paths.filter((path) => !this.savedOver.has(path));
    const undone = await backup.restore(ours, discarded);
    for (const path of ours) await this.claim(path, this.authorOf(path) ?? 'agent');
    if (workingCopy.top === null || ours.length === 0) return undone;
    const entries = await statusOf(
      workingCopy.top,
      ours.map((path) => workingCopy.toTop(path)),
    );
    const wereStaged = entries.filter(({ staged, committed }) => staged?.hash !== committed?.hash);
    await resetIndex(
      workingCopy.top,
      wereStaged.map(({ path }) => path),
      this.staged,
    );
    return undone;
  }

  private noteUncommitted(entries: readonly StatusEntry[]): void {
    const others = entries.filter(({ path }) => !this.claims.has(this.workingCopy.fromTop(path)));
    for (const { path, staged, committed, repository } of others) {
      if (staged && staged.hash !== committed?.hash && !repository) this.staged.set(path, staged);
    }
    for (const { path, state } of others) {
      if (state === 'untracked' && isCheckOutput(path)) this.leftOver.add(this.workingCopy.fromTop(path));
    }
    if (this.workingCopy.worktree) return;
    for (const path of uncommittedPaths(others, this.workingCopy)) this.usersFiles.add(path);
  }

  private async noticeSaves(paths?: readonly string[]): Promise<void> {
    for (const path of await this.changedAgain(paths)) {
      if (!this.workingCopy.worktree) {
        this.savedOver.add(path);
        this.usersFiles.add(path);
      }
      await this.claim(path, this.authorOf(path) ?? 'agent');
    }
  }

  /** The work's files that are no longer as we last saw them. */
  private async changedAgain(paths: readonly string[] = [...this.claims.keys()]): Promise<string[]> {
    const changed: string[] = [];
    for (const path of paths) {
      if ((await this.fingerprint(path)) !== this.claims.get(path)?.fingerprint) changed.push(path);
    }
    return changed;
  }

  private async fingerprint(path: string): Promise<string> {
    const stats = await this.backup.stats(path);
    if (!stats) return 'none';
    const absolute = join(this.backup.root, path);
    const content = stats.isSymbolicLink() ? await readlink(absolute) : await readFile(absolute);
    return createHash('sha256').update(content).digest('hex');
  }
}

function asModified(path: string): Change {
  return { path, kind: 'modified' };
}
