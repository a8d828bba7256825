import { join, relative, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { contains } from '../system/paths';
import { listFolder } from './fileCache';

/** chokidar drops a second change within 50 ms of the first, so files are read only after that. */
const SETTLE_MS = 60;
/** Below `workstreams/web`, the deepest folder that is read is `milestones/name/phases/03-auth/plans`. */
const INNER_DEPTH = 6;

/**
 * Watches planning files, and reports changes in batches. One watcher for a whole folder of hundreds of
 * phases would block the editor while it starts, so each folder two levels down gets its own, in turn.
 */
export class Watcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly pending = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private queue = Promise.resolve();

  constructor(private readonly report: (absolutePaths: string[]) => void) {}

  /** Watches exactly these files and folders from now on. */
  async watch(paths: readonly string[]): Promise<void> {
    await this.inTurn(() => this.close((watched) => !paths.some((path) => contains(path, watched))));
    for (const path of paths) await this.inTurn(() => this.startOuter(path));
    await this.queue;
  }

  private async startOuter(root: string): Promise<void> {
    const isInner = (folder: string) => relative(root, folder).split(sep).length === 2;
    const watcher = await this.start(root, 1);
    watcher?.on(
      'unlinkDir',
      (folder) => void this.inTurn(() => this.close((watched) => watched === folder && isInner(folder))),
    );
    watcher?.on('addDir', (folder) => {
      // Files may have arrived before its own watcher was ready.
      if (isInner(folder))
        void this.inTurn(() => this.start(folder, INNER_DEPTH)).then(() => this.note(folder));
    });
    for (const outer of listFolder(root).folders) {
      for (const inner of listFolder(join(root, outer)).folders)
        await this.start(join(root, outer, inner), INNER_DEPTH);
    }
  }

  /** Resolves once it is ready, or to nothing where the path is watched already. */
  private async start(path: string, depth: number): Promise<FSWatcher | undefined> {
    if (this.watchers.has(path)) return undefined;
    const watcher = watch(path, {
      ignoreInitial: true,
      depth,
      ignored: (file, stats) => stats?.isFile() === true && !/\.(md|json)\s*$/i.test(file),
    });
    this.watchers.set(path, watcher);
    watcher.on('all', (_event, changed) => this.note(changed));
    // What cannot be watched cannot be read either, and the reader says so.
    await new Promise((resolve) => watcher.once('ready', () => resolve(null)).on('error', resolve));
    return watcher;
  }

  private async close(unwanted: (path: string) => boolean): Promise<void> {
    for (const [path, watcher] of this.watchers) {
      if (!unwanted(path)) continue;
      this.watchers.delete(path);
      await watcher.close();
    }
  }

  private inTurn(work: () => Promise<unknown>): Promise<void> {
    return (this.queue = this.queue.then(async () => {
      await work();
    }));
  }

  private note(path: string): void {
    this.pending.add(path);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.report([...this.pending]);
      this.pending.clear();
    }, SETTLE_MS);
  }
}
