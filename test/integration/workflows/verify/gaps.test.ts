import { describe, expect, test } from 'vitest';
import { ToolLoopAgent } from '../../../../extension/agents/toolLoop';
import { Budget } from '../../../../extension/runs/budget';
import { Journal } from '../../../../extension/runs/journal';
import { storageOf } from '../../../../extension/runs/storage';
import { openItems } from '../../../../extension/workflows/auditFix/openItems';
import { gapsOf } from '../../../../extension/workflows/plan/inputs';
import { waiversOf } from '../../../../extension/workflows/verify/report';
import { verifyPhase } from '../../../../extension/workflows/verify/verify';
import { cli } from '../../../support/cli';
import { folder, read, writeFiles } from '../../../support/files';
import { commitAll, git } from '../../../support/git';
import { peer } from '../../../support/peer';
import { lines, phaseFile, plan, roadmap, summary, verification } from '../../../support/planning';
import { answer, scriptedModel } from '../../../support/scriptedModel';
import { project, scriptedUser, verifying } from '../../../support/workflow';

const REPORT = '.planning/phases/01-work/01-VERIFICATION.md';
const filesOf = (artifacts = []) => ({
  ...roadmap('- [ ] **Phase 1: Work** - the work', '### Phase 1: Work'),
  ...plan('01-01', { must_haves: { truths: ['It works'], artifacts } }),
  ...summary('01-01'),
  'a.js': 'x\n',
});
const executed = (artifacts = [], more = {}) => project({ ...filesOf(artifacts), ...more });
const phaseOf = async ({ store }) => (await store.read()).phases[0];
const statusOf = async (sample) => (await phaseOf(sample)).status;
const judging =
  (verdict = 'verified') =>
  ({ brief }) =>
    verifying(brief, 'a.js', verdict);
const cited = (number, path, verdict = 'verified') => ({
  number,
  verdict,
  reason: 'Seen.',
  evidence: [{ path, line: 1 }],
});
const DOUBTFUL = [{ path: 'a.js', contains: 'other' }];

/** Calls `verifyPhase` as a workflow does, after the steps that its journal already holds. */
async function verifyWith({ store }, script, proof, steps = {}) {
  const journal = new Journal(await storageOf(store.source), {
    workflow: 'verify',
    args: ['1'],
    mayCarryOn: async () => true,
  });
  await journal.begin('phase 1');
  for (const [key, value] of Object.entries(steps)) await journal.step(key, () => value);
  const [model, user] = [scriptedModel(script), scriptedUser()];
  const signal = new AbortController().signal;
  const context = {
    store,
    journal,
    user,
    signal,
    agent: new ToolLoopAgent(model),
    budget: new Budget({ tokens: 0, requests: 0 }, user),
    allowedCommands: [],
    approvedCommands: new Set(),
  };
  const current = await store.read();
  const outcome = await verifyPhase(context, current, current.phases[0], proof ?? { checks: [], data: [] });
  await journal.end(outcome.status, outcome.message);
  return { ...outcome, requests: model.requests };
}

describe('a doubt', () => {
  test.each([
    ['verified', 'is settled with evidence', [cited(2, 'a.js')]],
    ['gaps-found', 'is confirmed', [cited(2, 'a.js', 'failed')]],
    ['gaps-found', 'is left to a person', [cited(2, 'a.js', 'human')]],
    ['gaps-found', 'is skipped', []],
    ['gaps-found', 'is answered both ways', [cited(2, 'a.js'), cited(2, 'a.js', 'failed')]],
    ['gaps-found', 'has invented evidence', [cited(2, 'ghost.js')]],
    [
      'gaps-found',
      'has only a summary for evidence',
      [cited(2, '.planning/phases/01-work/01-01-SUMMARY.md')],
    ],
  ])('leaves the phase %s when it %s', async (status, _, answers) => {
    const sample = executed(DOUBTFUL);
    const { requests } = await sample.run('verify 1', () =>
      answer({ truths: [cited(1, 'a.js'), ...answers] }),
    );
    expect(requests[0].brief).toMatch(/1\. It works\n2\. Doubt: .*a\.js \(contains\)/);
    expect([await statusOf(sample), gapsOf(await phaseOf(sample)).length]).toEqual([
      status,
      status === 'verified' ? 0 : 1,
    ]);
  });

  test('about a planning file is settled by that file', async () => {
    const path = '.planning/NOTES.md';
    const sample = executed([{ path, contains: 'other' }], { [path]: 'Notes\n' });
    await sample.run('verify 1', () => answer({ truths: [cited(1, 'a.js'), cited(2, path)] }));
    expect(await statusOf(sample)).toBe('verified');
  });

  test.each([
    [[], 'verified'],
    [DOUBTFUL, 'gaps-found'],
  ])('is not settled by verdicts of truths alone in a journal: %j is %s', async (artifacts, status) => {
    const sample = executed(artifacts);
    const verdicts = [
      { truth: 'It works', verdict: 'verified', reason: '', evidence: [{ path: 'a.js', line: 1 }] },
    ];
    const { requests } = await verifyWith(sample, [], undefined, { 'verify/verdicts': verdicts });
    expect([requests.length, await statusOf(sample)]).toEqual([0, status]);
  });
});

