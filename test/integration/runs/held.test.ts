import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { waitingWork } from '../../../extension/model/journal/runs';
import { byFile, ISOLATIONS, isTidy, phase, planOf, summaryOf, writing } from '../../support/executing';
import { folder, read, writeFiles } from '../../support/files';
import { commitAll, git, heldBranches, subjects } from '../../support/git';
import { frontMatter, lines, phaseFile } from '../../support/planning';
import { answer } from '../../support/scriptedModel';
import { done, fileOf, project, verifying, write } from '../../support/workflow';

const BROKEN = 'throw new Error("no shop order");';
const ONE = planOf('01-01', { verify: 'node a.js' });
const OTHER = planOf('01-02', { files: 'b.js', verify: 'node b.js' });
const failing = writing({ 'a.js': BROKEN });
const asking = () => [
  write('a.js', '// half'),
  answer({ status: 'blocked', summary: 'By name or by shop?' }),
];
const heldIn = async (sample) => (await sample.runs()).flatMap(waitingWork);
const isSettled = async (sample) =>
  isTidy(sample.root) && heldBranches(sample.root).length + (await heldIn(sample)).length === 0;

describe.each(ISOLATIONS)('with %s isolation', (isolation) => {
  const execute = `execute 1 --isolation ${isolation}`;

  test('an answer reaches the model, which finds its own work in place', async () => {
    const sample = phase(ONE);
    await sample.run(execute, asking);
    expect(await heldIn(sample)).toMatchObject([{ question: 'By name or by shop?' }]);
    const { status, requests, asked } = await sample.run('resume --hint "By shop."', () => done());
    expect(requests[0].brief).toMatch(/label="The user's answer">\nBy shop\./);
    expect(requests[0].brief).toContain('By name or by shop?');
    expect([status, asked, read(sample.root, 'a.js')]).toEqual(['done', [], '// half']);
    expect([summaryOf(sample), await isSettled(sample)]).toEqual([expect.stringContaining('By shop.'), true]);
  });

  test('accepted work is committed, and the summary and the verification say over what', async () => {
    const sample = project(ONE);
    await sample.run(execute, failing);
    const { status } = await sample.run('resume --accept', ({ brief }) => verifying(brief, 'a.js'));
    const verification = read(sample.root, '.planning/phases/01-work/01-VERIFICATION.md');
    expect([status, git(sample.root, 'show', 'HEAD:a.js')]).toEqual(['done', BROKEN]);
    expect(summaryOf(sample)).toMatch(/Accepted by the user over this: .*check/i);
    expect(verification).toMatch(/Accepted by the User[^]*01-01.*check/i);
    expect((await sample.runs()).flatMap(({ proved }) => proved)).toMatchObject([{ result: 'accepted' }]);
    expect(await isSettled(sample)).toBe(true);
  });

  test('work that is taken over is checked and committed by the next resume, and nothing else is', async () => {
    const sample = phase(ONE);
    const { root } = sample;
    await sample.run(execute, failing);
    writeFiles(root, { 'notes.txt': 'mine' });
    await sample.run('resume --take-over');
    expect(read(root, 'a.js')).toBe(BROKEN);

    const tooEarly = await sample.run('resume');
    expect([tooEarly.status, tooEarly.requests, read(root, 'a.js')]).toEqual(['failed', [], BROKEN]);

    writeFiles(root, { 'a.js': "require('./helper');", 'helper.js': '' });
    expect(await sample.run('resume')).toMatchObject({ status: 'done', requests: [] });
    expect([git(root, 'status', '--short'), heldBranches(root)]).toEqual(['?? notes.txt', []]);
    expect(summaryOf(sample)).toMatch(/Finished by the user[^]*Self-Check: PASSED/);
  });

  test('a choice for one plan leaves another held, and lets the plans behind it go on', async () => {
    const behind = planOf(
      '01-03',
      { files: 'c.js', verify: 'node c.js' },
      { wave: 2, depends_on: ['01-01'] },
    );
    const sample = phase(ONE, OTHER, behind);
    await sample.run(execute, byFile({ 'a.js': asking, 'b.js': writing({ 'b.js': BROKEN }) }));
    await expect(sample.run('resume --accept')).rejects.toMatchObject({ reason: 'usage' });

    const script = byFile({ 'a.js': () => done(), 'c.js': writing({ 'c.js': '' }) });
    const { requests } = await sample.run('resume --plan 1-1 --hint "By name."', script);
    expect(requests.map(({ brief }) => fileOf(brief))).toEqual(['a.js', 'c.js']);
    expect(await heldIn(sample)).toMatchObject([{ lane: '01-02' }]);
    expect((await sample.run('resume --accept')).status).toBe('done');
    expect(await isSettled(sample)).toBe(true);
  });

  test("a later task's held work is accepted on top of the tasks before it", async () => {
    const sample = phase(planOf('01-01', [{ files: 'b.js', verify: 'node b.js' }, { verify: 'node a.js' }]));
    await sample.run(execute, byFile({ 'b.js': writing({ 'b.js': '' }), 'a.js': failing }));
    await sample.run('resume --take-over');
    expect([read(sample.root, 'b.js'), read(sample.root, 'a.js')]).toEqual(['', BROKEN]);
    expect(await sample.run('resume --accept')).toMatchObject({ status: 'done', requests: [] });
    expect(subjects(sample.root).filter((subject) => subject.includes('step'))).toHaveLength(2);
    expect(await isSettled(sample)).toBe(true);
  });

  test('when the next task is held too, the accepted one no longer is', async () => {
    const sample = phase(planOf('01-01', [{ verify: 'node a.js' }, { files: 'b.js', verify: 'node b.js' }]));
    await sample.run(execute, failing);
    await sample.run('resume --accept', writing({ 'b.js': BROKEN }));
    expect(await heldIn(sample)).toMatchObject([{ paths: ['b.js'] }]);
    expect((await sample.run('resume --hint Mend.', writing({ 'b.js': '' }))).status).toBe('done');
    expect(await isSettled(sample)).toBe(true);
  });

  test('work that a hook refuses can be accepted', async () => {
    const sample = phase(ONE);
    const hook = '.git/hooks/pre-commit';
    writeFiles(sample.root, { [hook]: lines('#!/bin/sh', '! git diff --cached --name-only | grep a.js') });
    chmodSync(join(sample.root, hook), 0o755);
    await sample.run(execute, writing({ 'a.js': '' }));
    expect((await sample.run('resume --accept')).status).toBe('done');
    expect(summaryOf(sample)).toMatch(/Accepted by the user over this: .*hook/i);
  });
});

