/** Adding requirements to the traceability table of a REQUIREMENTS.md. */
import { insertLines, replaceLines } from '../../formats/text/edits';
import { blocks, plain, proseLines } from '../../formats/text/markdown';
import { type PhaseOutline, traceRows } from '../../formats/planning/newProject';
import { tableRow } from '../../formats/text/render';
import { column, tables } from '../../formats/text/tables';

// `- v1 requirements: 9 total` and `- Mapped to phases: 9`
const TOTAL = /^(- (?:v[\d.]+ requirements|Mapped to phases): )(\d+)/i;

/** The rows go under the table's last, in its own order of columns, and the totals below it grow by as many. */
export function withTraceRows(text: string, phases: readonly PhaseOutline[]): string {
  const lines =
    blocks(proseLines(text)).find((block) => /^traceability/i.test(plain(block.text)))?.lines ?? [];
  const [table] = tables(lines);
  if (!table) return text;
  const places = [column(table, /^(req.*id|id)$/, /^req/), column(table, /phase/), column(table, /status/)];
  const rows = traceRows(phases).map((cells) =>
    table.headers.map((_, at) => cells[places.indexOf(at)] ?? ''),
  );
  const rule = lines.find((line) => /^[\s|:]*-[\s|:-]*$/.test(line.text) && line.text.includes('|'));
  const lastLine = table.rows.at(-1)?.[0]?.line ?? rule?.number ?? 0;
  const grown = (line: string) =>
    line.replace(TOTAL, (_, label: string, total: string) => `${label}${Number(total) + rows.length}`);
  const counted = lines
    .filter((line) => TOTAL.test(line.text))
    .reduce((all, line) => replaceLines(all, line.number, line.number, grown(line.text)), text);
  return insertLines(counted, lastLine, rows.map(tableRow).join('\n'));
}
