import executor from '../../prompts/executor.md';
import guide from '../../prompts/guide.md';
import { isPlanningPath } from '../model/planningPaths';
import type { Policy, Role } from './agent';

const READ_ONLY: Policy = { mayWrite: null, mayRun: false };

/** Planning files record what is done, so only our code writes them. */
const BUILD: Policy = { mayWrite: (path) => !isPlanningPath(path), mayRun: true };

export const ROLES = {
  executor: { name: 'executor', prompt: executor, policy: BUILD, maxRounds: 60 },
  guide: { name: 'guide', prompt: guide, policy: READ_ONLY, maxRounds: 15 },
} satisfies Record<string, Role>;
