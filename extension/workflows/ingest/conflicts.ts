/** Which conflicts block, which need approval, and which precedence settles. */
import { posix } from 'node:path';
import { inline, page, section } from '../../formats/render';
import { baseName } from '../../model/ids';
import { type Clash, type Point, pointText } from './reading';
import { type Classified, DOCUMENT_TYPES, referencesIn } from './signals';

export interface Conflict {
  level: 'BLOCKER' | 'WARNING' | 'INFO';
  title: string;
  found: string;
  detail: string;
  remedy: string;
  /** The point that gives way. */
  loser?: Point;
}

export function documentConflicts(documents: readonly Classified[]): Conflict[] {
  const unknown = documents
    .filter(({ type }) => type === 'UNKNOWN')
    .map(({ source_path }): Conflict => ({
      level: 'BLOCKER',
      title: 'A document cannot be classified',
      found: source_path,
      detail: `one of ${DOCUMENT_TYPES.join(', ')}`,
      remedy: 'Give its type in a manifest, or leave it out.',
    }));
  const circles = cycles(documents).map((paths): Conflict => ({
    level: 'BLOCKER',
    title: 'Documents refer to each other in a circle',
    found: paths.join(' → '),
    detail: 'references that do not lead back',
    remedy: 'Remove one of the references, or leave one document out.',
  }));
  return [...unknown, ...circles];
}

function cycles(documents: readonly Classified[]): string[][] {
  const targets = ({ source_path, text, cross_refs }: Classified) => {
    // A replaced decision points to its successor, which points back. That is no circle.
    const forward = referencesIn(text.replace(/^.*superseded by.*$/gim, ''));
    const names = (reference: string, path: string) =>
      /^ADR[- ]\d+$/i.test(reference)
        ? Number(/^(?:adr\W?)?(\d+)/i.exec(baseName(path))?.[1]) === Number(reference.slice(4))
        : posix.join(posix.dirname(source_path), reference.replace(/#.*/, '')) === path;
    return documents.filter(
      (other) =>
        other.source_path !== source_path &&
        cross_refs.some((one) => forward.includes(one) && names(one, other.source_path)),
    );
  };
  const found: string[][] = [];
  const seen = new Set<Classified>();
  const visit = (document: Classified, trail: Classified[]) => {
    if (trail.includes(document))
      found.push([...trail.slice(trail.indexOf(document)), document].map((one) => one.source_path));
    if (seen.has(document)) return;
    seen.add(document);
    for (const next of targets(document)) visit(next, [...trail, document]);
  };
  for (const document of documents) visit(document, []);
  return found;
}

export function settle({ points, why }: Clash): Conflict {
  const rank = ({ from }: Point) =>
    from.locked ? -Infinity : (from.precedence ?? DOCUMENT_TYPES.findIndex((type) => type === from.type));
  const [winner, loser] = rank(points[1]) < rank(points[0]) ? [points[1], points[0]] : points;
  const found = [winner, loser]
    .map((point) => `${point.from.source_path}: ${pointText(point)}`)
    .join(' — against ');
  if (loser.from.locked)
    return {
      level: 'BLOCKER',
      title: 'Locked decisions clash',
      found,
      detail: `decisions that can both hold. ${why}`,
      remedy: 'Mark one as Superseded, and ingest again.',
    };
  if (rank(winner) === rank(loser))
    return {
      level: 'WARNING',
      title: 'Documents of equal rank compete',
      found,
      detail: `Both are kept. ${why}`,
      remedy: 'Choose one, or give one precedence in a manifest.',
    };
  return {
    level: 'INFO',
    title: `${winner.from.source_path} outranks ${loser.from.source_path}`,
    found,
    detail: why,
    remedy: 'Nothing to do: the second is left out.',
    loser,
  };
}

const LEVELS = [
  ['BLOCKER', 'BLOCKERS', 'Expected'],
  ['WARNING', 'WARNINGS', 'Impact'],
  ['INFO', 'INFO', 'Note'],
] as const;

export function renderConflicts(conflicts: readonly Conflict[]): string {
  const sections = LEVELS.map(([level, heading, label]) => {
    const entries = conflicts
      .filter((conflict) => conflict.level === level)
      .map(
        ({ title, found, detail, remedy }) =>
          `[${level}] ${inline(title)}\n  Found: ${inline(found)}\n  ${label}: ${inline(detail)}\n  → ${remedy}`,
      );
    return section(`### ${heading} (${entries.length})`, ...(entries.length ? entries : ['None.']));
  });
  return page('## Conflict Detection Report', ...sections);
}
