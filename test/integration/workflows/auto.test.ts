import { expect, test } from 'vitest';
import { UsageLimitError } from '../../../extension/agents/usageLimit';
import { draft, draftTask, plans, question, wiring } from '../../support/drafts';
import { isTidy } from '../../support/executing';
import { read } from '../../support/files';
import { git, repository, subjects } from '../../support/git';
import { dieAtEachStep } from '../../support/killer';
import { config, plan, roadmap } from '../../support/planning';
import { answer } from '../../support/scriptedModel';
import { diligentClaude } from '../../support/standIn';
import { briefs, byRole, diligent, done, fileOf, project, verifying, write } from '../../support/workflow';

const phase = (id, dependsOn = 'Nothing') =>
  `### Phase ${id}: Work\n**Goal**: It works\n**Depends on**: ${dependsOn}\n`;
const lean = (workflow = {}, others = {}) =>
  config({
    ...others,
    workflow: { research: false, plan_check: false, code_review: false, use_worktrees: false, ...workflow },
  });
const planned = (file) =>
  plans(draft('work', { requirements: [], tasks: [draftTask(file, { verify: `test -f ${file}` })] }));
const verifier =
  (verdict) =>
  ({ brief }) =>
    verifying(brief, '01-01.js', verdict);
const model = (others = {}) =>
  byRole({
    interviewer: { questions: [] },
    planner: planned('01-01.js'),
    executor: diligent,
    verifier: verifier('verified'),
    integrator: wiring('01-01.js'),
    ...others,
  });
const statuses = async (store) => (await store.read()).phases.map(({ status }) => status);

test('one question takes a phase through every step to the audit, and the report says what was assumed', async () => {
  const { root, run, store } = project({
    ...roadmap(phase(1)),
    ...lean({ code_review: true, context_coverage_gate: false }),
  });
  const finding = {
    severity: 'warning',
    file: '01-01.js',
    line: 1,
    title: 'Empty',
    issue: 'It is.',
    fix: 'Fill it.',
  };
  const everyRole = model({
    interviewer: { questions: [question('Which store?', 'Files', 'SQL')] },
    reviewer: { findings: [finding] },
    fixer: () => [write('01-01.js', 'exports.a = 1;\n'), done()],
  });
  const { status, text, asked } = await run('auto', everyRole, {
    answers: [[/unattended/, 'trust']],
    requestBudget: 150,
  });

  expect(status, text).toBe('done');
  expect(asked.map(({ detail }) => detail)).toEqual([expect.stringContaining('Budget: 150 requests')]);
  expect(text).toMatch(/Built.*01-01.*Proved.*1 task passed.*Assumed.*Which store\? Files.*Left\W+Nothing/s);
  expect(read(root, '01-01.js')).toBe('exports.a = 1;\n');
  expect(subjects(root).at(-1)).toBe('docs: audit milestone v1.0');
  expect([await statuses(store), isTidy(root), git(root, 'tag')]).toEqual([['verified'], true, '']);
});

test('neither --yes nor yolo lets a check that a model wrote run unseen', async () => {
  const { run, store } = project({ ...roadmap(phase(1)), ...lean({}, { mode: 'yolo' }) });
  const held = await run('auto', model());
  expect([held.status, held.text]).toEqual(['stopped', expect.stringContaining('test -f 01-01.js')]);
  expect(briefs(held, 'executor')).toEqual([]);

  // Now the check is written, so it is shown.
  const again = await run('auto', model());
  expect(again.asked[0].detail).toMatch(/run unasked:\ntest -f 01-01\.js/);
  expect(await statuses(store)).toEqual(['verified']);
});

test('a question waits for the user, with the phase that needs its answer, and other phases go on', async () => {
  const phases = roadmap(phase(1), phase(2), phase(3, 'Phase 2'), phase(4, 'Phase 1'), phase(5));
  const { run, runs, store } = project(
    Object.assign({}, phases, lean(), ...[1, 2, 3, 4, 5].map((id) => plan(`0${id}-01`))),
  );
  const executor = (request) =>
    fileOf(request.brief) === '02-01.js'
      ? answer({ status: 'blocked', summary: 'Which key?' })
      : diligent(request);
  const { text } = await run('auto --to 4', model({ executor }));
  expect(await statuses(store)).toEqual(['verified', 'planned', 'planned', 'verified', 'planned']);
  expect(text).toMatch(/2 of 4 phases finished.*It waits for phase 2/s);
  expect((await runs()).flatMap(({ held }) => held)).toMatchObject([{ lane: '02-01' }]);
  await expect(run('auto --from 3 --to 2')).rejects.toThrow('is after');
});

test('gaps get one more round, and are then put off', async () => {
  const { root, run } = project({ ...roadmap(phase(1)), ...lean(), ...plan('01-01') });
  const stubborn = () => model({ planner: planned('gap.js'), verifier: verifier('failed') });
  const outcome = await run('auto --trust-new-checks', stubborn());
  expect([briefs(outcome, 'planner').length, briefs(outcome, 'verifier').length]).toEqual([1, 2]);
  expect([outcome.status, read(root, 'gap.js')]).toEqual(['stopped', '// gap.js\n']);
  expect(outcome.next[0]).toMatchObject({ workflow: 'plan', args: ['1', '--gaps'] });
});

test('a usage limit is waited out', async () => {
  const { run, store } = project({ ...roadmap(phase(1)), ...lean(), ...plan('01-01') });
  const limit = new UsageLimitError('model_quota', 'The limit is reached.', new Date());
  await run('auto --only 1', model({ executor: [limit, diligent] }));
  expect(await statuses(store)).toEqual(['verified']);
});

test('killed at each step, it resumes with no commit lost or doubled', { timeout: 240_000 }, async () => {
  const root = repository({ ...roadmap(phase(1)), ...lean(), ...plan('01-01') });
  // The steps of `execute` have a test of their own, so one of them stands for all here.
  const steps = /leave|phase 1\/|audit|\/done/;
  const { code, output } = await dieAtEachStep(root, ['auto'], diligentClaude(), { steps });
  expect([code, output]).toEqual([0, expect.stringContaining('1 of 1 phase finished')]);
  expect(subjects(root).map((subject) => subject.split(':')[0])).toEqual([
    'feat(01-01)',
    'docs(01-01)',
    'docs(phase-1)',
    'docs',
  ]);
  expect(isTidy(root)).toBe(true);
});
