/** What has been run for a phase, as the verifier and the report get it. */
import type { PromptSection } from '../../agents/agent';
import { clip } from '../../agents/text';
import type { MustHaveCheck } from '../../formats/planning/verification/assess';
import { maskLeaks } from '../../model/files/leaks';
import type { Phase, Project } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { runTests, testCommand, testHistory, type TestRun } from '../../runs/projectTests';
import { sectionOf } from '../shared/briefs/taskBrief';

const MAX_RESULTS = 8000;

export interface Proof {
  /** Added to the checks of the must-haves. */
  checks: MustHaveCheck[];
  /** Added to the verifier's brief. */
  data: PromptSection[];
}

export interface TestVerdict {
  run: TestRun;
  history: Awaited<ReturnType<typeof testHistory>>;
}

/** The project's test command, which the user is asked about unless they have approved it in this run. */
export async function approvedTestCommand(
  { user, approvedCommands, unattended }: RunContext,
  project: Project,
): Promise<string | null> {
  const command = await testCommand(project);
  if (command === null || approvedCommands.has(command)) return command;
  if (unattended) return unattended.trustsNewCommands ? command : null;
  const question = { text: "Run the project's tests?", detail: command, yes: 'Run', recommended: true };
  return (await user.confirm(question)) ? command : null;
}

export async function testsForPhase(
  context: RunContext,
  project: Project,
  phase: Phase,
  command: string,
): Promise<TestVerdict> {
  const run = await runTests(context, project, phase, command);
  if (run.passed) await context.journal.step('tests/after', () => run);
  return { run, history: await testHistory(context, phase) };
}

/** The result of the project's tests, and those of each plan's checks, which its summary keeps. */
export async function phaseProof(
  { store }: RunContext,
  phase: Phase,
  tests: TestVerdict | null,
): Promise<Proof> {
  const data: PromptSection[] = [];
  for (const { id, summary } of phase.plans) {
    const results = sectionOf((summary && (await store.text(summary.path))) ?? '', 'Checks');
    if (results) data.push({ label: `The checks of plan ${id}`, text: clip(results, MAX_RESULTS) });
  }
  if (!tests) return { checks: [], data };

  const { run, history } = tests;
  const target = run.command ?? '';
  const detail = run.passed ? 'They pass.' : FAILURES[history];
  data.push({ label: `The project's tests: ${target}`, text: `${detail}\n\n${maskLeaks(run.output)}` });
  if (!run.passed && history === 'red') return { checks: [], data };
  return {
    checks: [
      { kind: 'tests', target, passed: run.passed, blocking: !run.passed && history === 'expected', detail },
    ],
    data,
  };
}

const FAILURES = {
  expected: 'They fail, and did not before this phase.',
  red: 'They fail, as they did before this phase, so they prove nothing either way.',
  unknown: 'They fail. Whether they did before this phase is not known.',
};
