/** What follows the plans: the project's tests, verification, and the report to the user. */
import { proofOf } from '../../formats/planning/summary/write';
import { setting } from '../../model/config/config';
import { count, unique } from '../../model/lists';
import { padded } from '../../model/planning/ids';
import { requirePhase } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { plannedFiles } from '../../model/progress/conflicts';
import { isFinished } from '../../model/progress/readiness';
import type { Rejection } from '../../runs/change/request';
import type { RunContext } from '../../runs/context';
import { heldOnSubject, takenOver } from '../../runs/held/waiting';
import { redBeforehand, type TestRun, testHistory, TESTS_LANE } from '../../runs/projectTests';
import type { Block } from '../../runs/user';
import { fileSections } from '../shared/briefs/projectSections';
import { keepTestsGreen } from '../shared/keepTestsGreen';
import { phaseArgument } from '../shared/preconditions';
import type { Outcome } from '../shared/workflow';
import { approvedTestCommand, phaseProof, testsForPhase, type TestVerdict } from '../verify/proof';
import { verifyPhase } from '../verify/verify';
import type { PlanResult } from './planRun';
import type { PlanResults } from './schedule';

export async function finishPhase(
  context: RunContext,
  { key }: Phase,
  results: PlanResults,
): Promise<Outcome> {
  const { journal } = context;
  const project = await context.store.read();
  const phase = requirePhase(project, key);
  const args = [phaseArgument(phase, project)];
  const tryAgain = [{ label: 'Try Again', workflow: 'execute', args }];
  const rejections = [...results.values()].filter((result) => result !== null && result.status !== 'done');
  const before = journal.result<TestRun>('tests/before');
  const warning = before ? redBeforehand(before) : undefined;
  const details: Block[] = [
    ...(warning ? [{ kind: 'text' as const, text: warning }] : []),
    {
      kind: 'list',
      items: [...results].map(([plan, result]) => ({ text: `${plan.id} ${describe(result)}` })),
    },
    ...rejections.flatMap(outputOf),
  ];
  const done = [...results.values()].filter((result) => result?.status === 'done').length;
  const message = results.size
    ? `${done} of ${count(results.size, 'plan')} executed.`
    : 'Those plans have already run.';
  if (done < results.size) {
    const status = rejections.some((one) => one.status === 'failed') ? 'failed' : 'stopped';
    return {
      status,
      message,
      details,
      reason: rejections.find(({ reason }) => reason)?.reason,
      next: tryAgain,
    };
  }
  if (!phase.plans.every(isFinished))
    return {
      status: 'done',
      message,
      details,
      next: [{ label: 'Execute the Rest', workflow: 'execute', args }],
    };

  const hasHeldTests = heldOnSubject(context).some(({ lane }) => lane === TESTS_LANE);
  const halfVerified = journal.has('verify/verdicts') && !journal.has('verify/recorded');
  if (phase.status === 'verified' && results.size === 0 && !halfVerified && !hasHeldTests)
    return { status: 'done', message, details };
  // `auto` verifies once, after review and fixes.
  const verifies = setting(project.config, 'workflow.verifier') && !context.unattended;
  const { tests, rejection } =
    before || verifies || hasHeldTests ? await testPhase(context, project, phase) : NOT_TESTED;
  if (rejection)
    details.push(
      { kind: 'text', text: `The project's tests fail. ${rejection.why}` },
      ...outputOf(rejection),
    );
  if (rejection && takenOver(context, ({ lane }) => lane === TESTS_LANE))
    return { status: 'stopped', message, details };
  if (!verifies && tests?.history === 'expected' && !tests.run.passed)
    return { status: 'failed', message: `${message} The project's tests fail.`, details, next: tryAgain };
  if (!verifies) return { status: 'done', message, details };

  if (results.size || journal.has('verify/recorded')) journal.forget('verify/');
  const verified = await verifyPhase(context, project, phase, await phaseProof(context, phase, tests));
  return {
    ...verified,
    message: `${message} ${verified.message}`,
    details: [...details, ...(verified.details ?? [])],
  };
}

const NOT_TESTED = { tests: null, rejection: null };

/** Tests that the phase has broken go back to the model. Those that failed before it are only run. */
async function testPhase(
  context: RunContext,
  project: Project,
  phase: Phase,
): Promise<{ tests: TestVerdict | null; rejection: Rejection | null }> {
  const command = await approvedTestCommand(context, project);
  if (command === null) return NOT_TESTED;
  const history = await testHistory(context, phase);
  if (history !== 'expected')
    return { tests: await testsForPhase(context, project, phase, command), rejection: null };

  const text = phase.plans.map(({ document }) => document.text).join('\n');
  const { run, rejection } = await keepTestsGreen(context, {
    project,
    phase,
    command,
    about: () =>
      fileSections(
        project.root,
        phase.plans.map(({ summary }) => summary?.path),
        4000,
      ),
    scope: { declared: phase.plans.flatMap(plannedFiles), taskFiles: [], action: '', text },
    subject: `fix(${padded(phase.id)}): make the project's tests pass again`,
  });
  return { tests: { run, history }, rejection };
}

function outputOf({ output }: Rejection): Block[] {
  return output ? [{ kind: 'code', text: output.slice(-1500) }] : [];
}

function describe(result: PlanResult | null): string {
  if (!result) return 'did not start, because a plan before it did not finish.';
  if (result.status !== 'done') return `${result.status}. ${result.why}`;
  const strays = unique(result.tasks.flatMap((task) => task.strays));
  const unproven = result.tasks.filter((task) => proofOf(task).result === 'unproven').length;
  return [
    'is done.',
    ...(unproven ? [`${count(unproven, 'task')} unproven.`] : []),
    ...(strays.length ? [`It also changed ${strays.join(', ')}.`] : []),
    ...unique(result.tasks.flatMap(({ notes }) => notes)),
  ].join(' ');
}