test('work that fails its tries is held with the output of its check, and a new try replaces it', async () => {
  const sample = phase(ONE);
  await sample.run('execute 1', failing);
  await sample.run('resume', failing);
  const [held, ...more] = await heldIn(sample);
  expect([held.lane, held.paths, more]).toEqual(['01-01', ['a.js'], []]);
  expect(held.output).toContain('no shop order');
  expect([git(sample.root, 'show', `${held.ref}:a.js`), isTidy(sample.root)]).toEqual([BROKEN, true]);
});

test('a hint does not let a failing check pass', async () => {
  const sample = phase(ONE);
  await sample.run('execute 1', failing);
  expect((await sample.run('resume --hint "It is fine."', () => done())).status).toBe('failed');
  expect([summaryOf(sample), (await heldIn(sample)).length]).toEqual([null, 1]);
});

test('discarding leaves no branch, and the plan can be run afresh', async () => {
  const sample = phase(ONE);
  await sample.run('execute 1', failing);
  await sample.run('resume', failing);
  await sample.run('resume --discard');
  expect(await isSettled(sample)).toBe(true);
  expect((await sample.run('execute 1', writing({ 'a.js': '' }))).status).toBe('done');
});

describe('where the file has been committed to since,', () => {
  const original = lines('// top', '', '', '', '', '// end');
  async function overtaken(newer) {
    const sample = phase(ONE, { 'a.js': original });
    await sample.run('execute 1', writing({ 'a.js': original.replace('// end', BROKEN) }));
    writeFiles(sample.root, { 'a.js': newer });
    commitAll(sample.root);
    return sample;
  }

  test('both changes are kept', async () => {
    const sample = await overtaken(original.replace('top', 'newer'));
    await sample.run('resume --accept');
    expect(git(sample.root, 'show', 'HEAD:a.js')).toMatch(/newer[^]*no shop order/);
  });

  test('a conflict is never committed, and can be taken over', async () => {
    const newer = original.replace('end', 'newer');
    const sample = await overtaken(newer);
    expect((await sample.run('resume --accept')).text).toMatch(/conflicts .* a\.js/);
    expect([read(sample.root, 'a.js'), isTidy(sample.root)]).toEqual([newer, true]);
    await sample.run('resume --take-over');
    expect(read(sample.root, 'a.js')).toMatch(/<{7}[^]*newer[^]*no shop order/);
  });
});

test('a second question does not lose the answer to the first', async () => {
  const sample = phase(ONE);
  await sample.run('execute 1', asking);
  await sample.run('resume --hint "By shop."', [answer({ status: 'blocked', summary: 'Which shop?' })]);
  const { requests } = await sample.run('resume --hint "The nearest."', [done()]);
  expect(requests[0].brief).toMatch(/By name or by shop\?\nBy shop\.[^]*The nearest\./);
});

