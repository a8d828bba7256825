import type { RequirementStatus } from '../model/standing';
import { replaceSpans } from './edits';
import { proseLines } from './markdown';
import { parseRequirements } from './requirements';
import { tick } from './roadmapEdit';
import { column, tables } from './tables';

/** Changes each requirement's box and row together. Blocked and deferred ones are never touched. */
export function syncRequirements(text: string, statuses: ReadonlyMap<string, RequirementStatus>): string {
  const requirements = parseRequirements(text, '').value;
  const edits = requirements.flatMap(({ id, box, row, deferred }) => {
    const status = statuses.get(id);
    if (!status || deferred || /blocked/i.test(row?.status ?? '')) return [];
    // A line that names several requirements is complete only when they all are.
    const speaksFor = (line: number) =>
      requirements.filter((one) => one.box?.line === line || one.row?.line === line);
    const agreed = (line: number) => speaksFor(line).every((one) => statuses.get(one.id) === 'Complete');
    return [
      ...(box ? tick(box, agreed(box.line)) : []),
      ...(row ? [{ ...row, text: status === 'Complete' && !agreed(row.line) ? 'In Progress' : status }] : []),
    ];
  });
  return replaceSpans(text, [...new Map(edits.map((edit) => [edit.line, edit])).values()]);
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
