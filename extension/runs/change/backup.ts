import { constants, type Stats } from 'node:fs';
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
import { readBytes } from '../../project/writer';
import { writeAtomic } from '../../system/atomic';

export interface Change {
  /** From the project's folder. */
  path: string;
  kind: 'added' | 'modified' | 'deleted';
}

/** Without `copy` or `link`, the file did not exist. */
interface Kept {
  path: string;
  copy?: string;
  link?: string;
  mode?: number;
  stamp?: string;
  /** The topmost folder above it that did not exist either. */
  newFolder?: string;
  /** The work has changed it. Otherwise it is only kept in case. */
  claimed?: true;
}

/** Something that we cannot watch is at work. Unless git knows the rest, every file has been kept. */
export interface UnwatchedPeriod {
  wholeSince: number;
  byGit?: boolean;
}

/** A line of the index. A later one about a path replaces an earlier. Version 1 has no header and no claims. */
type IndexLine = { version: number } | Kept | UnwatchedPeriod | { wholeSince: null };

const INDEX = 'index.jsonl';
const VERSION = 2;
const EXECUTABLE = 0o100;

export const stampOf = ({ ino, size, mtimeMs, ctimeMs }: Stats) => `${ino} ${size} ${mtimeMs} ${ctimeMs}`;

/** The earlier bytes of files that may change, kept on disk so that a crash loses none. */
export class Backup {
  version = VERSION;
  unwatchedPeriod: UnwatchedPeriod | null = null;
  private readonly kept = new Map<string, Kept>();
  private lines = 0;

  constructor(
    readonly root: string,
    readonly folder: string,
  ) {}

  static async load(root: string, folder: string): Promise<Backup> {
    const backup = new Backup(root, folder);
    const index = (await readBytes(join(folder, INDEX)))?.toString() ?? '';
    // What follows the last line end was being written at the crash, before its file was touched.
    const lines = index.split('\n').slice(0, -1);
    if (lines.length) backup.version = 1;
    for (const line of lines) backup.apply(JSON.parse(line) as IndexLine);
    return backup;
  }

  get paths(): string[] {
    return [...this.kept.keys()].sort();
  }

  has(path: string): boolean {
    return this.kept.has(path);
  }

  isClaimed(path: string): boolean {
    return this.kept.get(path)?.claimed ?? false;
  }

  /** Whether the work made this file. */
  wasAbsent(path: string): boolean {
    const entry = this.kept.get(path);
    return entry?.claimed === true && entry.copy === undefined && entry.link === undefined;
  }

  /** Takes the file as it is now for its earlier state. */
  async keep(path: string): Promise<void> {
    const stats = await this.stats(path);
    if (stats && this.kept.get(path)?.stamp === stampOf(stats)) return;
    if (!stats) return this.record({ path, newFolder: await this.missingFolder(path) });
    const absolute = join(this.root, path);
    if (stats.isSymbolicLink()) return this.record({ path, link: await readlink(absolute) });
    const copy = await this.nextCopy();
    await copyFile(absolute, join(this.folder, copy), constants.COPYFILE_FICLONE);
    await this.record({ path, copy, mode: stats.mode, stamp: stampOf(stats) });
  }

  /** For a file that has changed already. `earlier` has git's mode for it, and is null where there was none. */
  async keepAs(path: string, earlier: { bytes: Buffer; mode: string } | null): Promise<void> {
    // Which of its folders are new is not known, so any that it leaves empty goes with it.
    if (!earlier) return this.record({ path, newFolder: path.replace(/^((?:\.\.\/)*[^/]*).*/, '$1') });
    if (earlier.mode === '120000') return this.record({ path, link: earlier.bytes.toString() });
    const copy = await this.nextCopy();
    await writeAtomic(join(this.folder, copy), earlier.bytes);
    await this.record({ path, copy, mode: parseInt(earlier.mode, 8) });
  }

  /** Gives another backup the earlier state of these files. */
  async copyTo(other: Backup, paths: readonly string[]): Promise<void> {
    for (const path of paths) {
      const { link, mode = 0o644 } = this.kept.get(path) ?? {};
      const bytes = link === undefined ? await this.earlierBytes(path) : Buffer.from(link);
      await other.keepAs(path, bytes && { bytes, mode: link === undefined ? mode.toString(8) : '120000' });
    }
  }

  async claim(path: string): Promise<void> {
    const entry = this.kept.get(path);
    if (entry && !entry.claimed) await this.record({ ...entry, claimed: true });
  }

