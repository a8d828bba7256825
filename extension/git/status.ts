/** What differs from the last commit in a work tree, and in the repositories that lie inside it. */
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isCachePath, isInstalledPath } from '../model/files/pathKinds';
import { git, records } from './git';

export interface Blob {
  mode: string;
  hash: string;
}

export interface StatusEntry {
  /** From the top. A folder, which is listed only where git does not look into it, ends in a slash. */
  path: string;
  state: 'changed' | 'untracked' | 'ignored';
  /** From the top to the repository that it belongs to, ending in a slash unless empty. */
  repository: string;
  committed: Blob | null;
  staged: Blob | null;
}

export interface Status {
  entries: StatusEntry[];
  /** Repositories inside this one that are no submodules, each ending in a slash. */
  nested: string[];
}

const GITLINK = '160000';
const NO_FILE = '000000';
const STATUS = ['status', '--porcelain=v2', '-z', '--untracked-files=all', '--no-renames'];

/** Installed packages count as ignored, whatever `.gitignore` says. `refresh` makes later calls faster. */
export async function workTreeStatus(top: string, { refresh = false } = {}): Promise<Status> {
  const env = refresh ? { GIT_OPTIONAL_LOCKS: '1' } : {};
  const status: Status = { entries: [], nested: [] };
  const repositories = [''];
  for (const repository of repositories) {
    const args = [...STATUS, '--ignored=matching', '--ignore-submodules=none'];
    for (const entry of await readEntries(top, repository, await git(join(top, repository), args, { env }))) {
      if (entry.staged?.mode === GITLINK) {
        if (statSync(join(top, entry.path, '.git'), { throwIfNoEntry: false }))
          repositories.push(`${entry.path}/`);
        continue;
      }
      const nested = entry.path.endsWith('/') ? await repositoriesAt(top, entry.path) : [];
      repositories.push(...nested);
      status.nested.push(...nested);
      if (!nested.includes(entry.path)) status.entries.push(entry);
    }
  }
  return status;
}

/** Only the named paths, which belong to the repository at `top`. Ignored files are left out. */
export async function statusOf(top: string, paths: readonly string[]): Promise<StatusEntry[]> {
  // A command line has a limit, and status cannot read paths from its input.
  const named = paths.join().length < 8000 ? paths : [];
  const wanted = new Set(paths);
  const entries = await readEntries(top, '', await git(top, [...STATUS, '--', ...named]));
  return entries.filter(({ path, state }) => wanted.has(path) && state !== 'ignored');
}

async function readEntries(top: string, repository: string, output: string): Promise<StatusEntry[]> {
  const entries: StatusEntry[] = [];
  for (const record of records(output)) {
    // "? notes.txt", "! dist/", or "1 .M N... 100644 100644 100644 e69de29 e69de29 src/a.js"
    const fields = record.split(' ');
    const [kind, , , committedMode, stagedMode, presentMode, committedHash, stagedHash] = fields;
    const pathField = { '1': 8, u: 10 }[kind ?? ''] ?? 1;
    const path = repository + fields.slice(pathField).join(' ');
    if (kind !== '1') {
      const isIgnored = kind === '!' || (kind === '?' && isInstalledPath(path));
      const unlessIgnored = kind === '?' ? 'untracked' : 'changed';
      const state = isIgnored ? 'ignored' : unlessIgnored;
      entries.push({ path, state, repository, committed: null, staged: null });
      continue;
    }
    const [committed, staged] = [blob(committedMode, committedHash), blob(stagedMode, stagedHash)];
    const mayBeUntouched = committedHash === stagedHash && committedMode === presentMode;
    if (mayBeUntouched && committed && (await holdsBlob(join(top, path), committed))) continue;
    entries.push({ path, state: 'changed', repository, committed, staged });
  }
  return entries;
}

function blob(mode = NO_FILE, hash = ''): Blob | null {
  return mode === NO_FILE ? null : { mode, hash };
}

/** Git calls a file changed for ever if it was committed with line ends that `.gitattributes` forbids. */
async function holdsBlob(absolute: string, { hash }: Blob): Promise<boolean> {
  const bytes = await readFile(absolute).catch(() => null);
  if (!bytes) return false;
  const digest = createHash(hash.length === 40 ? 'sha1' : 'sha256');
  return digest.update(`blob ${bytes.length}\0`).update(bytes).digest('hex') === hash;
}

/** The folder itself if it is a repository, or else those of its children that are, as under `repos/`. */
async function repositoriesAt(top: string, folder: string): Promise<string[]> {
  if (isInstalledPath(folder) || isCachePath(folder) || /(^|\/)vendor\/$/.test(folder)) return [];
  // A `.git` that is a file belongs to another worktree, which is none of our business.
  const isRepository = (path: string) =>
    statSync(join(top, path, '.git'), { throwIfNoEntry: false })?.isDirectory() ?? false;
  if (isRepository(folder)) return [folder];
  const children = await readdir(join(top, folder), { withFileTypes: true }).catch(() => []);
  return children
    .filter((child) => child.isDirectory())
    .map(({ name }) => `${folder}${name}/`)
    .filter(isRepository);
}

/** The bytes that checking a committed file out would give. */
export async function committedBytes(
  top: string,
  { path, repository }: StatusEntry,
  blob: Blob,
): Promise<Buffer> {
  const isLink = blob.mode === '120000';
  const how = isLink ? ['blob'] : ['--filters', `--path=${path.slice(repository.length)}`];
  const output = await git(join(top, repository), ['cat-file', ...how, blob.hash], { encoding: 'latin1' });
  return Buffer.from(output, 'latin1');
}
