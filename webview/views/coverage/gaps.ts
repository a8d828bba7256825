import type { CoverageView } from '../../../extension/protocol';

/** How many requirements lack each thing. */
export interface Gaps {
  plan: number;
  test: number;
  proof: number;
}

/** Nothing is expected of a deferred requirement, so it is no gap. */
export function countGaps(rows: readonly CoverageView[]): Gaps {
  const live = rows.filter(({ state }) => state !== 'deferred');
  return {
    plan: live.filter(({ state }) => state === 'unplanned').length,
    test: live.filter(({ test }) => test?.status !== 'passing').length,
    proof: live.filter(({ state }) => state !== 'verified').length,
  };
}
