import type { Place } from '../model/basics';
import type { UatTest, Verification } from '../model/documents';
import { baseName } from '../model/ids';
import { placeText } from '../model/lookup';
import type { Phase } from '../model/project';
import { bullets, inline, paragraphs, section, table, withFrontMatter } from './render';

export interface MustHaveCheck {
  kind: string;
  target: string;
  passed: boolean;
  detail: string;
}

export interface Verdict {
  truth: string;
  verdict: 'verified' | 'failed' | 'human';
  reason: string;
  evidence: Place[];
}

const MARKS = { verified: '✓ VERIFIED', failed: '✗ FAILED', human: '? HUMAN' };

/** A failed check or truth is a gap, whatever else passed. */
export function verificationStatus(
  checks: readonly MustHaveCheck[],
  verdicts: readonly Verdict[],
): Verification['status'] {
  if (checks.some(({ passed }) => !passed) || verdicts.some(({ verdict }) => verdict === 'failed'))
    return 'gaps_found';
  return verdicts.length === 0 || verdicts.some(({ verdict }) => verdict === 'human')
    ? 'human_needed'
    : 'passed';
}

export function renderVerification(
  phase: Phase,
  checks: readonly MustHaveCheck[],
  verdicts: readonly Verdict[],
  at: Date,
): string {
  const status = verificationStatus(checks, verdicts);
  const gaps = [
    ...checks
      .filter(({ passed }) => !passed)
      .map(({ kind, target, detail }) => ({
        truth: `${target} (${kind})`,
        reason: detail,
        files: target.split(' → ').slice(0, 1),
      })),
    ...verdicts
      .filter(({ verdict }) => verdict === 'failed')
      .map(({ truth, reason, evidence }) => ({ truth, reason, files: evidence.map(({ path }) => path) })),
  ];
  const human = verdicts.filter(({ verdict }) => verdict === 'human');
  const passed =
    checks.filter((check) => check.passed).length +
    verdicts.filter(({ verdict }) => verdict === 'verified').length;
  const checked = (wanted: boolean) =>
    table(
      ['Target', 'Check', 'Status', 'Details'],
      checks
        .filter(({ kind }) => (kind === 'key_link') === wanted)
        .map((one) => [one.target, one.kind, one.passed ? MARKS.verified : MARKS.failed, one.detail]),
    );
  const keys = {
    phase: baseName(phase.key),
    verified: at.toISOString(),
    status,
    score: `${passed}/${checks.length + verdicts.length} must-haves verified`,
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
  };
  return withFrontMatter(
    keys,
    `# ${inline(phase.title)} - Verification`,
    phase.goal && `**Goal:** ${inline(phase.goal)}`,
    section(
      '## Goal Achievement',
      section(
        '### Observable Truths',
        table(
          ['#', 'Truth', 'Status', 'Evidence'],
          verdicts.map((one, index) => [
            index + 1,
            one.truth,
            MARKS[one.verdict],
            [...one.evidence.map(placeText), one.reason].join('; '),
          ]),
        ),
      ),
      section('### Required Artifacts', checked(false)),
      section('### Key Link Verification', checked(true)),
    ),
    section(
      '## Human Verification Required',
      bullets(human.map(({ truth, reason }) => `${truth}: ${reason}`)),
    ),
    section('## Gaps Summary', bullets(gaps.map(({ truth, reason }) => `${truth}: ${reason}`))),
  );
}

export type UatEntry = Omit<UatTest, 'line'>;

export function renderUat(phase: Phase, tests: readonly UatEntry[], started: string, at: Date): string {
  const amount = (result: UatEntry['result']) => tests.filter((test) => test.result === result).length;
  const current = tests.find(({ result }) => result === 'pending');
  const quoted = (text: string) => JSON.stringify(inline(text));
  const fields = (values: Record<string, string | number | false | null>) =>
    Object.entries(values)
      .flatMap(([name, value]) => (value === false || value === null ? [] : `${name}: ${value}`))
      .join('\n');
  const entries = tests.map(({ name, expected, result, note, severity }, index) =>
    [
      `### ${index + 1}. ${inline(name)}`,
      fields({
        expected: inline(expected),
        result: result === 'pending' ? '[pending]' : result,
        [result === 'issue' ? 'reported' : 'reason']: note ? quoted(note) : null,
        severity: result === 'issue' && severity,
      }),
    ].join('\n'),
  );
  const gaps = tests.flatMap(({ expected, result, note, severity }, index) => {
    const gap = fields({
      truth: quoted(expected),
      status: 'failed',
      reason: quoted(note),
      severity,
      test: index + 1,
      artifacts: '[]',
      missing: '[]',
    });
    return result === 'issue' ? `- ${gap.replaceAll('\n', '\n  ')}` : [];
  });
  const status = current ? 'testing' : amount('blocked') ? 'partial' : 'complete';
  const source = phase.plans.flatMap(({ summary }) => (summary ? baseName(summary.path) : []));
  return withFrontMatter(
    { status, phase: baseName(phase.key), source, started, updated: at.toISOString() },
    section(
      '## Current Test',
      current
        ? fields({
            number: tests.indexOf(current) + 1,
            name: inline(current.name),
            expected: inline(current.expected),
            awaiting: 'user response',
          })
        : '[testing complete]',
    ),
    section('## Tests', paragraphs(...entries)),
    section(
      '## Summary',
      fields({
        total: tests.length,
        passed: amount('pass'),
        issues: amount('issue'),
        pending: amount('pending'),
        skipped: amount('skipped'),
        blocked: amount('blocked'),
      }),
    ),
    section('## Gaps', gaps.join('\n') || '[none]'),
  );
}
