import type { Requirement } from '../../../model/planning/documents';
import type { RequirementStatus } from '../../../model/progress/position';
import { withStatus } from '../../taskLists/statusEdit';
import { type Replacement, replaceSpans } from '../../text/edits';
import { plain, proseLines } from '../../text/markdown';
import { taskStatusOf } from '../../text/statusWords';
import { column, tables } from '../../text/tables';
import { tick } from '../roadmap/editProgress';
import { parseRequirements } from './read';

const GAPS_FOUND = /^gaps found/i;

/**
 * Moves requirements on to the status that they have earned, box and row together. Only `reopening` takes one
 * back. A status that somebody chose, such as "Blocked" or "FAILED (deferred)", is never touched.
 */
export function recordInRequirements(
  text: string,
  statuses: ReadonlyMap<string, RequirementStatus>,
  reopening: boolean,
): string {
  const requirements = parseRequirements(text, '').value;
  const others = requirements.map(({ row }) => row?.status ?? '');
  // A line that names several requirements is complete only when they all are.
  const isComplete = (line: number) =>
    requirements
      .filter(({ box, row }) => box?.line === line || row?.line === line)
      .every(({ id }) => statuses.get(id) === 'Complete');

  const edits = requirements.flatMap(({ id, box, row, deferred }): Replacement[] => {
    const earned = statuses.get(id);
    const said = progressOf(row);
    const isSettled = said === 'done' || (box?.ticked === true && earned !== 'Complete');
    if (!earned || deferred || said === null) return [];
    const boxEdits = box && (reopening || isComplete(box.line)) ? tick(box, isComplete(box.line)) : [];
    if (!row || (!reopening && (isSettled || earned === 'Pending'))) return boxEdits;
    const status = earned === 'Complete' && !isComplete(row.line) ? 'In Progress' : earned;
    return [...boxEdits, { ...row, text: reworded(row.status, status, others) }];
  });
  return replaceSpans(text, [...new Map(edits.map((edit) => [edit.line, edit])).values()]);
}

/** Null for a status that is no step on the usual way. */
function progressOf(row: Requirement['row']): 'todo' | 'active' | 'done' | null {
  const written = plain(row?.status ?? '');
  if (/^[—–-]?$/.test(written)) return 'todo';
  const status = GAPS_FOUND.test(written) ? 'active' : taskStatusOf(written);
  return status === 'blocked' || status === 'skipped' ? null : status;
}

function reworded(old: string, status: RequirementStatus, others: readonly string[]): string {
  const known = old.replace(GAPS_FOUND, 'In Progress');
  if (status === 'Gaps Found') return withStatus(known, 'active', status);
  const kind = ({ Pending: 'todo', 'In Progress': 'active', Complete: 'done' } as const)[status];
  return taskStatusOf(known) === kind ? known : withStatus(known, kind, status, others);
}

/** Gives requirements another phase in the traceability table. */
export function retrace(text: string, ids: readonly string[], phaseId: string): string {
  const rows = new Set(
    parseRequirements(text, '')
      .value.filter(({ id }) => ids.includes(id))
      .map(({ row }) => row?.line),
  );
  const cells = tables(proseLines(text)).flatMap((table) =>
    table.rows.flatMap((row) => row[column(table, /phase/)] ?? []),
  );
  return replaceSpans(
    text,
    cells.filter(({ line }) => rows.has(line)).map((cell) => ({ ...cell, text: `Phase ${phaseId}` })),
  );
}
