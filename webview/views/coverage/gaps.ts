import type { CoverageView } from '../../../extension/protocol';

/** How many requirements lack each thing. */
export interface Gaps {
  plan: number;
  test: number;
  proof: number;
}

/** Nothing is expected of a deferred requirement, so it is no gap. */
export const LACKS: Record<keyof Gaps, (row: CoverageView) => boolean> = {
  plan: ({ state }) => state === 'unplanned',
  test: ({ state, test }) => state !== 'deferred' && test?.status !== 'passing',
  proof: ({ state }) => state !== 'deferred' && state !== 'verified',
};

export function countGaps(rows: readonly CoverageView[]): Gaps {
  return {
    plan: rows.filter(LACKS.plan).length,
    test: rows.filter(LACKS.test).length,
    proof: rows.filter(LACKS.proof).length,
  };
}
