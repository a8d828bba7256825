import { setting } from '../model/config/config';
import type { CheckCommand } from '../model/planning/documents';
import type { Project } from '../model/planning/project';
import { runCommand } from '../system/shell';
import type { RunContext } from './context';

export interface CheckResult {
  passed: boolean;
  timedOut: boolean;
  code: number | null;
  output: string;
}

/** A check, and how it went. */
export type CheckRun = CheckCommand & CheckResult;

/** Where a command runs. */
interface Folder {
  cwd: string;
  env?: NodeJS.ProcessEnv;
}

/** Runs a command that the user has approved, once, with the project's timeout. */
export async function runCheck(
  { journal, user, signal }: RunContext,
  project: Project,
  lane: string,
  workingCopy: Folder,
  command: string,
): Promise<CheckResult> {
  user.progress(`Checking: ${command}`);
  const result = await journal.during(lane, 'check', () =>
    checkResult(project, workingCopy, command, signal),
  );
  const inTime = result.passed ? 'Passed' : 'Failed';
  const verdict = result.timedOut ? 'Timed out' : inTime;
  journal.log(lane, 'check', `${verdict}: ${command}`, result.output, { failed: !result.passed });
  return result;
}

export async function checkResult(
  { config }: Project,
  { cwd, env }: Folder,
  command: string,
  signal: AbortSignal,
): Promise<CheckResult> {
  const seconds = setting(config, 'workflow.test_gate_timeout');
  const { code, timedOut, output } = await runCommand(command, {
    cwd,
    env,
    signal,
    timeoutMs: seconds * 1000,
  });
  return {
    passed: code === 0,
    timedOut,
    code,
    output: timedOut ? `${output}\n[Ended after ${seconds} s.]` : output,
  };
}

/** Each command once. It decides if it does anywhere. */
export function distinctChecks(checks: readonly CheckCommand[]): CheckCommand[] {
  const byCommand = new Map<string, CheckCommand>();
  for (const check of checks) if (!byCommand.get(check.command)?.canFail) byCommand.set(check.command, check);
  return [...byCommand.values()];
}

/** The commands that prove something, as one line to show. Null where none does. */
export function provingText(checks: readonly CheckCommand[]): string | null {
  const deciding = checks.filter(({ canFail }) => canFail).map(({ command }) => command);
  return deciding.length ? deciding.join(' && ') : null;
}

/** A command whose exit code decides. */
export function asDecidingCheck(command: string | null): CheckCommand[] {
  return command === null ? [] : [{ command, canFail: true }];
}
