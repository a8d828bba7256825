import { describe, expect, it } from 'vitest';
import { countGaps } from '../../../webview/views/coverage/gaps';
import { groupFindings, headline } from '../../../webview/views/findings/groups';
import { concerns } from '../../../webview/views/overview/concerns';
import { foldClosed } from '../../../webview/views/overview/fold';
import { cardStatus } from '../../../webview/views/shared/cards';
import { tabsFor } from '../../../webview/views/tabs';
import { shownPhase } from '../../../webview/views/waves/shownPhase';
import { card, finding, phase, project, requirement } from './builders';

describe('tabs', () => {
  it.each([
    ['planning', ['overview', 'waves', 'coverage', 'findings', 'runs']],
    ['ultra', ['overview', 'waves']],
    ['checklist', ['overview']],
  ])('are those that make sense for the kind %s', (kind, expected) => {
    const phases = [phase('1', { cards: kind === 'checklist' ? [] : [card('a', 1)] })];
    expect(tabsFor(project({ kind, phases })).map(({ id }) => id)).toEqual(expected);
  });

  it('never hide findings, and count the open ones', () => {
    const phases = [phase('1', { findings: [finding('a', 'info'), finding('b', 'info', 'fixed')] })];
    expect(tabsFor(project({ kind: 'checklist', phases })).at(-1)).toMatchObject({
      id: 'findings',
      count: 1,
    });
  });
});

describe('the overview', () => {
  it('folds only long runs of closed phases, and keeps the order', () => {
    const phases = [...'xxxxooooxxxo'].map((mark, key) => phase(String(key), { closed: mark === 'x' }));
    const runs = foldClosed(phases);
    expect(runs.map((run) => [run.phases.length, run.folded])).toEqual([
      [4, true],
      [4, false],
      [3, false],
      [1, false],
    ]);
    expect(runs.flatMap((run) => run.phases)).toEqual(phases);
  });

  it('lists what is wrong, the worst first', () => {
    const problem = (severity, message) => ({
      path: 'PLAN.md',
      line: 2,
      code: 'wave-order',
      severity,
      message,
    });
    const troubled = project({
      phases: [phase('1', { findings: [finding('a', 'critical'), finding('b', 'info')] })],
      coverage: [requirement('A-1', 'unplanned'), requirement('A-2', 'executed', 'failing')],
      problems: [problem('info', 'A note'), problem('error', 'A cycle')],
    });
    expect(concerns(troubled).map(({ message }) => message)).toEqual([
      '2 open findings, 1 critical',
      '1 requirement with a failing test',
      'A cycle',
      '1 requirement without a plan',
      'A note',
    ]);
  });

  it('lists no zeros', () => {
    expect(
      concerns(project({ phases: [phase('1', { findings: [finding('a', 'critical', 'fixed')] })] })),
    ).toEqual([]);
  });
});

describe('waves', () => {
  const phases = [phase('1'), phase('2', { cards: [card('a', 1)] }), phase('3')];

  it('show the chosen phase, or the current one if that is gone', () => {
    expect(shownPhase(project({ phases, currentPhaseKey: '3' }), '1').key).toBe('1');
    expect(shownPhase(project({ phases, currentPhaseKey: '3' }), '9').key).toBe('3');
  });

  it('show the last phase with plans in a finished project', () => {
    expect(shownPhase(project({ phases }), null).key).toBe('2');
  });

  it('call a card ready only if it has not begun', () => {
    expect(cardStatus({ status: 'planned', ready: true })).toBe('ready');
    expect(cardStatus({ status: 'planned', ready: false })).toBe('planned');
    expect(cardStatus({ status: 'active', ready: true })).toBe('active');
  });
});

describe('coverage', () => {
  it('counts what requirements lack, deferred ones aside', () => {
    const rows = [
      requirement('A-1', 'unplanned'),
      requirement('A-2', 'executed', 'passing'),
      requirement('A-3', 'verified', 'flaky'),
      requirement('A-4', 'deferred'),
    ];
    expect(countGaps(rows)).toEqual({ plan: 1, test: 2, proof: 2 });
  });
});

describe('findings', () => {
  it('are grouped by severity while open, and by status after', () => {
    const groups = groupFindings([
      phase('1', {
        findings: [finding('a', 'info', 'fixed'), finding('b', 'info'), finding('c', 'warning', 'unknown')],
      }),
      phase('2', { findings: [finding('a', 'critical', 'fixed'), finding('b', 'critical')] }),
    ]);
    expect(
      groups.map(({ name, settled, findings }) => [
        name,
        settled,
        findings.map(({ phase, id }) => phase.key + id),
      ]),
    ).toEqual([
      ['critical', false, ['2b']],
      ['info', false, ['1b']],
      ['unknown', false, ['1c']],
      ['fixed', true, ['2a', '1a']],
    ]);
  });

  it.each([
    ['open', '1 open finding'],
    ['unknown', '1 finding to check'],
    ['fixed', 'No finding is open'],
  ])('get the all-clear only when settled: %s', (status, expected) => {
    expect(headline(groupFindings([phase('1', { findings: [finding('a', 'info', status)] })]))).toBe(
      expected,
    );
  });
});

it('config keys that have no effect here need no attention', () => {
  const note = { code: 'config-no-effect', severity: 'info', message: 'Set', path: 'config.json', line: 1 };
  expect(concerns(project({ problems: [note, { ...note, code: 'other' }] }))).toHaveLength(1);
});
