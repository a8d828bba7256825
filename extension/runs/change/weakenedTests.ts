/** Finds changes that make a check pass by asking less of it. */
import { canFail } from '../../formats/checks/readCheck';
import { manifestScripts } from '../../formats/code/manifest';
import { isGeneratedPath, isTestPath } from '../../model/files/pathKinds';
import { either } from '../../model/patterns';
import { baseName } from '../../model/planning/ids';
import type { FileDiff } from './diffs';
import { isListed, type ChangeScope } from './scope';

const ASSERTION = either(
  [
    // assert.equal(a, b)   expect(a).toBe(b)
    /\b(assert\w*|expect|XCTAssert\w*|should|raises)\b/,
    // t.Errorf("…")   require.NoError(t, err)
    /\bt\.(Error|Fatal|Fail)|\brequire\.\w+\(t\b/,
    // testCase.verifyTrue(a)
    /\.verify\w+\(/,
  ],
  'gi',
);
// throw new Error()   raise SystemExit   process.exit(1)   exit 1
const FAILURE = /\b(throw|raise)\b|\bexit(Code)?\s?[(= ]\s?(?!0\b)[^\s)]/g;
// assert(true)   expect(1).toBe(1)   assert True
const EMPTY_ASSERTION = /\bassert(\.ok|True)?[ (](true|1)\b(?!\s?[-+*=<>])|\bexpect\((true|1)\)/gi;
const SKIP = either(
  [
    // it.skip(   test.only(   xit(   @pytest.mark.xfail
    /\.(skip|only|todo)\b|\bx(it|test|describe)\(|\bxfail\b/,
    // t.Skip(   { skip: true }   #[ignore]   @Disabled
    /\bt\.Skip|\bskip: ?true|#\[ignore|@(Disabled|Ignore)\b/,
  ],
  'g',
);
// process.exit(0)   exit 0   || true
const GIVES_UP = /\bexit[ (]0\b|\|\| ?true\b/g;
const COMMENT = /\/\*[^]*?\*\/|^\s*(\/\/|#(?!\[)).*/gm;
// .husky/pre-commit   lefthook.yml
const HOOK = /(^|\/)(\.husky|\.githooks)\/|^(\.pre-commit-config\.yaml|lefthook\.yml)$/;

/** Says how the change weakens an unlisted test, or a script behind one of `commands`. Null if it does not. */
export function findWeakenedTests(
  diff: FileDiff,
  all: readonly FileDiff[],
  scope: ChangeScope,
  commands: readonly string[],
): string | null {
  const { path, kind } = diff;
  if (kind !== 'modified') return null;
  if (baseName(path) === 'package.json') return weakenedScript(diff, scope, commands);
  if (isListed(path, scope) || isGeneratedPath(path)) return null;

  if (HOOK.test(path)) return `It changed the hook ${path}, which the plan does not name.`;
  if (isTestPath(path)) {
    const movedElsewhere = sum(all.filter((other) => isTestPath(other.path) && other.kind === 'added'));
    return asksLess(diff, movedElsewhere)
      ? `It emptied or weakened the test ${path}, which the plan does not name.`
      : null;
  }
  const isMakefile = /^(Makefile|justfile)$/i.test(baseName(path));
  const isRun = commands.some((command) =>
    isMakefile ? /\b(make|just)\b/.test(command) : runsFile(command, path),
  );
  const lostRecipe =
    isMakefile && diff.before.split('\n').some((line) => /^\s+\S/.test(line) && !diff.after.includes(line));
  return isRun && (lostRecipe || asksLess(diff))
    ? `It emptied or weakened ${path}, which the check runs.`
    : null;
}

function sum(added: readonly FileDiff[]): number {
  return added.reduce((total, { after }) => total + strength(after), 0);
}

function occurrences(text: string, pattern: RegExp): number {
  return text.replace(COMMENT, '').match(pattern)?.length ?? 0;
}

/** In how many places it can fail. */
function strength(text: string): number {
  return occurrences(text, ASSERTION) + occurrences(text, FAILURE) - occurrences(text, EMPTY_ASSERTION);
}

/** `movedElsewhere` is the strength of new tests, to which some of this file's may have gone. */
function asksLess({ before, after }: FileDiff, movedElsewhere = 0): boolean {
  const code = (text: string) => text.replace(COMMENT, '').trim();
  if (code(before) !== '' && code(after) === '') return true;
  const grew = (pattern: RegExp) => occurrences(after, pattern) > occurrences(before, pattern);
  const keptAllLines = before.split('\n').every((line) => after.includes(line));
  // A new test that is skipped takes nothing from the old ones.
  const onlyAddsTests = keptAllLines && strength(after) > strength(before);
  if (!onlyAddsTests && (grew(SKIP) || grew(GIVES_UP))) return true;
  return strength(after) + (strength(after) > 0 ? movedElsewhere : 0) < strength(before);
}

// node check.js   bash ./scripts/check.sh   ./check.sh
function runsFile(command: string, path: string): boolean {
  const words = command.split(/[\s"';&|()]+/);
  const isInterpreter = (word = '') =>
    /^(node|tsx|bun|deno|python3?|bash|sh|ruby|perl|php|source)$/.test(baseName(word));
  return words.some(
    (word, at) => word === `./${path}` || (word === path && words.slice(0, at).some(isInterpreter)),
  );
}

function weakenedScript(
  { path, before, after }: FileDiff,
  scope: ChangeScope,
  commands: readonly string[],
): string | null {
  const [was, now] = [manifestScripts(before), manifestScripts(after)];
  const words = new Set(commands.flatMap((command) => command.split(/[\s"';&|()]+/)));
  for (const [name, old] of was) {
    if ((name !== 'test' && !words.has(name)) || !canFail(old) || old.includes('no test specified')) continue;
    const script = now.get(name) ?? '';
    if (script === old || (canFail(script) && isHonestChange(old, script, isListed(path, scope), scope.text)))
      continue;
    return `It changed the script "${name}" in ${path}, which decides the check, from "${old}" to "${script}".`;
  }
  return null;
}

function isHonestChange(old: string, script: string, isListed: boolean, plan: string): boolean {
  const addsStep = script.split(' && ').includes(old) || script.startsWith(`${old} && `);
  if (addsStep || plan.includes(script)) return true;
  if (!isListed || /pass-?with-?no-?tests|\s-[ec]\s/i.test(script)) return false;
  const [program = ''] = script.split(' ');
  return script.includes(old) || plan.toLowerCase().includes(program.toLowerCase());
}
