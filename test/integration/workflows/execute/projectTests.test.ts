import { describe, expect, test } from 'vitest';
import { byFile, inShell, ISOLATIONS, isTidy, planOf, writing } from '../../../support/executing';
import { folder, read, writeFiles } from '../../../support/files';
import { commitAll, git, heldBranches } from '../../../support/git';
import { config, frontMatter, phaseFile, summary, verification } from '../../../support/planning';
import { answer } from '../../../support/scriptedModel';
import { briefs, byRole, done, project, verifying } from '../../../support/workflow';

const TESTED = {
  ...config({ workflow: { test_command: 'node sum.test.js' } }),
  'sum.js': 'module.exports = 2;',
  'sum.test.js': "require('assert').equal(require('./sum.js'), 2);",
};
const PLAN = planOf('01-01', { files: 'sum.js' });
const VERIFIED = { ...PLAN, ...summary('01-01'), ...verification('01', 'passed') };
const breaking = writing({ 'sum.js': 'module.exports = 3;' });
const mending = writing({ 'sum.js': 'module.exports = 1 + 1;' });
const verifier = ({ brief }) => verifying(brief, 'sum.js');
const statusOf = async ({ store }) => (await store.read()).phases[0].status;

/** On a branch, with a remote. Each test declines at the last question, so nothing is ever pushed. */
function shippable(files) {
  const sample = project(files);
  git(sample.root, 'remote', 'add', 'origin', folder());
  git(sample.root, 'switch', '-qc', 'work');
  const ship = (...answers) => sample.run('ship 1', [], { answers: [...answers, [/^Push/, false]] });
  return { ...sample, ship };
}

describe.each(ISOLATIONS)('with %s isolation', (isolation) => {
  const execute = `execute 1 --isolation ${isolation}`;

  test('tests that a phase breaks go back to the model', async () => {
    const sample = project({ ...TESTED, ...PLAN });
    const result = await sample.run(execute, byRole({ executor: breaking, fixer: mending, verifier }));
    expect([await statusOf(sample), briefs(result, 'fixer')[0], briefs(result, 'verifier')[0]]).toEqual([
      'verified',
      expect.stringContaining('3 == 2'),
      expect.stringMatching(/node sum\.test\.js.*They pass/s),
    ]);
  });

  test('and, unmended, they block the phase whatever the verifier says, now and later', async () => {
    const sample = shippable({ ...TESTED, ...PLAN });
    const model = byRole({ executor: breaking, fixer: () => done(), verifier });
    expect([(await sample.run(execute, model)).status, await statusOf(sample)]).toEqual([
      'failed',
      'gaps-found',
    ]);
    await sample.run('verify 1', model);
    expect(await statusOf(sample)).toBe('gaps-found');
    await expect(sample.ship()).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
  });

  test('a fix that breaks them goes back to the model, and is held and not committed', async () => {
    const sample = project({
      ...TESTED,
      ...config({ workflow: { test_command: 'node sum.test.js', use_worktrees: isolation === 'worktree' } }),
      ...phaseFile('01-REVIEW.md', '### CR-01: Fault\n**File:** `sum.js:1`\n'),
    });
    const { status, requests } = await sample.run('fix 1', breaking);
    expect([status, requests.length, heldBranches(sample.root).length]).toEqual(['failed', 3, 1]);
    expect([inShell(sample.root, 'node sum.test.js'), isTidy(sample.root)]).toEqual(['', true]);
    expect((await sample.run('fix 1 CR-01', [breaking, mending])).status).toBe('done');
    expect([read(sample.root, 'sum.js'), heldBranches(sample.root)]).toEqual(['module.exports = 1 + 1;', []]);
  });
});

test('tests that fail beforehand are named up front, prove nothing, and the pull request says so', async () => {
  const sample = shippable({ ...TESTED, ...PLAN, 'sum.test.js': 'throw 1' });
  const result = await sample.run('execute 1', byRole({ executor: breaking, verifier }));
  expect([await statusOf(sample), result.shown, briefs(result, 'verifier')[0]]).toEqual([
    'verified',
    expect.stringContaining('failed before anything was changed'),
    expect.stringContaining('prove nothing either way'),
  ]);
  expect((await sample.ship()).shown).toContain('They failed before this phase too');
});

test('tests that a new project brings in must pass, also without a verifier', async () => {
  const sample = project({
    ...config({ workflow: { verifier: false } }),
    ...planOf('01-01', { files: 'package.json' }),
  });
  const scaffold = writing({ 'package.json': '{"scripts":{"test":"no-such-runner"}}' });
  const { status, asked, message } = await sample.run(
    'execute 1',
    byFile({ 'package.json': scaffold, other: () => answer({ status: 'blocked' }) }),
  );
  expect([status, asked.length, message]).toEqual(['failed', 1, expect.stringContaining('tests fail')]);
});

describe('ship', () => {
  test('refuses tests that have broken since they passed, whoever agrees', async () => {
    const sample = shippable({ ...TESTED, ...VERIFIED });
    await sample.run('verify 1', verifier);
    expect((await sample.ship()).message).toBe('Nothing was pushed.');
    writeFiles(sample.root, { 'sum.js': '' });
    commitAll(sample.root);
    await expect(sample.ship([/all the same/, true])).rejects.toThrow('They did not before');
  });

  test('asks about failing tests of which nothing is known, and unattended refuses', async () => {
    const sample = shippable({ ...TESTED, ...VERIFIED, 'sum.js': '' });
    await expect(sample.ship()).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
    expect((await sample.ship([/all the same/, true])).shown).toMatch(/## Verification.*tests fail/s);
  });

  test.each([
    [
      'a test that fails',
      writing({
        'new.test.js':
          "const assert = require('assert');\nrequire('node:test')('sums', () => assert.equal(require('./sum.js'), 2));",
      }),
    ],
    ['no test', () => answer({ status: 'blocked' })],
  ])('refuses after validate has escalated with %s', async (_, auditor) => {
    const sample = shippable({
      ...VERIFIED,
      ...planOf('01-01', { verify: 'It sums' }, { requirements: ['A-01'] }),
    });
    expect((await sample.run('validate 1', auditor)).result).toBe('ESCALATE');
    await expect(sample.ship()).rejects.toThrow(/validation/);
  });

  test('is not stopped by a draft of the validation', async () => {
    const draft = phaseFile('01-VALIDATION.md', frontMatter({ status: 'draft', nyquist_compliant: false }));
    expect((await shippable({ ...VERIFIED, ...draft }).ship()).message).toBe('Nothing was pushed.');
  });
});
