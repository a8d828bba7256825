import type { Stats } from 'node:fs';
import {
  appendFile,
  chmod,
  copyFile,
  lstat,
  mkdir,
  readFile,
  readlink,
  rm,
  rmdir,
  symlink,
} from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { walk } from '../agents/tools/walk';
import { readBytes } from '../project/writer';
import { writeAtomic } from '../system/atomic';
import { confine } from '../system/confine';

export interface Change {
  path: string;
  kind: 'added' | 'modified' | 'deleted';
}

/** One line of the index. Without `copy` or `link`, the file did not exist. */
interface Kept {
  path: string;
  copy?: string;
  link?: string;
  mode?: number;
  stamp?: string;
  /** The topmost folder above it that did not exist either. */
  newFolder?: string;
}

const NEVER = new AbortController().signal;
/** File times come from a coarser clock than ours. */
const CLOCK_SLACK_MS = 20;
const stampOf = ({ ino, size, mtimeMs, ctimeMs }: Stats) => `${ino} ${size} ${mtimeMs} ${ctimeMs}`;

/**
 * The earlier bytes of what an agent may change, kept on disk so that a crash loses none. Our tools name
 * each file before they write it, so the whole folder is copied only before something we cannot watch.
 */
export class Backup {
  private readonly kept = new Map<string, Kept>();
  private readonly disowned = new Map<string, string | null>();
  private wholeSince: number | null = null;

  constructor(
    readonly root: string,
    readonly folder: string,
  ) {}

  static async load(root: string, folder: string): Promise<Backup> {
    const backup = new Backup(root, folder);
    const index = (await readBytes(join(folder, 'index.jsonl')))?.toString() ?? '';
    // What follows the last line end was being written at the crash, before its file was touched.
    for (const line of index.split('\n').slice(0, -1)) {
      const entry = JSON.parse(line) as Kept | { wholeSince: number };
      if ('path' in entry) backup.kept.set(entry.path, entry);
      else backup.wholeSince = entry.wholeSince;
    }
    return backup;
  }

  async keep(path: string): Promise<void> {
    this.disowned.delete(path);
    if (this.kept.has(path)) return;
    // Once all is kept, a file that we do not know is one that a command made.
    const stats = await this.stats(path);
    const entry: Kept = { path };
    await mkdir(this.folder, { recursive: true });
    if (!stats || this.isNew(stats)) entry.newFolder = await this.missingFolder(path);
    else if (stats.isSymbolicLink()) entry.link = await readlink(join(this.root, path));
    else {
      Object.assign(entry, { copy: String(this.kept.size), mode: stats.mode, stamp: stampOf(stats) });
      await copyFile(join(this.root, path), join(this.folder, String(this.kept.size)));
    }
    this.kept.set(path, entry);
    await this.record(entry);
  }

  get isWhole(): boolean {
    return this.wholeSince !== null;
  }

  /** Keeps all but ignored and secret files, and those of `also` that are ignored. */
  async keepAll(also: readonly string[]): Promise<void> {
    if (this.wholeSince !== null) return;
    for (const path of await this.files()) await this.keep(path);
    for (const path of also) {
      const confined = await confine(this.root, path).catch(() => null);
      if (confined?.relative) await this.keep(confined.relative);
    }
    await mkdir(this.folder, { recursive: true });
    this.wholeSince = Date.now() - CLOCK_SLACK_MS;
    await this.record({ wholeSince: this.wholeSince });
  }

  /** What really differs from the earlier bytes. */
  async changes(): Promise<Change[]> {
    const paths = new Set([...this.kept.keys(), ...(this.wholeSince === null ? [] : await this.files())]);
    const changes: Change[] = [];
    for (const path of [...paths].sort()) {
      const stats = await this.stats(path);
      const kind = await this.compare(this.kept.get(path), path, stats);
      if (kind && this.disowned.get(path) !== (stats && stampOf(stats))) changes.push({ path, kind });
    }
    return changes;
  }

