import { isUtf8 } from 'node:buffer';
import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { decode, encodingProblem, undecodedLine } from '../formats/text/encoding';
import type { Parser } from '../formats/text/parser';
import { lazy } from '../model/lists';
import type { Place } from '../model/planning/basics';
import type { Problem } from '../model/planning/documents';
import type { ParsedFile } from '../model/planning/project';
import { yieldToEventLoop } from '../system/eventLoop';
import { readBriefly } from '../system/readBriefly';
import type { Buffers } from './buffers';
import { codePageOf } from './fileEncoding';

export const MAX_FILE_BYTES = 10 * 1024 * 1024;
/** One file holds every tag of a Task Master project. */
const MAX_TASKS_JSON_BYTES = 50 * 1024 * 1024;

export interface Listing {
  files: string[];
  folders: string[];
}

/**
 * A project's files, each read and parsed once until it is forgotten. Reads are synchronous, which is
 * several times faster for small files, and `yieldToEventLoop` keeps the event loop turning between them.
 */
export class FileCache {
  private readonly listings = new Map<string, Listing>();
  private readonly parsed = new Map<string, ParsedFile<unknown>>();
  private readonly undecodedLines = new Map<string, number>();

  constructor(
    readonly root: string,
    private readonly buffers?: Buffers,
  ) {}

  list(folder: string): Listing {
    const listing = this.listings.get(folder) ?? listFolder(join(this.root, folder));
    this.listings.set(folder, listing);
    return listing;
  }

  /** The path of a folder's entry, whatever its letter case. */
  find(folder: string, name: string, kind: keyof Listing = 'files'): string | undefined {
    const found = findName(this.list(folder)[kind], name);
    return found && `${folder}/${found}`;
  }

  /** A file that cannot be read counts as an empty one with a problem. A path always has the same parser. */
  async read<T>(path: string, parser: Parser<T>): Promise<ParsedFile<T>> {
    const known = this.parsed.get(path) as ParsedFile<T> | undefined;
    if (known) return known;
    await yieldToEventLoop();
    const { text, problem, undecoded } = this.text(path, parser.isOfFrontMatter);
    const warnings = undecoded ? [encodingProblem(undecoded)] : [];
    if (undecoded) this.undecodedLines.set(path, undecoded);
    else this.undecodedLines.delete(path);
    const { value, problems } = parser(text, path);
    const file = { path, value, problems: lazy(() => (problem ? [problem] : [...warnings, ...problems()])) };
    this.parsed.set(path, file);
    return file;
  }

  /** Those of the files read whose code page is not known. */
  get undecoded(): Place[] {
    return [...this.undecodedLines]
      .filter(([path]) => this.parsed.has(path))
      .map(([path, line]) => ({ path, line }));
  }

  /** Forgets a file, or a folder with all in it. */
  forget(path: string): void {
    if (!this.parsed.delete(path)) {
      for (const known of [this.parsed, this.listings]) {
        for (const key of known.keys()) if (key === path || key.startsWith(`${path}/`)) known.delete(key);
      }
    }
    for (let above = path; above.includes('/');) this.listings.delete((above = posix.dirname(above)));
  }

  private text(
    path: string,
    frontMatterOnly = false,
  ): { text: string; problem?: Problem; undecoded?: number | null } {
    const absolute = join(this.root, path);
    const failure = (code: string, why: string) => ({
      text: '',
      problem: { code, severity: 'error', line: 1, message: `The file was not read: ${why}.` } as const,
    });
    try {
      const unsaved = this.buffers?.unsaved(absolute);
      const limit = /(^|\/)tasks\.json$/i.test(path) ? MAX_TASKS_JSON_BYTES : MAX_FILE_BYTES;
      const tooLarge = failure('limit-exceeded', `it is larger than ${limit / 1024 / 1024} MB`);
      if (unsaved !== undefined) return unsaved.length > limit ? tooLarge : { text: unsaved };
      const bytes = readBriefly(absolute, () => statSync(absolute).size > limit);
      if (!bytes) return tooLarge;
      if (isUtf8(bytes)) return { text: decode(frontMatterOnly ? upToBody(bytes) : bytes).text };
      const decoded = decode(bytes, codePageOf(absolute, bytes, this.buffers));
      return { text: decoded.text, undecoded: undecodedLine(decoded) };
    } catch (error) {
      const { code = 'unknown error' } = error as NodeJS.ErrnoException;
      return code === 'ELOOP'
        ? failure('limit-exceeded', 'it is a loop of links')
        : failure('file-unreadable', code);
    }
  }
}

/** Up to the line that closes the front matter. All of it where there is no such line. */
function upToBody(bytes: Buffer): Buffer {
  const closing = bytes.toString('latin1', 0, 4) === '---\n' ? bytes.indexOf('\n---\n', 3) : -1;
  return closing < 0 ? bytes : bytes.subarray(0, closing + '\n---\n'.length);
}

export function findName(names: readonly string[], wanted: string): string | undefined {
  return names.includes(wanted)
    ? wanted
    : names.find((name) => name.trim().toLowerCase() === wanted.toLowerCase());
}

/** Empty where there is no such folder. Pipes and devices are left out, since reading one may never end. */
export function listFolder(absolute: string): Listing {
  const listing: Listing = { files: [], folders: [] };
  for (const entry of entriesOf(absolute)) {
    const kind = kindOfEntry(entry, absolute);
    if (kind) listing[kind].push(entry.name);
  }
  return listing;
}

export function entriesOf(absolute: string): Dirent[] {
  try {
    return readdirSync(absolute, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

function kindOfEntry(entry: Dirent, folder: string): keyof Listing | null {
  try {
    const target = entry.isSymbolicLink() ? statSync(join(folder, entry.name)) : entry;
    if (target.isDirectory()) return 'folders';
    return target.isFile() ? 'files' : null;
  } catch {
    // A broken link is listed, so that reading it reports why.
    return 'files';
  }
}
