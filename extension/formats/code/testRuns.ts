/** Whether a test really tested something. */

// 3 passed   # pass 3   Ran 3 tests   OK (3 tests   Passed: 3   3 examples, 0 failures   Tests run: 3, …
const COUNTS =
  /(\d+) (?:tests? )?pass(?:ed|ing)\b|^[#ℹ] pass (\d+)|^Ran (\d+) tests?|^OK \((\d+) tests?|Passed: +(\d+)|^(\d+) (?:examples?|runs?|tests?),(?: \d+ assertions,)? 0 failures|Tests run: (\d+), Failures: 0, Errors: 0, Skipped: 0/gm;
// assert x   expect(x)   Assert.Equal(   x.should   t.Fatal   t.is(   require.Equal(t   pytest.raises
const ASSERTION =
  /\b(?:[aA]ssert\w*|expect|andExpect\w*|XCTAssert\w*)\b\s?[.([!\w"'{-]|\.[sS]hould\b|\bshouldBe\b|\b(?:tt?|tb)\.(?:Error|Fatal|Fail|(?:is|equal|deepEqual|throws)\()|\brequire\.\w+\(t\b|pytest\.(?:raises|fail)/;
const TRIVIAL =
  /\b(?:assert(?:\.ok|True)?\s?\(?\s?(?:true|True|1)\s?\)?;?$|expect\((true|1)\)\.to\w+\(\1?\))/;

/** Reads a runner's output. One that we cannot read has not shown that it ran a test. */
export function ranTests(output: string): boolean {
  const counted = [...output.matchAll(COUNTS)].some((match) =>
    match.slice(1).some((number) => Number(number) > 0),
  );
  // Gradle counts nothing, and fails a test task that finds no test.
  return (
    counted ||
    /^> Task \S*:test(?: UP-TO-DATE| FROM-CACHE)?$|^--- PASS|^ok\s+\S+\s+(?:[\d.]+s|\(cached\))$/m.test(
      output,
    )
  );
}

export function asserts(source: string): boolean {
  const lines = source
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => !/^(\/\/|#|\*|\/\*|import |from )/.test(line));
  return lines
    .map((line) => line.replace(/require\([^)]*\)|\b(?:const|let|var) [^=]*=/g, ''))
    .some((line) => ASSERTION.test(line) && !TRIVIAL.test(line));
}

const RUNNER_PACKAGE =
  /^(?:vitest|jest|mocha|ava|tap|chai|jasmine|tsx|ts-node|ts-jest|jsdom|supertest|_?pytest\w*|@(?:jest|vitest|playwright|testing-library)\/.*)(?:\/.*)?$/;

const NEVER_STARTED = new RegExp(
  [
    // `bash: line 1: vitest: command not found`, `sh: 1: jest: not found`
    String.raw`^\S*sh: .{0,200}(?:not found|No such file or directory|Permission denied)$`,
    'is not recognized as an internal or external command',
    // npm, pnpm, yarn and make
    String.raw`Missing script|ERR_PNPM_NO_SCRIPT|(?:Command|Script) "[^"\n]{1,100}" not found|Script not found|no test specified|No rule to make target`,
    String.raw`could not determine executable to run|npx canceled due to missing packages|^npm (?:error|ERR!) (?:code )?(?:E404|ENOTFOUND|ENOENT|ENOTCACHED|EAI_AGAIN|ECONNREFUSED)`,
    // `/usr/bin/python3: No module named pytest`
    String.raw`python[\d.]*(?:\.exe)?: (?:No module named|can't open file)|Failed to spawn`,
    String.raw`No test files? found|No tests? found|no tests ran|^Ran 0 tests|file or directory not found|^Could not find '`,
    String.raw`go\.mod file not found|no Go files in|could not find \WCargo\.toml|no test target named|MSB1003`,
    String.raw`Unknown option|unrecognized arguments|failed to load config`,
  ].join('|'),
  'im',
);
/** `2 failed`, `# fail 1`, `--- FAIL: TestAdd`, `FAILED (failures=1)`, counted by test and not by file. */
const FAILED_TESTS =
  /^[ \t]{0,10}Tests:? {1,10}[1-9]\d* failed|^(?:=+ )?[1-9]\d* failed\b|^ {0,4}[1-9]\d* failing|^--- FAIL|^FAILED \(failures=|test result: FAILED|\bAssertionError\b/m;
/** `Cannot find module './sum'`, `No module named 'shop.cart'`, `Failed to resolve import "./a"` */
const NOT_IMPORTED =
  /(?:Cannot find (?:module|package)|No module named|Failed to (?:resolve import|load url)|Could not resolve|cannot load such file --|no required module provides package) ['"]?([^\s'";]{1,300})/g;

/** Whether a runner reports tests that failed, and not only that it failed. */
export function hasFailedTests(output: string): boolean {
  return FAILED_TESTS.test(output);
}

/**
 * Whether a test ran and failed, or could not import or compile what is still to be built.
 * A runner that never started has done neither.
 */
export function testRanAndFailed(
  { code, output }: { code: number | null; output: string },
  toBeBuilt: readonly string[],
): boolean {
  if (code === null || code === 0) return false;
  const missing = [...output.matchAll(NOT_IMPORTED)].map(([, name = '']) => name.replaceAll('\\', '/'));
  if (missing.some((name) => RUNNER_PACKAGE.test(name))) return false;
  if (FAILED_TESTS.test(output)) return true;
  // The shell answers 126 and 127 for a program that it cannot start.
  if (code === 126 || code === 127 || NEVER_STARTED.test(output)) return false;
  // Node names no importer when it is the test file itself that is absent.
  if (/requireStack: \[\]/.test(output)) return false;
  return missing.every((name) => isStillToBeBuilt(name, toBeBuilt));
}

/** A path is the project's own code. A bare name is a dependency, unless a planned file has it or none is known. */
function isStillToBeBuilt(name: string, toBeBuilt: readonly string[]): boolean {
  if (name.includes('node_modules/')) return false;
  if (toBeBuilt.length === 0 || /^(?:[./#]|[@~]\/|[A-Za-z]:|file:)/.test(name)) return true;
  const planned = new Set(toBeBuilt.flatMap((path) => path.replace(/\.\w+$/, '').split('/')));
  return name.split(/[./]/).some((part) => planned.has(part));
}
