/** The installed command. It starts the bundle of `main.ts` or of `queriesMain.ts`, which lie beside it. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runBundle } from '../system/codeCache';

/** These only read, and need nothing that `main.ts` loads on demand. Scripts call them often. */
const QUERIES = ['status', 'next', 'check', 'waves', 'coverage', 'findings', '--version'];
const FLAGS_WITH_A_VALUE = ['--cwd', '--ws', '--pick'];
const FOR_SHORT_RUNS = [
  // What a query reads stays in use, so a larger space for young objects would only be more memory to fetch.
  '--semi-space-growth-factor=1',
  // Each pattern is compiled once, and not first for the interpreter.
  '--no-regexp-tier-up',
];

function commandOf([first = '', ...rest]: string[]): string {
  if (FLAGS_WITH_A_VALUE.includes(first)) return commandOf(rest.slice(1));
  return first.startsWith('--json') ? commandOf(rest) : first;
}

const command = commandOf(process.argv.slice(2));
// The VSIX does without the small bundle.
const small = join(__dirname, 'cli-queries.js');
const isQuery = QUERIES.includes(command) && existsSync(small);
if (isQuery) for (const flag of FOR_SHORT_RUNS) setFlagsFromString(flag);
const path = isQuery ? small : join(__dirname, 'cli-full.js');
runBundle({ path, hash: BUNDLE_HASH, use: isQuery ? command : 'full' }, require);
