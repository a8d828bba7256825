import type { Progress } from './basics';

/** A status as people read it: `gaps-found` gives "gaps found". */
export function statusLabel(status: string): string {
  return status.replace(/[-_]/g, ' ');
}

/** "2/5", or nothing where there is nothing to count. */
export function progressLabel({ done, total }: Progress): string {
  return total ? `${done}/${total}` : '';
}

/** Aligns all columns but the last. */
export function columns(rows: string[][], indent = ''): string[] {
  const widths = rows.reduce<number[]>(
    (most, row) => row.map((cell, at) => Math.max(cell.length, most[at] ?? 0)),
    [],
  );
  return rows.map((row) =>
    (indent + row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join('  ')).trimEnd(),
  );
}
