import type { CoverageView } from '../../../extension/protocol';
import type { ListOptions } from '../shared/narrowing';
import { LACKS } from './gaps';

export const LIST_OPTIONS: ListOptions<CoverageView> = {
  filters: {
    'All requirements': () => true,
    'Without a plan': LACKS.plan,
    'Without a test': LACKS.test,
    'Without proof': LACKS.proof,
    Verified: ({ state }) => state === 'verified',
  },
  orders: { 'Gaps first': null, 'By id': ({ id }) => id, 'By phase': ({ phases }) => phases[0]?.label ?? '' },
  words: ({ id, text, plans }) => [id, text, ...plans.map(({ label }) => label)],
};

export const TASK_LIST_OPTIONS: ListOptions<CoverageView> = {
  ...LIST_OPTIONS,
  filters: { 'All requirements': () => true, 'Without a task': LACKS.plan },
};
