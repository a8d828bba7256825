import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { numbered } from '../../formats/render';
import {
  type MustHaveCheck,
  renderVerification,
  type Verdict,
  verificationStatus,
} from '../../formats/verificationRender';
import { plannedFiles } from '../../model/conflicts';
import { toGsdError } from '../../model/errors';
import { unique } from '../../model/lists';
import { isPlanningPath } from '../../model/pathKinds';
import type { Phase, Project } from '../../model/project';
import { isFinished } from '../../model/readiness';
import { consult } from '../../runs/consult';
import { phaseFile, put, record } from '../../runs/records';
import { Citation, existingPlaces } from '../evidence';
import { openPhase, phaseArgument, refusal, subjectOf } from '../gates';
import { type Context, type Outcome, workflow } from '../workflow';
import { checkMustHaves, truthsOf } from './mustHaves';

const LANE = 'Verify';

const Judgement = z.object({
  truths: z.array(
    z.object({
      number: z.int(),
      verdict: z.enum(['verified', 'failed', 'human']),
      reason: z.string(),
      evidence: z.array(Citation).default([]),
    }),
  ),
});

export const verify = workflow({
  name: 'verify',
  title: 'Verify Phase',
  help: "Prove an executed phase's goal against the code",
  operands: 'PHASE',
  flags: {},
  kinds: ['planning'],
  reach: 'changes',
  async run([wanted], _flags, context) {
    const { project, phase } = await openPhase(context, wanted);
    requireExecuted(phase);
    await context.journal.begin(subjectOf(phase));
    return verifyPhase(context, project, phase);
  },
});

export function requireExecuted({ plans, title }: Phase): void {
  const pending = plans.filter((plan) => !isFinished(plan)).map(({ id }) => id);
  if (plans.length === 0) throw refusal(`${title} has no plans yet. Plan and execute it first.`);
  if (pending.length) throw refusal(`${pending.join(', ')} did not run yet. Execute the phase first.`);
}

/** Code checks what it can and a model judges the rest. The status is ours to derive. */
export async function verifyPhase(context: Context, project: Project, phase: Phase): Promise<Outcome> {
  const { journal } = context;
  journal.lane(LANE, 'running');
  const checks = await checkMustHaves(project.root, phase);
  let verdicts: Verdict[];
  try {
    verdicts = await journal.step('verify/verdicts', () => judge(context, phase, checks));
  } catch (thrown) {
    const { reason, message } = toGsdError(thrown);
    if (reason !== 'model_failed') throw thrown;
    if (checks.every(({ passed }) => passed))
      return { status: 'failed', message: `The phase is not verified. ${message}` };
    verdicts = [];
  }

  const status = verificationStatus(checks, verdicts);
  const path = phaseFile(phase, project, 'VERIFICATION');
  await record(context, {
    key: 'verify',
    edits: [put(path, renderVerification(phase, checks, verdicts, new Date()))],
    subject: `docs(phase-${phase.id}): ${status === 'passed' ? 'complete phase execution' : 'record verification'}`,
    tracking: {
      phase: phase.key,
      text: status === 'passed' ? `Phase ${phase.id} complete` : `Verified phase ${phase.id}: ${status}`,
    },
  });
  journal.lane(LANE, 'done', status);

  const open = [
    ...checks.filter(({ passed }) => !passed).map(({ target, detail }) => `${target}: ${detail}`),
    ...verdicts
      .filter(({ verdict }) => verdict !== 'verified')
      .map(({ truth, reason }) => `${truth}: ${reason}`),
  ];
  const details = [
    {
      kind: 'list' as const,
      items: [...open.map((text) => ({ text })), { text: 'Report', place: { path, line: 1 } }],
    },
  ];
  const args = [phaseArgument(phase, project)];
  if (status === 'passed')
    return {
      status: 'done',
      message: `${phase.title} is verified.`,
      details,
      next: [{ label: 'Review', workflow: 'review', args }],
    };
  return status === 'gaps_found'
    ? {
        status: 'failed',
        message: 'Verification found gaps.',
        details,
        next: [{ label: 'Plan the Gaps', workflow: 'plan', args: [...args, '--gaps'] }],
      }
    : {
        status: 'stopped',
        message: 'Some checks need a person.',
        details,
        next: [{ label: 'Test by Hand', workflow: 'uat', args }],
      };
}

/** The roadmap's criteria come first and always: only the user may cut scope. */
export function claimsOf(phase: Phase): string[] {
  const claims = unique([...(phase.roadmap?.criteria ?? []), ...truthsOf(phase)]);
  return claims.length ? claims : [phase.goal ?? `${phase.title} does what its plans say`];
}

async function judge(context: Context, phase: Phase, checks: MustHaveCheck[]): Promise<Verdict[]> {
  const claims = claimsOf(phase);
  const data = [
    { label: 'Goal', text: `${phase.title}\n${phase.goal ?? ''}` },
    { label: 'Truths', text: numbered(claims) },
    { label: 'Files that the plans name', text: unique(phase.plans.flatMap(plannedFiles)).join('\n') },
    {
      label: 'Checked by code',
      text: checks
        .map(({ target, passed, detail }) => `${passed ? 'ok' : 'FAILED'} ${target}: ${detail}`)
        .join('\n'),
    },
  ];
  const { truths } = await consult(
    context,
    ROLES.verifier,
    { lane: LANE, instruction: 'Judge every truth, by its number.', data },
    Judgement,
  );
  return Promise.all(
    claims.map(async (truth, index): Promise<Verdict> => {
      const answers = truths.filter(({ number }) => number === index + 1);
      const given = answers.find(({ verdict }) => verdict !== 'verified') ?? answers[0];
      if (!given) return { truth, verdict: 'human', reason: 'The verifier did not judge it.', evidence: [] };
      const existing = await existingPlaces(context.store.root, given.evidence);
      // A plan or a summary that says so is a claim, not proof.
      const evidence = existing.filter(({ path }) => !isPlanningPath(path));
      const unfounded =
        given.verdict === 'verified' && (evidence.length === 0 || existing.length < given.evidence.length);
      return unfounded
        ? { truth, verdict: 'human', reason: "The verifier's evidence is not in the code.", evidence }
        : { truth, verdict: given.verdict, reason: given.reason, evidence };
    }),
  );
}
