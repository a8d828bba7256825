/** The table of `planning/features/README.md`. */
import { posix } from 'node:path';
import { replaceLines } from '../../formats/text/edits';
import type { FeatureSpec } from '../../formats/specs/featureSpec';
import { plain, proseLines } from '../../formats/text/markdown';
import { table, tableRow } from '../../formats/text/render';
import { column, tables } from '../../formats/text/tables';
import type { Section } from '../../model/planning/documents';
import { slug } from '../../model/planning/ids';
import { unique } from '../../model/lists';

const HEADERS = ['Feature', 'File', 'Status', 'Priority', 'Depends on', 'Phase'];

/** Whether a phase of TASKS.md says that it covers the feature. */
export function covers({ fields }: Pick<Section, 'fields'>, name: string): boolean {
  return `-${slug(fields['features capabilities covered'] ?? '', 400)}-`.includes(`-${slug(name)}-`);
}

/**
 * Rewrites what the specs say of themselves, and keeps all other rows, columns and lines. Rows stay where
 * they are, but those that `order` names take that order among themselves.
 */
export function withIndex(
  text: string,
  specs: readonly FeatureSpec[],
  phases: readonly Section[],
  order: readonly string[],
): string {
  const lines = text.split('\n');
  const old = tables(proseLines(text)).find(
    (one) => column(one, /^feature/) >= 0 && column(one, /^file/) >= 0,
  );
  const oldRows = old?.rows ?? [];
  const headers = old && oldRows.length ? old.headers : HEADERS.map((header) => header.toLowerCase());
  const nameColumn = headers.findIndex((header) => header.startsWith('feature'));
  const oldKeys = oldRows.map((row) => slug(plain(row[nameColumn]?.text ?? '')));

  const specKeys = specs.map(({ name }) => slug(name));
  const keys = [...oldKeys, ...unique(specKeys).filter((key) => !oldKeys.includes(key))];
  const rows = keys.map((key, index) => {
    const spec = specs[specKeys.indexOf(key)];
    const kept = oldRows[index] ?? [];
    if (!spec) return { key, line: lines[(kept[0]?.line ?? 0) - 1] ?? '' };
    const known = Object.entries(cellsOf(spec, phases));
    const cells = headers.map(
      (header, at) => known.find(([name]) => header.startsWith(name))?.[1] ?? kept[at]?.text ?? '—',
    );
    return { key, line: tableRow(cells) };
  });

  const wanted = order.map((name) => slug(name));
  const ordered = rows
    .filter(({ key }) => wanted.includes(key))
    .sort((a, b) => wanted.indexOf(a.key) - wanted.indexOf(b.key));
  const body = rows.map((row) => (wanted.includes(row.key) ? ordered.shift() : row)?.line).join('\n');
  const [first, last] = [oldRows[0]?.[0]?.line, oldRows.at(-1)?.[0]?.line];
  return first && last
    ? replaceLines(text, first, last, body)
    : `${text.trimEnd()}\n\n${table(HEADERS, [], true)}\n${body}\n`;
}

/** By the start of each column's name. */
function cellsOf(spec: FeatureSpec, phases: readonly Section[]): Record<string, string | undefined> {
  return {
    feature: spec.name,
    file: `See [${posix.basename(spec.path)}](${posix.relative('planning/features', spec.path)})`,
    status: spec.status,
    priority: spec.priority,
    'depends on': spec.dependsOn,
    phase: phases.find((phase) => covers(phase, spec.name))?.id,
  };
}
