import { setting } from '../model/config';
import type { Project } from '../model/project';
import { readNamedFile } from '../project/sourceFiles';
import { runCommand } from '../system/shell';
import type { Means } from './consult';

export interface CheckResult {
  passed: boolean;
  timedOut: boolean;
  output: string;
}

/** Runs a command that the user has approved, once, with the project's timeout. */
export async function runCheck(
  { journal, user, signal }: Means,
  project: Project,
  lane: string,
  cwd: string,
  command: string,
): Promise<CheckResult> {
  user.progress(`Checking: ${command}`);
  const result = await checkResult(project, cwd, command, signal);
  journal.log(
    lane,
    'check',
    `${result.timedOut ? 'Timed out' : result.passed ? 'Passed' : 'Failed'}: ${command}`,
    result.output,
  );
  return result;
}

export async function checkResult(
  { config }: Project,
  cwd: string,
  command: string,
  signal: AbortSignal,
): Promise<CheckResult> {
  const seconds = setting(config, 'workflow.test_gate_timeout');
  const { code, timedOut, output } = await runCommand(withoutWatch(command), {
    cwd,
    signal,
    timeoutMs: seconds * 1000,
  });
  return {
    passed: code === 0,
    timedOut,
    output: timedOut ? `${output}\n[Ended after ${seconds} s.]` : output,
  };
}

/** `CI=true` stops most runners from watching, but not one that is told to. */
function withoutWatch(command: string): string {
  return command.replace(/"[^"]*"|'[^']*'| --watch(?:All)?(?:=true)?(?=\s|$)/g, (part) =>
    part.startsWith(' ') ? '' : part,
  );
}

const TEST_COMMANDS: [file: string, holds: RegExp, command: string][] = [
  ['package.json', /"test"\s*:\s*"(?!echo \\"Error: no test)/, 'npm test'],
  ['go.mod', /^/, 'go test ./...'],
  ['Cargo.toml', /^/, 'cargo test'],
  ['pyproject.toml', /^/, 'python -m pytest'],
  ['pytest.ini', /^/, 'python -m pytest'],
  ['Makefile', /^test:/m, 'make test'],
];

/** The command that runs all the project's tests: the configured one, or the usual one for its stack. */
export async function testCommand({ root, config }: Project): Promise<string | null> {
  const configured = setting(config, 'workflow.test_command');
  if (typeof configured === 'string' && configured.trim()) return configured;
  for (const [file, holds, command] of TEST_COMMANDS) {
    const text = await readNamedFile(root, file);
    if (text !== null && holds.test(text)) return command;
  }
  return null;
}
