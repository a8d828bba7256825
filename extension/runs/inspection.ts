/** Compares what an agent really changed with what it was allowed to. */
import { join } from 'node:path';
import type { Role } from '../agents/agent';
import { decode } from '../formats/encoding';
import { coveredBy } from '../model/conflicts';
import type { Reason } from '../model/errors';
import { findLeaks } from '../model/leaks';
import { isPlanningPath } from '../model/pathKinds';
import { readBytes } from '../project/writer';
import type { Backup, Change } from './backup';

export interface Scope {
  /** The files, folders and globs that the work names. Null where it names none, and so has no strays. */
  declared: readonly string[] | null;
  /** Those that it may delete. */
  deletable: readonly string[];
}

export interface Objection {
  why: string;
  reason?: Reason;
}

export function isAmong(path: string, declared: readonly string[]): boolean {
  return declared.some((pattern) => coveredBy(pattern)(path));
}

/** What ends the work at once, with no second try. */
export async function violation(
  changes: readonly Change[],
  role: Role,
  scope: Scope,
  backup: Backup,
): Promise<Objection | null> {
  const named = (test: (change: Change) => boolean) =>
    changes
      .filter(test)
      .map(({ path }) => path)
      .slice(0, 10)
      .join(', ');
  const planning = named(({ path }) => isPlanningPath(path));
  if (planning) return { why: `It wrote to planning files, which only GSD Workbench may do: ${planning}.` };
  const forbidden = named(({ path }) => !role.policy.mayWrite?.(path));
  if (forbidden) return { why: `It changed files that the ${role.name} may not: ${forbidden}.` };
  const deleted = named(({ path, kind }) => kind === 'deleted' && !isAmong(path, scope.deletable));
  if (deleted) return { why: `It deleted files that were not declared for deletion: ${deleted}.` };

  for (const { path } of changes.filter(({ kind }) => kind !== 'deleted')) {
    const [before, after] = [
      await backup.earlierBytes(path),
      await readBytes(join(backup.root, path)).catch(() => null),
    ].map((bytes) => (bytes ? decode(bytes).text : ''));
    const [known, lines] = [new Set(before?.split('\n')), after?.split('\n') ?? []];
    const leak = findLeaks(after ?? '').find(({ line }) => !known.has(lines[line - 1] ?? ''));
    if (leak)
      return {
        why: `${path}:${leak.line} holds ${leak.what} (${leak.masked}), so nothing was committed.`,
        reason: 'security_scan_failed',
      };
  }
  return null;
}
