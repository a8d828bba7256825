/** The command that runs all the project's tests, and what is known of how they have fared. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { withoutWatch } from '../formats/checks/runnable';
import { manifestScripts } from '../formats/code/manifest';
import { setting } from '../model/config/config';
import type { Phase, Project } from '../model/planning/project';
import { readNamedFile } from '../project/sourceFiles';
import { runCheck } from './checks';
import type { RunContext } from './context';
import { recordedRuns } from './journalFile';

export const TESTS_LANE = 'Tests';
const KEPT_OUTPUT = 3000;

interface Stack {
  file: string;
  command: string;
  hasTests?: (text: string, root: string) => boolean;
}

const STACKS: Stack[] = [
  { file: 'package.json', command: 'npm test', hasTests: hasTestScript },
  { file: 'go.mod', command: 'go test ./...' },
  { file: 'Cargo.toml', command: 'cargo test' },
  {
    file: 'pyproject.toml',
    command: 'python -m pytest',
    hasTests: (text, root) =>
      text.includes('pytest') || ['tests', 'test'].some((name) => existsSync(join(root, name))),
  },
  { file: 'pytest.ini', command: 'python -m pytest' },
  { file: 'Makefile', command: 'make test', hasTests: (text) => /^test:/m.test(text) },
];

function hasTestScript(manifest: string): boolean {
  return !(manifestScripts(manifest).get('test') ?? 'no test specified').includes('no test specified');
}

/** The configured command, or the usual one for the project's stack. */
export async function testCommand({ root, config }: Project): Promise<string | null> {
  const configured = setting(config, 'workflow.test_command');
  if (typeof configured === 'string' && configured.trim()) return withoutWatch(configured);
  for (const { file, command, hasTests = () => true } of STACKS) {
    const text = await readNamedFile(root, file);
    if (text !== null && hasTests(text, root)) return command.replace(/^python\b/, pythonOf(root));
  }
  return null;
}

/** The command that a project without tests will have, once these files are written. */
export function expectedTestCommand(files: readonly string[]): string | null {
  return STACKS.find(({ file }) => files.includes(file))?.command ?? null;
}

/** The project's own interpreter, where it has one. */
export function pythonOf(root: string, otherwise = 'python'): string {
  const own = ['.venv/bin/python', 'venv/bin/python', '.venv/Scripts/python.exe', 'venv/Scripts/python.exe'];
  return own.find((path) => existsSync(join(root, path))) ?? otherwise;
}

/** One run of the tests, as a journal keeps it. Without a command, the project had none. */
export interface TestRun {
  /** The key of the phase that it was run for. */
  phase: string | null;
  command: string | null;
  passed: boolean;
  output: string;
}

/** Runs them in the user's checkout. The command must have been approved. */
export async function runTests(
  context: RunContext,
  project: Project,
  phase: Phase | null,
  command: string | null,
): Promise<TestRun> {
  const run = { phase: phase?.key ?? null, command, passed: false, output: '' };
  if (command === null) return run;
  const { passed, output } = await runCheck(context, project, TESTS_LANE, { cwd: project.root }, command);
  context.journal.lane(TESTS_LANE, 'done', passed ? 'They pass.' : 'They fail.');
  return { ...run, passed, output: output.slice(-KEPT_OUTPUT) };
}

/** Runs them once in a run, before anything is changed, and says so at once if they fail. */
export function testsBefore(
  context: RunContext,
  project: Project,
  phase: Phase | null,
  command: string | null,
): Promise<TestRun> {
  return context.journal.step('tests/before', async () => {
    const run = await runTests(context, project, phase, command);
    const warning = redBeforehand(run);
    if (warning) context.user.show({ kind: 'text', text: warning });
    return run;
  });
}

export function redBeforehand({ command, passed }: TestRun): string | null {
  if (command === null || passed) return null;
  return `The project's tests (${command}) failed before anything was changed, so they prove nothing either way.`;
}

/**
 * What a failure of the tests says about a phase. `expected`: they have passed since it began, or it brought
 * them in. `red`: they failed before it, and ever since. `unknown`: another tool ran it.
 */
export async function testHistory(
  { journal }: RunContext,
  phase: Phase,
): Promise<'expected' | 'red' | 'unknown'> {
  const runs = (await recordedRuns(journal.storage))
    .filter(({ run }) => run.state !== 'undone')
    .flatMap(({ run, steps }) =>
      [...steps]
        .filter(([key]) => key.startsWith('tests/'))
        .map(([key, value]) => ({
          isFirst: key === 'tests/before' && run.workflow === 'execute',
          ...(value as TestRun),
        })),
    )
    .filter((run) => run.phase === phase.key);
  if (runs.some(({ passed, isFirst, command }) => passed || (isFirst && command === null))) return 'expected';
  return runs.some(({ isFirst }) => isFirst) ? 'red' : 'unknown';
}