test("the caller's checks and data count, and a gap in the tests can be waived", async () => {
  const proof = (blocking) => ({
    checks: [{ kind: 'tests', target: 'npm test', passed: false, blocking, detail: 'One test fails.' }],
    data: [{ label: 'Test output', text: 'not ok 1' }],
  });
  const sample = executed();
  const { requests } = await verifyWith(sample, judging(), proof(false));
  expect(requests[0].brief).toMatch(/2\. Doubt: .*npm test.*not ok 1/s);
  expect(await statusOf(sample)).toBe('verified');

  await verifyWith(sample, judging(), proof(true));
  expect((await phaseOf(sample)).folder.verification.value.gaps).toMatchObject([
    { truth: 'npm test (tests)', files: [] },
  ]);
  expect(read(sample.root, REPORT)).toMatch(/### Project Tests\n.*\| npm test \| tests \| ✗ FAILED/s);
  await sample.run('waive 1 1 --reason Flaky');
  expect((await verifyWith(sample, judging(), proof(true))).message).toContain('1 gap waived');
});

describe('a waiver', () => {
  test('takes its gap out of the open work, completes the phase with the last, and survives verification', async () => {
    const sample = executed(['one.js', 'two.js']);
    const { root, run, store } = sample;
    expect((await run('verify 1', judging())).next).toContainEqual({
      label: 'Waive a Gap',
      workflow: 'waive',
      args: ['1'],
    });
    await run('waive 1 1 --reason "Not needed: see #4"');
    expect([await statusOf(sample), gapsOf(await phaseOf(sample))]).toEqual([
      'gaps-found',
      [expect.stringContaining('two.js')],
    ]);
    expect(await openItems(await store.read(), 'low')).toMatchObject([{ title: 'two.js (artifact)' }]);
    await expect(run('waive 1 1 --reason Again')).rejects.toMatchObject({ reason: 'sdk_fail_fast' });

    await run('waive 1', [], {
      answers: [
        [/Which gap/, ({ choices }) => choices[0].value],
        [/Why/, 'Later\n---\nstatus: x'],
      ],
    });
    expect([await statusOf(sample), git(root, 'status', '--short')]).toEqual(['verified', '']);
    expect(read(root, '.planning/ROADMAP.md')).toContain('[x] **Phase 1');
    expect(peer(root, 'roadmap', 'analyze').phases[0].disk_status).toBe('complete');

    await run('verify 1', judging());
    expect([await statusOf(sample), waiversOf(await phaseOf(sample))]).toMatchObject([
      'verified',
      [
        { truth: 'one.js (artifact)', reason: 'Not needed: see #4', by: 'Test' },
        { reason: 'Later\n---\nstatus: x' },
      ],
    ]);
    await run('verify 1', judging('failed'));
    expect(gapsOf(await phaseOf(sample))).toEqual([expect.stringContaining('It works')]);
  });

  test('is never chosen or explained by an unattended run', async () => {
    const sample = executed(['one.js']);
    await sample.run('verify 1', judging());
    const before = read(sample.root, REPORT);
    for (const args of [[], ['--reason', 'Fine'], ['1']]) {
      const { code, out } = await cli(sample.root, ['run', 'waive', '1', ...args, '--yes']);
      expect([code, out, read(sample.root, REPORT)]).toEqual([
        2,
        expect.stringContaining('1. one.js'),
        before,
      ]);
    }
  });

  test('does not pass truths that nobody judged', async () => {
    const sample = executed(['one.js']);
    await sample.run('verify 1', () => 'All good!');
    await sample.run('waive 1 one --reason Fine');
    expect(await statusOf(sample)).toBe('human-needed');
  });

  test('works without a repository', async () => {
    const files = filesOf(['one.js']);
    const sample = project(files, { root: folder(files) });
    await sample.run('verify 1', judging());
    await sample.run('waive 1 1 --reason Fine');
    expect(await statusOf(sample)).toBe('verified');
  });

  test.each([
    ['no overrides', [], 1],
    ['an empty list of them', ['overrides: []'], 1],
    ['a list in brackets', ['overrides: [{must_have: Old, reason: Agreed}]'], 2],
    ['a list of lines', ['overrides:', '- must_have: Old # mine', '  reason: Agreed'], 2],
  ])("changes only what it must in another tool's report with %s", async (_, overrides, amount) => {
    const gaps = [
      'gaps:',
      '  - truth: "Sync works"   # slow',
      '    status: partial',
      '  - truth: Was mended',
      '    status: resolved',
    ];
    const body = ['score: 1/2', '---', '', '# Report', '', '| Sync works | ✗ FAILED |'];
    const text = lines('---', 'status: gaps_found', ...gaps, ...overrides, ...body).replaceAll('\n', '\r\n');
    const sample = executed([], { [REPORT]: text });
    await sample.run('waive 1 sync --reason Later');
    const after = read(sample.root, REPORT);
    const removed = text.split('\r\n').filter((line) => !after.split('\r\n').includes(line));
    expect(removed).toEqual(['status: gaps_found', ...overrides.filter((line) => line.includes('['))]);
    expect([await statusOf(sample), waiversOf(await phaseOf(sample)).length]).toEqual(['verified', amount]);
  });

  test.each([
    ['no report', {}, '1'],
    ['a passed report', verification('01', 'passed', { gaps: ['Old'] }), '1'],
    ['a report that lists no gaps', verification('01', 'gaps_found'), '1'],
    ['a stale report', verification('01', 'gaps_found', { gaps: ['One'], covered_digest: 'v1:old' }), '1'],
    [
      'words that two gaps hold',
      verification('01', 'gaps_found', { gaps: ['Sync up', 'Sync down'] }),
      'sync',
    ],
    ['a number that no gap has', verification('01', 'gaps_found', { gaps: ['Shows 7 rows'] }), '7'],
  ])('is refused for %s', async (_, report, gap) => {
    const { run, root } = executed([], report);
    await expect(run(`waive 1 ${gap} --reason Fine`)).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
    expect(git(root, 'status', '--short')).toBe('');
  });
});

describe('a test by hand', () => {
  const tryOut = async (sample, result) => {
    await sample.run('uat 1', [], {
      answers: [
        [/Test \d/, result],
        [/What happened|Why/, 'Blank page'],
      ],
    });
    return statusOf(sample);
  };

  test.each(['human', 'verified'])(
    'holds a phase judged %s at its issue, until the retest passes',
    async (verdict) => {
      const sample = executed();
      await sample.run('verify 1', judging(verdict));
      expect([await tryOut(sample, 'issue'), await tryOut(sample, 'skipped')]).toEqual([
        'gaps-found',
        'gaps-found',
      ]);
      expect(gapsOf(await phaseOf(sample))).toEqual([expect.stringContaining('Blank page')]);
      expect(await tryOut(sample, 'pass')).toBe('verified');
      expect(read(sample.root, REPORT)).not.toContain('status_before_uat');
      expect(read(sample.root, '.planning/ROADMAP.md')).toContain('[x] **Phase 1');
    },
  );

  test.each([
    ['listed', { gaps: ['Sync works'] }],
    ['not listed', {}],
  ])('does not overrule a gap that verification found and has %s', async (_, keys) => {
    const sample = executed([], verification('01', 'gaps_found', keys));
    expect([await tryOut(sample, 'issue'), await tryOut(sample, 'pass')]).toEqual([
      'gaps-found',
      'gaps-found',
    ]);
  });

  test('and a waiver each settle only their own part', async () => {
    const sample = executed(['one.js']);
    await sample.run('verify 1', judging('human'));
    await tryOut(sample, 'issue');
    await sample.run('waive 1 1 --reason Fine');
    expect([await statusOf(sample), await tryOut(sample, 'pass')]).toEqual(['gaps-found', 'verified']);
  });

  test('clears an issue whose report does not keep the status from before it', async () => {
    const sample = executed([], {
      ...verification('01', 'gaps_found', { human_verification: [{ test: 'It works' }] }),
      ...phaseFile('01-UAT.md', lines('### 1. It works', 'expected: It works', 'result: issue')),
    });
    expect(await tryOut(sample, 'pass')).toBe('verified');
  });

  test('does not make a stale report fresh', async () => {
    const sample = executed();
    await sample.run('verify 1', judging());
    writeFiles(sample.root, summary('01-01', { note: 'again' }));
    commitAll(sample.root, 'More work', new Date(Date.now() + 60_000).toISOString());
    const before = read(sample.root, REPORT);
    expect([await tryOut(sample, 'issue'), await tryOut(sample, 'pass')]).toEqual(['executed', 'executed']);
    expect(read(sample.root, REPORT)).toBe(before);
  });
});
