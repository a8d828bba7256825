/** Which conflicts block, which need approval, and which precedence settles. */
import { oneLine } from '../../agents/text';
import { inline, page, section } from '../../formats/text/render';
import { type Classified, DOCUMENT_TYPES } from './classification';
import type { Clash } from './comparing';
import { type DecisionRecord, decisionPlace } from './decisions';
import type { Skipped } from './findDocuments';
import { type Point, pointText } from './reading';

export interface IngestConflict {
  level: 'BLOCKER' | 'WARNING' | 'INFO';
  title: string;
  found: string;
  detail: string;
  remedy: string;
  /** The point that gives way. */
  loser?: Point;
}

export function unknownBlockers(documents: readonly Classified[]): IngestConflict[] {
  return documents
    .filter(({ type }) => type === 'UNKNOWN')
    .map(({ source_path }) => ({
      level: 'BLOCKER',
      title: 'A document cannot be classified',
      found: source_path,
      detail: `one of ${DOCUMENT_TYPES.join(', ')}`,
      remedy: 'Put "type: DOC" or another type in its front matter or in a manifest, or leave it out.',
    }));
}

export function circleBlocker(places: readonly string[]): IngestConflict {
  return {
    level: 'BLOCKER',
    title: 'Decisions supersede each other in a circle',
    found: places.join(', superseded by '),
    detail: 'one decision that nothing supersedes',
    remedy: 'Correct the one that still holds, and ingest again.',
  };
}

function note(title: string, found: string, detail: string, remedy = 'Nothing to do.'): IngestConflict {
  return { level: 'INFO', title, found, detail, remedy };
}

export function leftOutNotes(
  retired: readonly DecisionRecord[],
  skipped: readonly Skipped[],
): IngestConflict[] {
  return [
    ...retired.map((one) =>
      note(
        'Left out',
        `${decisionPlace(one)} (${oneLine(one.why, 100)})`,
        `"${one.title}" does not hold, and was not read.`,
      ),
    ),
    ...skipped.map(({ path, why }) => note('Left out', `${path} (${why})`, 'It was not read.')),
  ];
}

/** The decisions that a reader would expect to be locked, and that are not. */
export function unlockedNotes(documents: readonly Classified[], points: readonly Point[]): IngestConflict[] {
  const lockedPlaces = new Set(points.filter(({ from }) => from.locked).map(({ from }) => from.place));
  return documents.flatMap(({ type, found: { decisions } }) => {
    const isOneAdr = type === 'ADR' && decisions.length === 1;
    return decisions
      .filter(({ isEntry }) => isEntry || isOneAdr)
      .flatMap((decision) => {
        const { status, why } = decision;
        const unlocked = (detail: string, remedy?: string) =>
          note('Not locked', decisionPlace(decision), detail, remedy);
        if (status === 'retired' || lockedPlaces.has(decisionPlace(decision))) return [];
        if (status === 'accepted')
          return unlocked(
            'It is accepted, but the model took down no decision from it.',
            'Ingest it again by itself.',
          );
        const detail = why ? `Its status is "${oneLine(why, 100)}".` : 'It states no status.';
        return status === 'amended'
          ? unlocked(detail)
          : unlocked(detail, 'If it holds, give it the status Accepted.');
      });
  });
}

/** The lower, the stronger. Whatever its document, a proposal gives way to what holds, and background to both. */
function rank({ kind, from }: Point): number {
  if (from.locked) return -Infinity;
  if (from.precedence !== null) return from.precedence;
  const byType = DOCUMENT_TYPES.findIndex((type) => type === from.type);
  if (kind === 'context') return byType + 2 * DOCUMENT_TYPES.length;
  return from.status === 'proposed' ? byType + DOCUMENT_TYPES.length : byType;
}

export function settle({ points, why }: Clash): IngestConflict {
  const [winner, loser] = rank(points[1]) < rank(points[0]) ? [points[1], points[0]] : points;
  const found = [winner, loser]
    .map((point) => `${point.from.place}: ${pointText(point)}`)
    .join(' — against ');
  if (loser.from.locked && loser.from.place !== winner.from.place)
    return {
      level: 'BLOCKER',
      title: 'Locked decisions clash',
      found,
      detail: `decisions that can both hold. ${why}`,
      remedy: 'Mark one as Superseded, or as Partly superseded, and ingest again.',
    };
  if (rank(winner) !== rank(loser)) {
    const title = `${winner.from.place} outranks ${loser.from.place}`;
    return { ...note(title, found, why, 'Nothing to do: the second is left out.'), loser };
  }
  if (points.every(({ kind }) => kind === 'context'))
    return note('Documents differ on background', found, `Both are kept. ${why}`);
  return {
    level: 'WARNING',
    title: 'Documents of equal rank compete',
    found,
    detail: `Both are kept. ${why}`,
    remedy: 'Choose one, or give one precedence in a manifest.',
  };
}

const LEVELS = [
  ['BLOCKER', 'BLOCKERS', 'Expected'],
  ['WARNING', 'WARNINGS', 'Impact'],
  ['INFO', 'INFO', 'Note'],
] as const;

export function renderConflicts(conflicts: readonly IngestConflict[]): string {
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
