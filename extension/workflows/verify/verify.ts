import { ROLES } from '../../agents/roles';
import {
  type Assessment,
  assess,
  checkName,
  type MustHaveCheck,
  type Verdict,
} from '../../formats/planning/verification/assess';
import { waiverOf } from '../../formats/planning/verification/read';
import { renderVerification } from '../../formats/planning/verification/write';
import { toGsdError } from '../../model/errors';
import { count, unique } from '../../model/lists';
import type { Phase, Project } from '../../model/planning/project';
import { isFinished } from '../../model/progress/readiness';
import type { RunContext } from '../../runs/context';
import { showForecast } from '../../runs/forecast';
import { phaseFile, put, record } from '../../runs/records';
import { openPhase, phaseArgument, refusal, subjectOf } from '../shared/preconditions';
import { type Outcome, workflow } from '../shared/workflow';
import { judge, LANE, unjudged } from './judge';
import { checkMustHaves, truthsOf } from './mustHaves';
import { approvedTestCommand, phaseProof, type Proof, testsForPhase } from './proof';
import { nextSteps, waiversOf } from './report';

export const verify = workflow({
  name: 'verify',
  title: 'Verify Phase',
  help: "Prove an executed phase's goal against the code",
  operands: 'PHASE',
  flags: {},
  kinds: ['planning'],
  access: 'changes',
  async run([wanted], _flags, context) {
    const { project, phase } = await openPhase(context, wanted);
    requireExecuted(phase);
    await context.journal.begin(subjectOf(phase));
    await showForecast(context, [ROLES.verifier]);
    const command = await approvedTestCommand(context, project);
    const tests = command === null ? null : await testsForPhase(context, project, phase, command);
    return verifyPhase(context, project, phase, await phaseProof(context, phase, tests));
  },
});

export function requireExecuted({ plans, title }: Phase): void {
  const pending = plans.filter((plan) => !isFinished(plan)).map(({ id }) => id);
  if (plans.length === 0) throw refusal(`${title} has no plans yet. Plan and execute it first.`);
  if (pending.length) throw refusal(`${pending.join(', ')} did not run yet. Execute the phase first.`);
}

/** Code checks what it can and a model judges the rest. The status is ours to derive. Text is why there is none. */
export async function assessPhase(
  context: RunContext,
  project: Project,
  phase: Phase,
  proof: Proof,
): Promise<Assessment | string> {
  const { journal } = context;
  journal.lane(LANE, 'running');
  const mayRunGit = journal.storage.repository !== null;
  const checks = [...(await checkMustHaves(project.root, phase, { mayRunGit })), ...proof.checks];
  const claims = claimsOf(phase);
  const waivers = waiversOf(phase);
  let verdicts: Verdict[];
  try {
    verdicts = await journal.step('verify/verdicts', () =>
      judge(context, phase, { claims, checks, data: proof.data }),
    );
  } catch (thrown) {
    const { reason, message } = toGsdError(thrown);
    if (reason !== 'model_failed') throw thrown;
    const isGap = (check: MustHaveCheck) =>
      !check.passed && check.blocking && !waiverOf(checkName(check), waivers);
    if (!checks.some(isGap)) return message;
    // Code alone found a gap. The truths stay open, so that waiving it does not pass them unseen.
    verdicts = claims.map(unjudged);
  }

  return assess(checks, verdicts, waivers);
}

export async function verifyPhase(
  context: RunContext,
  project: Project,
  phase: Phase,
  proof: Proof,
): Promise<Outcome> {
  const { journal } = context;
  const assessment = await assessPhase(context, project, phase, proof);
  if (typeof assessment === 'string')
    return { status: 'failed', message: `The phase is not verified. ${assessment}` };
  const { status } = assessment;
  const path = phaseFile(phase, project, 'VERIFICATION');
  await record(context, {
    key: 'verify',
    edits: [put(path, renderVerification(phase, assessment, new Date()))],
    subject: `docs(phase-${phase.id}): ${status === 'passed' ? 'complete phase execution' : 'record verification'}`,
    tracking: {
      phase: phase.key,
      event: { kind: 'verified' },
      text: status === 'passed' ? `Phase ${phase.id} complete` : `Verified phase ${phase.id}: ${status}`,
    },
  });
  journal.lane(LANE, 'done', status);

  const open = [...assessment.gaps, ...assessment.human].map(({ truth, reason }) => ({
    text: `${truth}: ${reason}`,
  }));
  return {
    ...conclusion(phase, assessment),
    details: [{ kind: 'list', items: [...open, { text: 'Report', place: { path, line: 1 } }] }],
    next: nextSteps(status, phaseArgument(phase, project)),
  };
}

function conclusion({ title }: Phase, { status, checks, truths }: Assessment): Outcome {
  if (status === 'gaps_found') return { status: 'failed', message: 'Verification found gaps.' };
  if (status === 'human_needed') return { status: 'stopped', message: 'Some checks need a person.' };
  const waived = [...checks, ...truths].filter(({ state }) => state === 'waived').length;
  const remark = waived ? `, with ${count(waived, 'gap')} waived` : '';
  return { status: 'done', message: `${title} is verified${remark}.` };
}

/** The roadmap's criteria come first and always: only the user may cut scope. */
export function claimsOf(phase: Phase): string[] {
  const claims = unique([...(phase.roadmap?.criteria ?? []), ...truthsOf(phase)]);
  return claims.length ? claims : [phase.goal ?? `${phase.title} does what its plans say`];
}
