import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { commitTimes } from '../git/history';
import { lazy } from '../model/lists';
import type { PhaseFolder } from '../model/planning/project';
import { MAX_FILE_BYTES } from './fileCache';

/** A copy or a checkout stamps files a moment apart, in no particular order. */
const SAME_MOMENT_MS = 2000;

/** Tells whether the work changed after it was verified. */
export class Freshness {
  private readonly history: () => Promise<{ asOf: number; times: Map<string, number> }>;

  constructor(
    private readonly root: string,
    planningFolder: string,
    mayRunGit: boolean,
  ) {
    this.history = lazy(async () => {
      const asOf = Date.now();
      const none = new Map<string, number>();
      // Without git, or without a commit, the files' own times decide.
      const times =
        mayRunGit && inRepository(root) ? await commitTimes(root, planningFolder).catch(() => none) : none;
      return { asOf, times };
    });
  }

  async isStale({
    verification,
    plans,
    summaries,
  }: Pick<PhaseFolder, 'verification' | 'plans' | 'summaries'>): Promise<boolean> {
    if (!verification) return false;
    const { covered } = verification.value;
    if (covered) {
      const listed = new Set(covered.files.map((path) => posix.normalize(path)));
      const unlisted = [...plans, ...summaries].some(({ path }) => !listed.has(path));
      return unlisted || digestOf(this.root, [...listed]) !== covered.digest;
    }
    if (summaries.length === 0) return false;
    const { asOf, times } = await this.history();
    const changedAt = (path: string) => {
      const modified = statSync(join(this.root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
      return modified > asOf ? modified : (times.get(path) ?? modified);
    };
    const verifiedAt = changedAt(verification.path) + SAME_MOMENT_MS;
    return summaries.some(({ path, value }) => value.status !== 'empty' && changedAt(path) > verifiedAt);
  }
}

/** GSD's digest of the files that a verification vouches for; null where one cannot be read. */
export function digestOf(root: string, paths: readonly string[]): string | null {
  const sha256 = (data: Uint8Array | string) => createHash('sha256').update(data).digest('hex');
  try {
    const lines = paths.toSorted().map((path) => {
      const stats = statSync(join(root, path));
      if (path.startsWith('../') || !stats.isFile() || stats.size > MAX_FILE_BYTES) throw new Error(path);
      return `${path}\n${sha256(readFileSync(join(root, path)))}\n`;
    });
    return `v1:sha256:${sha256(`v1\n${lines.join('')}`)}`;
  } catch {
    return null;
  }
}

function inRepository(folder: string): boolean {
  return existsSync(join(folder, '.git')) || (dirname(folder) !== folder && inRepository(dirname(folder)));
}
