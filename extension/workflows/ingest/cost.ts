/** What an ingest will read and ask, said before it starts. */
import { posix } from 'node:path';
import { ROLES } from '../../agents/roles';
import { count, groupBy } from '../../model/lists';
import type { RunContext } from '../../runs/context';
import { forecast, times } from '../../runs/forecast';
import type { FoundDocument } from './classification';
import { comparisons } from './comparing';
import { needsTyping, piecesOf } from './reading';

/** Our guess, for the number of comparisons. */
const POINTS_PER_PIECE = 6;
const CHARACTERS_PER_TOKEN = 4;
/** A longer list is given by folder. */
const MAX_LISTED = 40;

/** One turn to type each document that code cannot, one for each piece, the comparisons, and the roadmap. */
export async function costLines(
  context: RunContext,
  documents: readonly FoundDocument[],
  existing: number,
): Promise<string[]> {
  const pieces = documents.flatMap(piecesOf);
  const places = documents.flatMap(({ decisions }) => decisions).length + existing;
  const points = Array.from({ length: pieces.length * POINTS_PER_PIECE + existing });
  const compared = places > 1 ? comparisons(points).length : 0;
  const turns = times(documents.filter(needsTyping).length + pieces.length + compared, ROLES.archivist);
  const thousands = Math.ceil(pieces.join('').length / CHARACTERS_PER_TOKEN / 1000);
  return [
    ...(await forecast(context, [...turns, ROLES.roadmapper])),
    `The documents hold about ${(thousands * 1000).toLocaleString('en')} tokens.`,
  ];
}

export function listLines(documents: readonly FoundDocument[]): string[] {
  if (documents.length <= MAX_LISTED) return documents.map(({ path }) => path);
  const folders = groupBy(documents, ({ path }) => posix.dirname(path));
  return [...folders].map(([folder, inside]) => `${folder}/: ${count(inside.length, 'document')}`);
}
