import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { ROOT } from '../../scripts/lib/paths.mjs';

export { EXAMPLE } from '../../scripts/lib/paths.mjs';

/** A real project from outside the repository. Only the tests in test/editor/corpus may use one. */
export function corpus(name: string): string {
  const folder = resolve(ROOT, process.env.GSD_CORPUS ?? '../shared/corpus', name);
  if (existsSync(folder)) return folder;
  throw new Error(`${folder} does not exist. Name the corpus's folder in GSD_CORPUS.`);
}
