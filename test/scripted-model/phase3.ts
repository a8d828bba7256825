import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PHASE_3 } from '../../scripts/demo/phase3';
import { EXAMPLE } from '../../scripts/lib/paths.mjs';
import type { Reply } from './wire';

/** The whole text of one of the example's files, once Phase 3 is done. */
export function afterPhase3(path: string): string {
  const change = PHASE_3[path];
  if (typeof change === 'string') return change;
  const before = readFileSync(join(EXAMPLE, path), 'utf8');
  return change.reduce((text, { from, to }) => text.replace(from, () => to), before);
}

/** The reply that writes these files of Phase 3. */
export const writePhase3 = (...paths: string[]): Reply => ({
  calls: paths.map((path) => ({ name: 'write_file', input: { path, content: afterPhase3(path) } })),
});
