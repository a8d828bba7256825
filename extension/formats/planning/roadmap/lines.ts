/** The single lines of a roadmap: what each names, and whether it stands in a milestone that has shipped. */
import { PHASE_ID, unpadded } from '../../../model/planning/ids';
import { heading, type Line, plain } from '../../text/markdown';
import { alignedRow, type Cell, column, tables } from '../../text/tables';

// The "PIE-" of "Phase PIE-4".
const PROJECT_CODE = String.raw`(?:[A-Z][A-Z\d]{0,23}-(?=\d))?`;
// "4", "2.1", or the "2-01" of "Phase 2-01: Menu".
const ID = String.raw`${PROJECT_CODE}(\d+-\d+(?=\s*:)|${PHASE_ID})(?![\w.]\w|\s?[-–]\d)`;
// "[PIE.03] " names the project and the milestone. The word "Phase" may follow it, or not.
const BRACKET = String.raw`\[[A-Z][A-Z\d]{0,23}\.\d{1,4}\]\s*`;
const WORD = String.raw`(?:phase|fase|阶段)\s*`;
// "Phase 4: Menu", "✅ Fase 2.1 — Horno", "[PIE.03] 04: Menu"
const PHASE = new RegExp(
  String.raw`^[^\p{L}\d]{0,8}?(?:${BRACKET}(?:${WORD})?|${WORD})${ID}[\s:：.—–-]*(.*)`,
  'iu',
);
// "4. Menu", "Phase PIE-4", "[PIE.03] 04: Menu"
const ROW = new RegExp(
  String.raw`^(?:${BRACKET})?(?:phase\s*)?${PROJECT_CODE}(${PHASE_ID})(?![-–]\d)(?:$|[.:\s])(.*)`,
  'i',
);
// "Phases 5-8", "Phase 4"
const RANGE = new RegExp(String.raw`phases? (${PHASE_ID})(?: ?[-–] ?(${PHASE_ID}))?`, 'i');
const SHIPPED = /✅|\bshipped\b|\bcompleted? milestones?\b/i;
const NOT_SHIPPED = /🚧|📋|in progress|not (yet )?shipped/iu;

/** The id and the rest of a line or heading that names a phase. */
export function phaseLine(text: string): { id: string; rest: string } | null {
  const [, id, rest = ''] = PHASE.exec(text.replace(/^\*\*(.*?)\*\*/, '$1 —')) ?? [];
  return id ? { id: unpadded(id), rest: plain(rest) } : null;
}

export interface ProgressRow {
  id: string;
  name: string;
  status: Cell;
  plans?: Cell;
  completed?: Cell;
}

/** The rows of the progress table, which is the one with both a Phase and a Status column. */
export function progressRows(lines: Line[]): ProgressRow[] {
  return tables(lines).flatMap((table) => {
    const [phase, status] = [column(table, /^(phase|fase|阶段)/), column(table, /^(status|estado|状态)/)];
    if (column(table, /^req/) === 0) return [];
    return table.rows.flatMap((written) => {
      const row = alignedRow(table, written, status) ?? [];
      const [, id, name = ''] = ROW.exec(plain(row[phase]?.text ?? '')) ?? [];
      const [plans, completed] = [row[column(table, /^plans/)], row[column(table, /^completed/)]];
      return id && row[status] ? { id: unpadded(id), name, status: row[status], plans, completed } : [];
    });
  });
}

/** The lines under a `<summary>` or a milestone heading that says it has shipped. A fold alone proves nothing. */
export function shippedLines(lines: Line[]): Set<number> {
  const shipped = new Set<number>();
  let [fold, level]: [boolean | null, number] = [null, 0];
  for (const { number, text } of lines) {
    const title = heading(text);
    if (text.includes('<summary')) fold = isShipped(text);
    else if (text.includes('</details>')) fold = null;
    else if (title && title.level > 1 && !phaseLine(title.text)) {
      const isBelowShipped = level > 0 && title.level > level;
      if (!isBelowShipped) level = isShipped(title.text) ? title.level : 0;
    }
    if (fold ?? level) shipped.add(number);
  }
  return shipped;
}

export function isShipped(text: string): boolean {
  return SHIPPED.test(text) && !NOT_SHIPPED.test(text);
}

/** The first and the last id of "Phases 5-8". */
export function phaseRange(text: string): [string, string] | null {
  const [, from, to = from] = RANGE.exec(text) ?? [];
  return from && to ? [unpadded(from), unpadded(to)] : null;
}

export function shippedRanges(lines: Line[]): [string, string][] {
  return lines.flatMap(({ text }) => {
    const isMilestone = /\bv\d/.test(text) && isShipped(text) && !text.includes('|');
    const range = isMilestone && !phaseLine(heading(text)?.text ?? '') ? phaseRange(text) : null;
    return range ? [range] : [];
  });
}
