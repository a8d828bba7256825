import type { ListOptions } from '../shared/narrowing';
import type { PhaseFinding } from './groups';

export const LIST_OPTIONS: ListOptions<PhaseFinding> = {
  filters: {
    'All findings': () => true,
    Open: ({ status }) => status === 'open',
    Critical: ({ severity }) => severity === 'critical',
    Warnings: ({ severity }) => severity === 'warning',
    Info: ({ severity }) => severity === 'info',
  },
  orders: {
    'By phase': null,
    'By file': ({ locations: [first] }) => `${first?.file ?? ''} ${first?.line ?? 0}`,
    'By title': ({ title }) => title,
  },
  words: ({ id, title, locations, phase }) => [id, title, phase.title, ...locations.map(({ file }) => file)],
};
