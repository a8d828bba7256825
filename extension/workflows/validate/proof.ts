/** Seeing a cited test run and pass. */
import { posix } from 'node:path';
import { resultOfTest } from '../../formats/code/testResults';
import { hasFailedTests, ranTests, testRanAndFailed } from '../../formats/code/testRuns';
import { unique } from '../../model/lists';
import { oneOf } from '../../model/patterns';
import { type Rejection, retryableFailure } from '../../runs/change/request';
import type { CheckResult } from '../../runs/checks';
import type { FoundTest } from './citations';
import type { Runner } from './runners';

export type RunCommand = (command: string) => Promise<CheckResult>;

export interface CandidateCommands {
  /** Our own command for the test. */
  runner: Runner | null;
  /** Those of the requirement's rows or plans. */
  planned: readonly string[];
  /** The project's test command. */
  suite: string | null;
}

const FILTER_OPTION = oneOf`grep, filter, example, name, test-name-pattern, testNamePattern`;
// -k add   -t 'adds'   --grep=cart   a.py::test_add
const PICKS_TESTS = new RegExp(String.raw`\s(?:-[ktg]|-run|--${FILTER_OPTION})[ =]|::`);

// poetry run pytest -q   make test, with no path after it
const WHOLE_SUITE = /\b(?:py)?test(?: -[\w=-]+)*$/;

/**
 * The command under which the test passed. A project may need more than our runner knows of, such as a
 * container or a settings module, so its own commands count too.
 */
export async function proveRun(
  run: RunCommand,
  test: FoundTest,
  { runner, planned, suite }: CandidateCommands,
): Promise<string | Rejection> {
  const notRun = retryableFailure(`The run executed no test named "${test.name}".`);
  if (test.isSkipped) return retryableFailure(`${notRun.why} It is marked as skipped.`);
  const namesFile = (command: string) => command.includes(posix.basename(test.file));
  const runsAll = (command: string) => command === suite || WHOLE_SUITE.test(command);
  const naming = planned.filter(namesFile);
  const others = [...planned.filter((command) => !namesFile(command)), ...(suite ? [suite] : [])];
  let failure: Rejection | null = null;
  let countedBy: string | null = null;
  let hasRunner = runner !== null;

  for (const command of unique([...naming, ...(runner ? [runner.command] : []), ...others])) {
    if (countedBy && others.includes(command)) break;
    const { passed, code, output } = await run(command);
    const isOurs = command === runner?.command;
    if (!passed) {
      const failed = retryableFailure(`Expected ${command} to pass, and it fails.`, output);
      if (hasFailedTests(output)) return failed;
      if (isOurs) hasRunner = testRanAndFailed({ code, output }, []);
      failure ??= failed;
      continue;
    }
    const result = resultOfTest(output, test.name);
    if (result === 'passed') return countedBy ?? command;
    if (isOurs && runner.runsOnlyIt) return ranTests(output) ? command : notRun;
    if (isOurs && result !== 'unlisted') return notRun;
    // Where a runner names no tests, it must have run the whole of this file, and some test in it.
    const reachesFile = namesFile(command) || (!hasRunner && runsAll(command));
    const runsWholeFile = isOurs || (reachesFile && !PICKS_TESTS.test(command));
    if (result === 'unlisted' && runsWholeFile && ranTests(output)) countedBy ??= command;
  }
  return countedBy ?? failure ?? notRun;
}
