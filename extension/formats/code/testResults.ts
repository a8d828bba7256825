/** What a runner's output says of one test, by its name. */
import { either } from '../../model/patterns';
import { asPattern } from './lexer';

// ok 3 - adds   ✔ adds (2ms)   ✓ a.test.ts > adds   --- PASS: TestAdd   PASSED a.py::test_add   test adds ... ok
const PASSED = /^\s*(?:ok \d+ |[✔✓√] |--- PASS: |PASSED |Passed )|(?: PASSED\b| \.\.\. ok$)/;
const SKIPPED = either([
  // ok 3 - adds # SKIP
  /# (?:SKIP|TODO)\b/,
  // ○ skipped adds   ↓ a.test.ts > adds   --- SKIP: TestAdd
  /^\s*(?:[○↓﹣✎] |--- SKIP: )/,
  // test_add SKIPPED   test adds ... ignored
  / (?:SKIPPED|XFAIL)\b| \.\.\. (?:ignored|skipped)/,
]);
// %i   $amount   ${amount}   #{amount}, for which a runner prints the value
const SLOT = /%[a-z#]|[$#]\{[^}]*\}|\$[a-z_][\w.]*/i;
// What may stand around a name: `ok 3 - `, `Cart > `, `::`, and ` (2ms)`, `[1-2]`, `/subtest`
const BEFORE_NAME = String.raw`(?:^\s*\S+ (?:skipped )?|[->›:] |::|\.|^)`;
const AFTER_NAME = String.raw`(?:$| ?[([#/]| \d+m?s$| [A-Z]{4,}| \.\.\. )`;

/** `unlisted` is for output that names no tests, or not all of them. `absent` is for a full list without this one. */
export function resultOfTest(output: string, name: string): 'passed' | 'skipped' | 'absent' | 'unlisted' {
  const pieces = name.trim().split(SLOT).map(asPattern);
  const named = new RegExp(BEFORE_NAME + pieces.join('.*') + AFTER_NAME);
  const listed = output.split('\n').filter((line) => PASSED.test(line) || SKIPPED.test(line));
  const own = listed.filter((line) => named.test(line.trimEnd().replace(/\\([#\\])/g, '$1')));
  if (own.some((line) => !SKIPPED.test(line))) return 'passed';
  if (own.length > 0) return 'skipped';
  // `✓ src/cart.test.ts (4 tests)` stands for a whole file.
  const listsTests = listed.some((line) => !/\(\d+ tests?\b/.test(line));
  return listsTests && !/^\[\d+ characters left out\]$/m.test(output) ? 'absent' : 'unlisted';
}
