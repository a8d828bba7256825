/** Brings the map of VALIDATION.md up to date. Each row answers for its own command, and keeps it. */
import { posix } from 'node:path';
import { withMapRow, withRowChanged } from '../../formats/planning/validation/write';
import type { TestStatus } from '../../model/planning/basics';
import type { ValidationRow } from '../../model/planning/documents';
import type { Resolution } from './gapFiller';

export interface RanRow extends ValidationRow {
  /** `missing` names a test file that is not there, and `manual` has no command. */
  result: 'passed' | 'failed' | 'missing' | 'manual';
}

export const isTested = ({ end }: Resolution) => end === 'covered' || end === 'filled';

function statusOf(resolution: Resolution): TestStatus {
  if (isTested(resolution)) return 'passing';
  return resolution.end === 'escalated' || resolution.gap === 'test_fails' ? 'failing' : 'pending';
}

export function withResults(
  text: string,
  rows: readonly RanRow[],
  resolutions: readonly Resolution[],
  planOf: (id: string) => { id: string; wave: number } | undefined,
): string {
  const rowsOf = (id: string) => rows.filter(({ requirements }) => requirements.includes(id));
  const statusOfRow = (row: RanRow): TestStatus => {
    if (row.result !== 'passed')
      return { failed: 'failing' as const, missing: 'pending' as const, manual: row.status }[row.result];
    // A command that passes does not show a requirement whose test is still lacking.
    const own = resolutions.filter(({ id }) => row.requirements.includes(id));
    const lacking = own.filter(
      (one) => !isTested(one) && rowsOf(one.id).every(({ result }) => result !== 'failed'),
    );
    const [first] = lacking;
    return first && lacking.length === own.length ? statusOf(first) : 'passing';
  };
  const changes = new Map<RanRow, { status: TestStatus; command?: string }>(
    rows.map((row) => [row, { status: statusOfRow(row) }]),
  );

  const unmapped: Resolution[] = [];
  for (const resolution of resolutions) {
    const status = statusOf(resolution);
    const own = rowsOf(resolution.id);
    const alone = own.filter(({ requirements }) => requirements.length === 1);
    const blank = alone.find(({ command }) => /^\W*$/.test(command));
    const isShown = own.some(
      (row) => changes.get(row)?.status === status && (status !== 'passing' || runsTests(row, resolution)),
    );
    // A row is given a command only where it has none, or where no row of its requirement can be run.
    const vacant = blank ?? (own.every(({ result }) => result === 'missing') ? alone[0] : undefined);
    const command = isTested(resolution) ? (resolution.command ?? undefined) : undefined;
    if (vacant && (!isShown || vacant.status === 'failing')) changes.set(vacant, { status, command });
    else if (!isShown) unmapped.push(resolution);
  }

  let edited = text;
  for (const [row, change] of changes) {
    const fileExists = row.result === 'passed' || change.command !== undefined;
    if (change.status !== row.status || change.command)
      edited = withRowChanged(edited, row.line, { ...change, fileExists });
  }
  for (const resolution of unmapped) {
    const { id, type, command } = resolution;
    const plan = planOf(id);
    const row = {
      task: '—',
      plan: plan?.id ?? '—',
      wave: plan?.wave ?? 0,
      requirements: [id],
      type,
      command,
    };
    edited = withMapRow(edited, { ...row, status: statusOf(resolution) });
  }
  return edited;
}

function runsTests({ command, result }: RanRow, resolution: Resolution): boolean {
  const files = resolution.tests?.map(({ file }) => posix.basename(file)) ?? [];
  const namesThem = files.length > 0 && files.every((name) => command.includes(name));
  return result === 'passed' && (command === resolution.command || namesThem);
}
