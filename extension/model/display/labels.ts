import type { TaskProof } from '../journal/runs';
import type { Place, Progress } from '../planning/basics';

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

const HOUR_MS = 3_600_000;

export function ageLabel(time: string | null, now: Date): string {
  const hours = Math.floor((now.getTime() - Date.parse(time ?? '')) / HOUR_MS);
  if (Number.isNaN(hours)) return 'an unknown time';
  if (hours < 1) return 'less than an hour ago';
  return hours < 48 ? `${hours} h ago` : `${Math.floor(hours / 24)} days ago`;
}

/** Intel goes stale after a day. */
export function isStale(time: string | null, now: Date): boolean {
  return !(now.getTime() - Date.parse(time ?? '') <= 24 * HOUR_MS);
}

export function proofLabel({ result, detail }: TaskProof): string {
  const lead = { passed: 'Passed', unproven: 'Unproven', accepted: 'Accepted by you over this' }[result];
  return `${lead}: ${detail}`;
}

export function undecodedNotice({ path, line }: Place): string {
  return `${path}:${line} could not be decoded, so its text shows wrongly. Set files.encoding to its code page, or save it as UTF-8.`;
}
