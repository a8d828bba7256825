import type { TestStatus } from '../model/basics';
import { baseName } from '../model/ids';
import { appendToSection, insertLines, replaceSpans } from './edits';
import { plain, proseLines } from './markdown';
import { requirementIds } from './references';
import { code, day, inline, prose, section, table, tableRow, withFrontMatter } from './render';
import { column, tables } from './tables';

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

/** Adds a row to the map, in the map's own columns. With `replacing`, one for the same requirements is brought up to date instead. */
export function withMapRow(text: string, row: MapRow, replacing = false): string {
  const lines = proseLines(text);
  const map = tables(lines).find((one) => column(one, /^req/) >= 0 && column(one, /status/) >= 0);
  if (!map)
    return withMapRow(
      appendToSection(text, /verification map/i, table(HEADERS, [], true), '## Per-Task Verification Map'),
      row,
    );

  const values: [RegExp, string | number][] = [
    [/command/, row.command ? code(row.command) : '—'],
    [/exists/, row.status === 'pending' ? '—' : '✅'],
    [/status/, MARKS[row.status]],
    [/type/, row.type],
    [/^task/, row.task],
    [/^plan/, row.plan],
    [/^wave/, row.wave],
    [/^req/, row.requirements.join(', ')],
  ];
  const valueOf = (header: string) => values.find(([name]) => name.test(header))?.[1] ?? '—';
  const isSame = (cells: (typeof map.rows)[number]) =>
    String(requirementIds(plain(cells[column(map, /^req/)]?.text ?? ''))) === String(row.requirements);
  const old = replacing
    ? map.rows.filter(
        (cells) =>
          cells.length === map.headers.length &&
          isSame(cells) &&
          !/green|pass/i.test(cells[column(map, /status/)]?.text ?? ''),
      )
    : [];
  if (old.length === 0) {
    const header = lines.findIndex((line) => /\|\s*req/i.test(line.text) && /status/i.test(line.text)) + 1;
    return insertLines(text, map.rows.at(-1)?.[0]?.line ?? header + 1, tableRow(map.headers.map(valueOf)));
  }
  const updated = (header: string) => /command|exists|status/.test(header);
  return replaceSpans(
    text,
    old.flatMap((cells) =>
      cells.flatMap((cell, at) =>
        updated(map.headers[at] ?? '')
          ? { ...cell, text: tableRow([valueOf(map.headers[at] ?? '')]).slice(2, -2) }
          : [],
      ),
    ),
  );
}
