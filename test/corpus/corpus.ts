import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Real projects, kept outside this repository. docs/testing.md says what the folder must hold. */
export const CORPUS = resolve(process.env.GSD_CORPUS ?? '../shared/corpus');

export const EXPECTED = JSON.parse(readFileSync(join(CORPUS, 'expected.json'), 'utf8'));
