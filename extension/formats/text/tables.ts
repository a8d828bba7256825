import type { Span } from '../../model/planning/documents';
import { unescapeComments } from './escapes';
import { CODE, codeIn, type Line, plain } from './markdown';
import { taskStatusOf } from './statusWords';

export interface Cell extends Span {
  text: string;
}

export interface Table {
  /** In lower case, without marks. */
  headers: string[];
  rows: Cell[][];
}

export function tables(lines: readonly Line[]): Table[] {
  const all: Table[] = [];
  let open: Table | null = null;
  for (const [index, line] of lines.entries()) {
    if (!line.text.includes('|')) open = null;
    else if (open) open.rows.push(cells(line));
    else if (/^[\s|:-]+$/.test(line.text) && line.text.includes('-')) {
      const above = lines[index - 1];
      open = { headers: above ? cells(above).map((cell) => plain(cell.text).toLowerCase()) : [], rows: [] };
      all.push(open);
    }
  }
  return all;
}

/** A command or a name: the inside of the cell's code span exactly, or else its plain text. */
export function cellValue(cell: Cell | undefined): string {
  const inCode = codeIn(cell?.text ?? '');
  return inCode === null ? plain(cell?.text ?? '') : unescapeComments(inCode).trim();
}

/** Layouts vary, so a column is found by its name. Earlier patterns win. */
export function column({ headers }: Table, ...names: RegExp[]): number {
  return names.map((name) => headers.findIndex((header) => name.test(header))).find((at) => at >= 0) ?? -1;
}

/**
 * A row with a stray pipe has more cells than its table. This joins them again, to the left of the status or
 * to its right, as the one cell that holds a status tells. Null where none does, or several.
 */
export function alignedRow({ headers }: Table, row: Cell[], statusColumn: number): Cell[] | null {
  const extra = row.length - headers.length;
  if (extra <= 0 || statusColumn < 0) return row;
  const shifts = Array.from({ length: extra + 1 }, (_, shift) => shift);
  const fitting = shifts.filter((shift) => taskStatusOf(row[statusColumn + shift]?.text ?? '') !== null);
  const [shift] = fitting;
  if (shift === undefined || fitting.length > 1) return null;
  if (shift === 0) return row;

  // Ids and counts hold no pipes, so the cells that were one are those with the most letters.
  const runs = row.slice(0, statusColumn).map((_, at) => row.slice(at, at + shift + 1));
  const lengths = runs.map((run) =>
    Math.min(...run.map(({ text }) => text.replace(/[^\p{L}]/gu, '').length)),
  );
  const at = lengths.indexOf(Math.max(...lengths));
  const [first] = runs[at] ?? [];
  if (!first) return null;
  const text = (runs[at] ?? []).map((cell) => cell.text).join(' | ');
  return row.toSpliced(at, shift + 1, { ...first, text });
}

// An escaped pipe, or a code span: a pipe inside one is taken as text, as its author meant it.
const NOT_A_BORDER = new RegExp(String.raw`\\\||${CODE.source}`, 'g');

export function cells({ number, text }: Line): Cell[] {
  let offset = 0;
  const masked = text.replace(NOT_A_BORDER, (span) => 'x'.repeat(span.length));
  const all = masked.split('|').map((part) => {
    const column = offset + part.length - part.trimStart().length;
    const { length } = part.trim();
    offset += part.length + 1;
    return { line: number, column, length, text: text.slice(column, column + length).replaceAll('\\|', '|') };
  });
  return all.slice(all[0]?.text ? 0 : 1, all.at(-1)?.text ? undefined : -1);
}