test('a plan that is answered while another is still at work goes on at once', async () => {
  const sample = phase(ONE, OTHER);
  const isAnswered = ({ brief }) => brief.includes('By name.');
  const running = sample.run(
    'execute 1',
    byFile({
      'a.js': (request) => (isAnswered(request) ? done() : asking()),
      'b.js': async () => {
        await vi.waitUntil(() => summaryOf(sample), { timeout: 50_000 });
        return [write('b.js'), done()];
      },
    }),
  );
  const hasStopped = async () => (await sample.runs())[0]?.lanes[0]?.state === 'stopped';
  await vi.waitUntil(hasStopped, { timeout: 50_000 });
  expect((await sample.run('resume --hint "By name."')).message).toBe('01-01 goes on.');
  expect([(await running).status, await isSettled(sample)]).toEqual(['done', true]);
});

describe.each([
  ['in a repository', (files) => project(files)],
  ['without git', (files) => project(files, { root: folder(files) })],
])('a task of TASKS.md %s', (_, open) => {
  const files = { 'TASKS.md': lines('## Phase 1: Shop', '- [ ] Sort it *(verify: `node a.js`)*') };

  test.each([
    ['a hint', 'resume --hint "Do not throw."', [writing({ 'a.js': '' })], ''],
    ['accepting', 'resume --accept', [], BROKEN],
  ])('is finished by %s', async (_, choice, script, content) => {
    const sample = open(files);
    await sample.run('run TASKS.md:2', failing);
    expect((await sample.run(choice, script)).status).toBe('done');
    expect([read(sample.root, 'a.js'), await heldIn(sample)]).toEqual([content, []]);
    expect(read(sample.root, 'TASKS.md')).toContain('[x]');
  });

  test('is finished by the user', async () => {
    const sample = open(files);
    await sample.run('run TASKS.md:2', failing);
    await sample.run('resume --take-over');
    writeFiles(sample.root, { 'a.js': '// mended' });
    expect(await sample.run('resume')).toMatchObject({ status: 'done', requests: [] });
    expect(read(sample.root, 'TASKS.md')).toContain('[x]');
  });
});

test('accepting a question with no work behind it records no fix', async () => {
  const finding = lines('### CR-01: Fault', '**File:** `a.js:1`');
  const review = phaseFile('01-REVIEW.md', frontMatter({ files_reviewed_list: ['a.js'] }, finding));
  const sample = project({ ...review, 'a.js': '' });
  await sample.run('fix 1', [answer({ status: 'blocked', summary: 'Is it meant?' })]);
  expect(await heldIn(sample)).toMatchObject([{ lane: 'CR-01', question: 'Is it meant?' }]);
  await sample.run('resume --accept');
  expect(read(sample.root, '.planning/phases/01-work/01-REVIEW-FIX.md')).not.toContain('Fixed Issues');
  expect(await heldIn(sample)).toMatchObject([{ question: 'Is it meant?' }]);

  await sample.run('resume --take-over');
  writeFiles(sample.root, { 'a.js': '// mended' });
  await sample.run('resume');
  expect(read(sample.root, '.planning/phases/01-work/01-REVIEW-FIX.md')).toContain('status: all_fixed');
});

test('a fix that is held is answered, and then recorded as fixed', async () => {
  const finding = lines('### CR-01: Fault', '**File:** `a.js:1`');
  const review = phaseFile('01-REVIEW.md', frontMatter({ files_reviewed_list: ['a.js'] }, finding));
  const sample = project({ ...review, 'a.js': '' });
  await sample.run('fix 1', asking);
  expect(await heldIn(sample)).toMatchObject([{ lane: 'CR-01', question: 'By name or by shop?' }]);
  await sample.run('resume --plan cr-01 --hint "By name."', [done()]);
  expect(read(sample.root, '.planning/phases/01-work/01-REVIEW-FIX.md')).toContain('status: all_fixed');
  expect([read(sample.root, 'a.js'), await isSettled(sample)]).toEqual(['// half', true]);
});

test.each([
  ['resume --accept --discard', 'usage', /do not go together/],
  ['resume --plan 01-09 --accept', 'usage', /Nothing is held for "01-09"\. Held are: 01-01/],
  ['resume --hint " "', 'usage', /--hint/],
])('"%s" is refused, and the work stays held', async (line, reason, message) => {
  const sample = phase(ONE);
  await sample.run('execute 1', asking);
  await expect(sample.run(line)).rejects.toMatchObject({ reason, message: expect.stringMatching(message) });
  expect(await heldIn(sample)).toHaveLength(1);
});
