/** Proving a finished plan: all its checks, on the tree as it now is. A failure goes back to the model. */
import { ROLES } from '../../agents/roles';
import { head } from '../../git/commits';
import type { Worktree } from '../../git/worktree';
import type { CheckCommand } from '../../model/planning/documents';
import { guardedChange } from '../../runs/change/guardedChange';
import { type Accepted, type ChangeResult, AgentReport } from '../../runs/change/request';
import type { RunContext } from '../../runs/context';
import { manifestsChangedSince } from '../../runs/install';
import type { TestRun } from '../../runs/projectTests';
import { WorkingCopy } from '../../runs/workingCopy';
import { planBrief } from './planBrief';
import { commandNotes, scopeOf } from './planTask';
import { lastingChecks, type PlanSteps } from './steps';

/** What a plan's `merged` step holds, where it holds more than `true`. */
export interface Merged {
  checks?: CheckCommand[];
}

/** The checks that were failing when the user accepted work of this plan, each with what it was accepted over. */
export function acceptedFailures({ journal }: RunContext, { plan }: PlanSteps): Map<string, string> {
  const finished = journal.keys(`${plan.id}/`).filter((key) => key.endsWith('/done'));
  const failures = finished.flatMap((key) => {
    const { accepted, runs = [] } = journal.result<Accepted<AgentReport>>(key) ?? {};
    const failed = runs.filter(({ canFail, passed }) => canFail && !passed);
    return accepted && !key.endsWith('/red/done')
      ? failed.map(({ command }) => [command, accepted.over] as const)
      : [];
  });
  return new Map(failures);
}

/** Those still run, and no longer decide. */
export function exceptAccepted(
  context: RunContext,
  planned: PlanSteps,
  checks: readonly CheckCommand[],
): CheckCommand[] {
  const accepted = acceptedFailures(context, planned);
  return checks.map(({ command, canFail }) => ({ command, canFail: canFail && !accepted.has(command) }));
}

/** The checks of its tasks, and those of the finished plans of its wave, which were written without a thought of it. */
export function checksToKeep(context: RunContext, planned: PlanSteps): CheckCommand[] {
  const { journal } = context;
  const { phase, plan } = planned;
  const neighbours = phase.plans.filter((other) => other.id !== plan.id && other.wave === plan.wave);
  const theirs = neighbours.flatMap(({ id }) => journal.result<Merged>(`${id}/merged`)?.checks ?? []);
  return exceptAccepted(context, planned, [
    ...lastingChecks(planned),
    ...theirs.filter(({ canFail }) => canFail),
  ]);
}

/** The plan's own `<verification>`. What failed before it, or is meant to fail after it, decides nothing. */
export function verificationChecks(context: RunContext, planned: PlanSteps): CheckCommand[] {
  const { journal } = context;
  const { verification, steps } = planned;
  const before = journal.result<TestRun>('tests/before');
  const leavesTestsFailing = steps.some(({ way, isLasting }) => way === 'failing-test' && !isLasting);
  const wasRed = (command: string) => before?.command === command && !before.passed;
  return exceptAccepted(context, planned, verification.commands).map(({ command, canFail }) => ({
    command,
    canFail: canFail && !leavesTestsFailing && !wasRed(command),
  }));
}

/** Manifests that have changed since the commit `installedAt` are installed first. */
export async function provePlan(
  context: RunContext,
  planned: PlanSteps,
  worktree: Worktree | null,
  installedAt: string | null,
): Promise<ChangeResult<AgentReport>> {
  const { project, phase, plan } = planned;
  const workingCopy = new WorkingCopy(context, worktree);
  const commit = workingCopy.top === null ? null : await head(workingCopy.top);
  const checks = [...checksToKeep(context, planned), ...verificationChecks(context, planned)];
  const role = ROLES.executor;
  const passing: AgentReport = { status: 'done', summary: '' };
  const notes = commandNotes({ actions: planned.steps.flatMap(({ actions }) => actions) }, checks);
  return guardedChange(context, {
    // A proof holds for one commit in one place. Without git there is no telling, so it holds for one try.
    key: `${plan.id}/${worktree ? 'recheck' : 'proof'}-${commit?.slice(0, 8) ?? Date.now()}`,
    lane: plan.id,
    slot: `${plan.id}/proof`,
    alwaysHold: true,
    project,
    worktree,
    role,
    schema: AgentReport,
    instructions: ['All tasks of this plan are built, and now a check fails. Mend the cause.'],
    data: () => planBrief(context, { project, phase, plan, task: null, cwd: workingCopy.cwd, role, notes }),
    scope: scopeOf(planned),
    checks,
    ifChecksPass: passing,
    unchanged: 'accept',
    toInstall: installedAt === null ? [] : await manifestsChangedSince(workingCopy, installedAt),
    finish: ({ answer }) =>
      Promise.resolve({
        subject: answer.summary
          ? `fix(${plan.id}): make the plan's checks pass`
          : `chore(${plan.id}): update generated files`,
      }),
  });
}