  setUnwatchedPeriod(unwatchedPeriod: UnwatchedPeriod | null): Promise<void> {
    return this.record(unwatchedPeriod ?? { wholeSince: null });
  }

  /** Those of the kept paths that really differ from their earlier bytes. */
  async changes(paths: readonly string[] = this.paths): Promise<Change[]> {
    const changes: Change[] = [];
    for (const path of paths) {
      const kind = await this.compare(path);
      if (kind) changes.push({ path, kind });
    }
    return changes;
  }

  async earlierBytes(path: string): Promise<Buffer | null> {
    const copy = this.kept.get(path)?.copy;
    return copy === undefined ? null : readFile(join(this.folder, copy));
  }

  /** Puts the exact earlier bytes back. What stood there is first copied under `discarded`, if given. */
  async restore(paths: readonly string[], discarded?: string): Promise<Change[]> {
    const changes = await this.changes(paths);
    // A new file may stand where a folder was, or the other way round.
    const addedFirst = changes.toSorted((a, b) => Number(b.kind === 'added') - Number(a.kind === 'added'));
    for (const { path } of addedFirst) {
      const absolute = join(this.root, path);
      const entry = this.kept.get(path) ?? { path };
      if (discarded && (await this.stats(path))?.isFile())
        await writeAtomic(join(discarded, path.replaceAll('../', '__/')), await readFile(absolute));
      await rm(absolute, { force: true }).catch(() => rmdir(absolute));

      const earlier = await this.earlierBytes(path);
      if (earlier) {
        await writeAtomic(absolute, earlier);
        await chmod(absolute, entry.mode ?? 0o644);
      } else if (entry.link !== undefined) {
        await mkdir(dirname(absolute), { recursive: true });
        await symlink(entry.link, absolute);
      } else await this.removeEmptyFolders(entry);
    }
    return changes;
  }

  async dispose(): Promise<void> {
    this.kept.clear();
    Object.assign(this, { unwatchedPeriod: null, lines: 0, version: VERSION });
    // The index goes first: without it, a half-removed backup is simply none.
    await rm(join(this.folder, INDEX), { force: true });
    await rm(this.folder, { recursive: true, force: true });
  }

  /** Null for whatever is neither a file nor a link. */
  async stats(path: string): Promise<Stats | null> {
    const stats = await lstat(join(this.root, path)).catch(() => null);
    return stats?.isFile() || stats?.isSymbolicLink() ? stats : null;
  }

  private async compare(path: string): Promise<Change['kind'] | null> {
    const entry = this.kept.get(path);
    if (!entry) return null;
    const stats = await this.stats(path);
    if (entry.copy === undefined && entry.link === undefined) return stats ? 'added' : null;
    if (!stats) return 'deleted';
    const absolute = join(this.root, path);
    if (stats.isSymbolicLink()) return entry.link === (await readlink(absolute)) ? null : 'modified';
    if (entry.stamp === stampOf(stats)) return null;
    const sameMode =
      process.platform === 'win32' || ((entry.mode ?? 0) & EXECUTABLE) === (stats.mode & EXECUTABLE);
    const sameBytes = (await this.earlierBytes(path))?.equals(await readFile(absolute));
    return sameMode && sameBytes ? null : 'modified';
  }

  private async missingFolder(path: string): Promise<string | undefined> {
    const parent = posix.dirname(path);
    if (parent === '.' || (await lstat(join(this.root, parent)).catch(() => null))) return undefined;
    return (await this.missingFolder(parent)) ?? parent;
  }

  private async removeEmptyFolders({ path, newFolder }: Kept): Promise<void> {
    if (!newFolder) return;
    for (
      let folder = posix.dirname(path);
      `${folder}/`.startsWith(`${newFolder}/`);
      folder = posix.dirname(folder)
    )
      await rmdir(join(this.root, folder)).catch(() => undefined);
  }

  private async nextCopy(): Promise<string> {
    await mkdir(this.folder, { recursive: true });
    return `copy-${this.lines}`;
  }

  private async record(line: IndexLine): Promise<void> {
    const header = this.lines === 0 ? [{ version: VERSION }] : [];
    if (this.lines === 0) await mkdir(this.folder, { recursive: true });
    const text = [...header, line].map((one) => `${JSON.stringify(one)}\n`).join('');
    await appendFile(join(this.folder, INDEX), text);
    this.apply(line);
  }

  private apply(line: IndexLine): void {
    this.lines++;
    if ('path' in line) this.kept.set(line.path, line);
    else if ('version' in line) this.version = line.version;
    else this.unwatchedPeriod = line.wholeSince === null ? null : line;
  }
}
