import type { UatTest } from '../../../model/planning/documents';
import { baseName } from '../../../model/planning/ids';
import type { Phase } from '../../../model/planning/project';
import { inline, paragraphs, section, withFrontMatter } from '../../text/render';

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
  const onceOver = amount('blocked') ? 'partial' : 'complete';
  const status = current ? 'testing' : onceOver;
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
