import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { changedBetween, head } from '../git/commits';
import type { StatusEntry } from '../git/status';
import { isCheckOutput, isStatusRecord } from '../model/files/pathKinds';
import type { CheckRun } from './checks';

interface Memory {
  commit: string;
  uncommitted: string;
  runs: Map<string, CheckRun>;
}

/** One command need not run twice on one tree in one place. It lasts for one run, and no longer. */
export class PassedChecks {
  private readonly byPlace = new Map<string, Memory>();

  /** `entries` is git's status of the tree at `top`, on which `runs` have just passed. */
  async remember(top: string, entries: readonly StatusEntry[], runs: readonly CheckRun[]): Promise<void> {
    const commit = await head(top);
    if (commit === null) return;
    const byCommand = new Map(runs.map((run) => [run.command, run]));
    this.byPlace.set(top, { commit, uncommitted: await signature(top, entries), runs: byCommand });
  }

  /** What is known of the tree as it is now, by command. Our own records do not make it another tree. */
  async recall(top: string, entries: readonly StatusEntry[]): Promise<Map<string, CheckRun>> {
    const memory = this.byPlace.get(top);
    if (!memory || memory.uncommitted !== (await signature(top, entries))) return new Map();
    const committed = await changedBetween(top, memory.commit);
    if (!committed.every(isStatusRecord)) return new Map();
    return new Map(
      [...memory.runs].filter(([command]) => committed.length === 0 || !command.includes('.planning')),
    );
  }
}

async function signature(top: string, entries: readonly StatusEntry[]): Promise<string> {
  const relevant = entries.filter(
    ({ path, state }) =>
      state !== 'ignored' && !isStatusRecord(path) && !(state === 'untracked' && isCheckOutput(path)),
  );
  const stamps = relevant.map(async ({ path }) => {
    const stats = await lstat(join(top, path)).catch(() => null);
    return `${path} ${stats?.size ?? ''} ${stats?.mtimeMs ?? ''}`;
  });
  return (await Promise.all(stamps)).join('\n');
}