  /** Runs `work`, and does not count what it leaves behind, such as a test's reports, as changes. */
  async apart<T>(work: () => Promise<T>): Promise<T> {
    const before = new Set((await this.changes()).map(({ path }) => path));
    try {
      return await work();
    } finally {
      for (const { path } of await this.changes()) {
        const stats = before.has(path) ? undefined : await this.stats(path);
        if (stats !== undefined) this.disowned.set(path, stats && stampOf(stats));
      }
    }
  }

  async earlierBytes(path: string): Promise<Buffer | null> {
    const copy = this.kept.get(path)?.copy;
    return copy === undefined ? null : readFile(join(this.folder, copy));
  }

  /** Puts the exact earlier bytes back. What stood there is first copied under `discarded`. */
  async restore(discarded: string, only: (path: string) => boolean = () => true): Promise<Change[]> {
    const changes = (await this.changes()).filter(({ path }) => only(path));
    for (const { path } of changes.toSorted(
      (a, b) => Number(b.kind === 'added') - Number(a.kind === 'added'),
    )) {
      const absolute = join(this.root, path);
      const entry = this.kept.get(path);
      if ((await this.stats(path))?.isFile())
        await writeAtomic(join(discarded, path), await readFile(absolute));
      await rm(absolute, { force: true }).catch(() => rmdir(absolute));
      const earlier = await this.earlierBytes(path);
      if (earlier) {
        await writeAtomic(absolute, earlier);
        await chmod(absolute, entry?.mode ?? 0o644);
      } else if (entry?.link === undefined) await this.removeEmptyFolders(path, entry);
      else
        await mkdir(dirname(absolute), { recursive: true }).then(() => symlink(entry.link ?? '', absolute));
    }
    return changes;
  }

  async dispose(): Promise<void> {
    this.kept.clear();
    this.wholeSince = null;
    // The index goes first: without it, a half-removed backup is simply none.
    await rm(join(this.folder, 'index.jsonl'), { force: true });
    await rm(this.folder, { recursive: true, force: true });
  }

  private async compare(
    entry: Kept | undefined,
    path: string,
    stats: Stats | null,
  ): Promise<Change['kind'] | null> {
    // An old file that only became visible, because an ignore rule changed, is not the agent's.
    if (!entry) return stats && this.isNew(stats) ? 'added' : null;
    if (entry.copy === undefined && entry.link === undefined) return stats ? 'added' : null;
    if (!stats) return 'deleted';
    const absolute = join(this.root, path);
    if (stats.isSymbolicLink()) return entry.link === (await readlink(absolute)) ? null : 'modified';
    if (entry.stamp === stampOf(stats)) return null;
    return entry.mode === stats.mode && (await this.earlierBytes(path))?.equals(await readFile(absolute))
      ? null
      : 'modified';
  }

  private isNew(stats: Stats): boolean {
    return this.wholeSince !== null && stats.ctimeMs >= this.wholeSince;
  }

  /** Planning files count even where git ignores them. */
  private async files(): Promise<string[]> {
    const paths: string[] = [];
    for (const start of ['.', '.planning', '.ultra']) {
      if (!(await lstat(join(this.root, start)).catch(() => null))?.isDirectory()) continue;
      for await (const { relative } of walk(this.root, start, NEVER)) paths.push(relative);
    }
    return paths;
  }

  private async stats(path: string): Promise<Stats | null> {
    const stats = await lstat(join(this.root, path)).catch(() => null);
    return stats?.isFile() || stats?.isSymbolicLink() ? stats : null;
  }

  private async missingFolder(path: string): Promise<string | undefined> {
    const parent = posix.dirname(path);
    if (parent === '.' || (await lstat(join(this.root, parent)).catch(() => null))) return undefined;
    return (await this.missingFolder(parent)) ?? parent;
  }

  private async removeEmptyFolders(path: string, entry: Kept | undefined): Promise<void> {
    const top = entry ? entry.newFolder : path.split('/')[0];
    for (
      let folder = posix.dirname(path);
      top && `${folder}/`.startsWith(`${top}/`);
      folder = posix.dirname(folder)
    ) {
      await rmdir(join(this.root, folder)).catch(() => undefined);
    }
  }

  private record(entry: object): Promise<void> {
    return appendFile(join(this.folder, 'index.jsonl'), `${JSON.stringify(entry)}\n`);
  }
}
