import type { Waiver } from '../../../model/planning/documents';
import { baseName } from '../../../model/planning/ids';
import { placeText } from '../../../model/planning/lookup';
import type { Phase } from '../../../model/planning/project';
import { bullets, inline, section, table, withFrontMatter } from '../../text/render';
import type { Assessment, Result } from './assess';

const MARKS = { verified: '✓ VERIFIED', failed: '✗ FAILED', human: '? HUMAN', waived: 'WAIVED' };

export const WAIVERS_HEADING = '## Waived Gaps';

export function renderVerification(phase: Phase, assessment: Assessment, at: Date): string {
  const { checks, truths, gaps, human, waivers } = assessment;
  const support = ({ evidence, reason }: Result) => [...evidence.map(placeText), reason].join('; ');
  const checkTable = (isWanted: (kind: string) => boolean) =>
    table(
      ['Target', 'Check', 'Status', 'Details'],
      checks
        .filter(({ kind }) => isWanted(kind))
        .map((one) => [one.target, one.kind, MARKS[one.state], support(one)]),
    );
  const truthTable = table(
    ['#', 'Truth', 'Status', 'Evidence'],
    truths.map((one, index) => [index + 1, one.truth, MARKS[one.state], support(one)]),
  );
  const listed = (items: Assessment['gaps']) =>
    bullets(items.map(({ truth, reason }) => `${truth}: ${reason}`));
  return withFrontMatter(
    frontKeys(phase, assessment, at),
    `# ${inline(phase.title)} - Verification`,
    phase.goal && `**Goal:** ${inline(phase.goal)}`,
    section(
      '## Goal Achievement',
      section('### Observable Truths', truthTable),
      section(
        '### Required Artifacts',
        checkTable((kind) => kind !== 'key_link' && kind !== 'tests'),
      ),
      section(
        '### Key Link Verification',
        checkTable((kind) => kind === 'key_link'),
      ),
      section(
        '### Project Tests',
        checkTable((kind) => kind === 'tests'),
      ),
    ),
    section('## Accepted by the User', bullets(acceptedWork(phase))),
    section('## Human Verification Required', listed(human)),
    section('## Gaps Summary', listed(gaps)),
    section(WAIVERS_HEADING, waiverList(waivers)),
  );
}

export function waiverList(waivers: readonly Waiver[]): string {
  return bullets(waivers.map(({ truth, reason, by }) => `${truth}: ${reason}${by && ` (waived by ${by})`}`));
}

/** An entry of `overrides`, with GSD's keys. */
export function overrideOf({ truth, reason, by, at }: Waiver) {
  return { must_have: truth, reason, accepted_by: by, accepted_at: at };
}

function frontKeys(phase: Phase, { status, checks, truths, gaps, human, waivers }: Assessment, at: Date) {
  const results = [...checks, ...truths];
  const verified = results.filter(({ state }) => state === 'verified');
  return {
    phase: baseName(phase.key),
    verified: at.toISOString(),
    status,
    score: `${verified.length}/${results.length} must-haves verified`,
    ...(gaps.length && {
      gaps: gaps.map(({ truth, reason, files }) => ({
        truth,
        status: 'failed',
        reason,
        artifacts: files.map((path) => ({ path, issue: reason })),
        missing: [reason],
      })),
    }),
    ...(human.length && {
      human_verification: human.map(({ truth, reason }) => ({
        test: truth,
        expected: truth,
        why_human: reason,
      })),
    }),
    ...(waivers.length && { overrides: waivers.map(overrideOf) }),
  };
}

/** Held work that the user had committed as it was. */
export function acceptedWork({ plans }: Phase): string[] {
  return plans.flatMap(({ id, summary }) =>
    (summary?.value.proofs ?? [])
      .filter(({ result }) => result === 'accepted')
      .map(({ task, detail }) => `${id}, ${task}: accepted over this: ${detail}`),
  );
}
