import type { TestStatus } from '../../../model/planning/basics';
import { baseName } from '../../../model/planning/ids';
import { appendToSection, insertLines, replaceSpans } from '../../text/edits';
import { proseLines } from '../../text/markdown';
import { code, day, inline, prose, section, table, tableRow, withFrontMatter } from '../../text/render';
import { type Cell, column, tables } from '../../text/tables';

export interface MapRow {
  task: string;
  plan: string;
  wave: number;
  requirements: string[];
  type: string;
  command: string | null;
  status: TestStatus;
}

const HEADERS = [
  'Task ID',
  'Plan',
  'Wave',
  'Requirement',
  'Test Type',
  'Automated Command',
  'File Exists',
  'Status',
];
const MARKS = { pending: '⬜ pending', passing: '✅ green', failing: '❌ red', flaky: '⚠️ flaky' };

export function renderValidation(folder: string, title: string, infrastructure: string, at: Date): string {
  const name = baseName(folder);
  return withFrontMatter(
    {
      phase: name,
      slug: name.replace(/^[^-]*-/, ''),
      status: 'draft',
      nyquist_compliant: false,
      wave_0_complete: false,
      created: day(at),
    },
    `# ${inline(title)} - Validation`,
    section('## Test Infrastructure', prose(infrastructure)),
    section('## Per-Task Verification Map', table(HEADERS, [], true)),
  );
}

/** Adds a row to the map, in the map's own columns. */
export function withMapRow(text: string, row: MapRow): string {
  const lines = proseLines(text);
  const map = tables(lines).find((one) => column(one, /^req/) >= 0 && column(one, /status/) >= 0);
  if (!map)
    return withMapRow(
      appendToSection(text, /verification map/i, table(HEADERS, [], true), '## Per-Task Verification Map'),
      row,
    );

  const values: [RegExp, string | number][] = [
    [/command/, row.command ? code(row.command) : '—'],
    [/exists/, row.status === 'pending' || !row.command ? '—' : '✅'],
    [/status/, MARKS[row.status]],
    [/type/, row.type],
    [/^task/, row.task],
    [/^plan/, row.plan],
    [/^wave/, row.wave],
    [/^req/, row.requirements.join(', ')],
  ];
  const valueOf = (header: string) => values.find(([name]) => name.test(header))?.[1] ?? '—';
  const header = lines.findIndex((line) => /\|\s*req/i.test(line.text) && /status/i.test(line.text)) + 1;
  return insertLines(text, map.rows.at(-1)?.[0]?.line ?? header + 1, tableRow(map.headers.map(valueOf)));
}

/** Sets the status of the row on that line, and its command where one is given. Its other cells stay. */
export function withRowChanged(
  text: string,
  line: number,
  { status, command, fileExists }: { status: TestStatus; command?: string; fileExists: boolean },
): string {
  const isOnLine = ([cell]: Cell[]) => cell?.line === line;
  const map = tables(proseLines(text)).find(({ rows }) => rows.some(isOnLine));
  const cells = map?.rows.find(isOnLine);
  if (!map || !cells) return text;
  const commandColumn = column(map, /command/, /^test$|automated/);
  // A row with a stray pipe is shifted, so what stands right of the command is counted from the end.
  const cellAt = (at: number) =>
    at < 0 ? undefined : cells.at(at > commandColumn ? at - map.headers.length : at);
  const exists = cellAt(column(map, /exists/));
  const saysMissing = /❌|W0|^—$|^no\b/i.test(exists?.text ?? '');
  const changes: [Cell | undefined, string | undefined][] = [
    [cellAt(column(map, /^status/, /status|result/)), MARKS[status]],
    [cellAt(commandColumn), command && code(command)],
    [exists, fileExists && saysMissing ? '✅' : undefined],
  ];
  return replaceSpans(
    text,
    changes.flatMap(([cell, value]) =>
      cell && value ? { ...cell, text: tableRow([value]).slice(2, -2) } : [],
    ),
  );
}
