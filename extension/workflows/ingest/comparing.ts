/** Asking the model which points clash, in requests of a size that it can read. */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import type { RunContext } from '../../runs/context';
import { mapInParallel } from '../../runs/graph';
import { runAgentOnce } from '../../runs/runAgent';
import { NonEmptyText } from '../shared/interview';
import { AT_ONCE, type Point, pointText } from './reading';

export interface Clash {
  points: [Point, Point];
  why: string;
}

/** A request holds two groups. */
const GROUP_SIZE = 200;

/** Lists of at most two groups, such that any two items stand together in one of them. */
export function comparisons<T>(items: readonly T[]): T[][] {
  const groups = Array.from({ length: Math.ceil(items.length / GROUP_SIZE) }, (_, index) =>
    items.slice(index * GROUP_SIZE, (index + 1) * GROUP_SIZE),
  );
  if (groups.length < 2) return groups;
  return groups.flatMap((group, index) => groups.slice(index + 1).map((other) => [...group, ...other]));
}

export async function clashesAmong(context: RunContext, points: readonly Point[]): Promise<Clash[]> {
  if (new Set(points.map(({ from }) => from.place)).size < 2) return [];
  const found = await mapInParallel(comparisons(points), AT_ONCE, (some) => compare(context, some));
  const pairOf = (clash: Clash) => String(clash.points.map((point) => points.indexOf(point)).sort());
  return [...new Map(found.flat().map((clash) => [pairOf(clash), clash])).values()];
}

async function compare(context: RunContext, points: readonly Point[]): Promise<Clash[]> {
  const number = z.int().min(1).max(points.length);
  const schema = z.object({
    clashes: z.array(z.object({ first: number, second: number, why: NonEmptyText })),
  });
  const text = points
    .map((point, index) => `${index + 1}. [${point.from.place}] ${point.kind}: ${pointText(point)}`)
    .join('\n');
  const request = {
    instruction: 'Find the pairs of points that clash, competing acceptance criteria included.',
    data: [{ label: 'Points', text }],
  };
  // The answer names points by number, so a resumed run may reuse it only for the very same list.
  const key = `clashes/${createHash('sha256').update(text).digest('hex').slice(0, 16)}`;
  const { clashes } = await runAgentOnce(context, key, ROLES.archivist, request, schema);
  return clashes.flatMap(({ first, second, why }): Clash[] => {
    const [a, b] = [points[first - 1], points[second - 1]];
    return a && b && a !== b ? [{ points: [a, b], why }] : [];
  });
}
