import { type FSWatcher, watch } from 'chokidar';

/** chokidar drops a second change within 50 ms of the first, so files are read only after that. */
const SETTLE_MS = 60;
/** `workstreams/web/milestones/name/phases/03-auth/plans` is the deepest folder that is read. */
const DEPTH = 8;

/** Watches planning files, and reports changes in batches. */
export class Watcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly pending = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly report: (absolutePaths: string[]) => void) {}

  /** Watches exactly these files and folders from now on. */
  async watch(paths: readonly string[]): Promise<void> {
    for (const [path, watcher] of this.watchers) {
      if (paths.includes(path)) continue;
      this.watchers.delete(path);
      await watcher.close();
    }
    await Promise.all(
      [...new Set(paths)].filter((path) => !this.watchers.has(path)).map((path) => this.start(path)),
    );
  }

  private start(path: string): Promise<void> {
    const watcher = watch(path, {
      ignoreInitial: true,
      depth: DEPTH,
      ignored: (file, stats) => stats?.isFile() === true && !/\.(md|json)\s*$/i.test(file),
    });
    this.watchers.set(path, watcher);
    watcher.on('all', (_event, changed) => {
      this.pending.add(changed);
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.flush(), SETTLE_MS);
    });
    // What cannot be watched cannot be read either, and the reader says so.
    return new Promise((resolve) => watcher.once('ready', resolve).on('error', () => resolve()));
  }

  private flush(): void {
    const paths = [...this.pending];
    this.pending.clear();
    this.report(paths);
  }
}
