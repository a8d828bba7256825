/** The table of VALIDATION.md that names the tests of each requirement. */
import { appendToSection, replaceLines } from '../../text/edits';
import { proseLines } from '../../text/markdown';
import { code, table, tableRow } from '../../text/render';
import { cellValue, tables } from '../../text/tables';

export interface CitedTest {
  file: string;
  name: string;
  /** The file of the product that it exercises. */
  source: string;
  /** The function, route or command of that file. */
  uses: string;
}

export type CoveringTest = CitedTest & { requirement: string };

const HEADERS = ['Covers', 'Test File', 'Test', 'Exercises', 'In'];

function testTable(text: string) {
  return tables(proseLines(text)).find(({ headers }) => headers.join() === HEADERS.join().toLowerCase());
}

export function coveringTests(text: string): CoveringTest[] {
  return (testTable(text)?.rows ?? []).map((cells) => {
    const [requirement = '', file = '', name = '', uses = '', source = ''] = cells.map(cellValue);
    return { requirement, file, name, source, uses };
  });
}

/** Makes these the rows of the table. */
export function withCoveringTests(text: string, tests: readonly CoveringTest[]): string {
  const rows = tests.map(({ requirement, file, name, uses, source }) => [
    requirement,
    ...[file, name, uses, source].map(code),
  ]);
  const oldLines = testTable(text)?.rows.flatMap(([cell]) => cell?.line ?? []);
  const [first, last] = [oldLines?.[0], oldLines?.at(-1)];
  if (first && last) return replaceLines(text, first - 2, last, table(HEADERS, rows) || 'None.');
  if (rows.length === 0) return text;
  const added = oldLines ? rows.map(tableRow).join('\n') : table(HEADERS, rows);
  return appendToSection(text, /^covering tests/i, added, '## Covering Tests');
}
