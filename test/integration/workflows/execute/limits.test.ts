/** An agent's limit or quota pauses a run, and judges nothing. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { UsageLimitError } from '../../../../extension/agents/usageLimit';
import { cli, json } from '../../../support/cli';
import { draft, finding, outline, plans, roleOf } from '../../../support/drafts';
import { isTidy, phase } from '../../../support/executing';
import { read, writeFiles } from '../../../support/files';
import { commitAll, git, heldBranches, subjects } from '../../../support/git';
import {
  config,
  lines,
  phaseFile,
  plan,
  roadmap,
  summary,
  task,
  verification,
} from '../../../support/planning';
import { answer } from '../../../support/scriptedModel';
import { standIn } from '../../../support/standIn';
import {
  barrier,
  byRole,
  diligent,
  done,
  fileOf,
  project,
  verifying,
  write,
} from '../../../support/workflow';

const RESETS_AT = new Date(2099, 2, 4, 17, 30);
const quota = () => new UsageLimitError('model_quota', 'It is used up.', RESETS_AT);
const PAUSED = {
  status: 'stopped',
  reason: 'model_quota',
  text: expect.stringMatching(/paused.*It resets on Mar 4, 5:30\sPM/s),
  next: [{ label: 'Resume', workflow: 'resume' }],
};

/** A model that writes a file, and meets the limit in its next round. */
const halfway =
  (path) =>
  ({ round }) =>
    round ? quota() : write(path, '// half\n');

describe('execute', () => {
  test('stops every plan that runs beside it, and goes on from their edits', async () => {
    const sample = phase(plan('01-01'), plan('01-02'));
    const together = barrier(2);
    let noteLimit;
    const limitMet = new Promise((resolve) => (noteLimit = resolve));
    const onRun = (run) => JSON.stringify(run).includes('used up') && noteLimit();
    const script = async ({ brief, round }) => {
      if (round) return quota();
      await together();
      if (fileOf(brief) === '01-02.js') await limitMet;
      return write(fileOf(brief), '// half\n');
    };
    const paused = await sample.run('execute 1', script, { onRun });
    expect(paused).toMatchObject({ ...PAUSED, requests: { length: 3 } });
    const [run] = await sample.runs();
    expect([run.state, run.held, run.lanes.filter(({ state }) => state === 'failed')]).toEqual([
      'paused',
      [],
      [],
    ]);
    expect([isTidy(sample.root), subjects(sample.root)]).toEqual([true, []]);

    const resumed = await sample.run('resume', (request) =>
      request.brief.includes('before a pause') ? done() : diligent(request),
    );
    expect([resumed.status, resumed.run, isTidy(sample.root)]).toEqual(['done', run.id, true]);
    expect(['01-01.js', '01-02.js'].map((path) => read(sample.root, path))).toEqual([
      '// half\n',
      '// half\n',
    ]);
  });

  test('leaves alone a file that the user has changed during the pause', async () => {
    const { root, run } = phase(plan('01-01', { files_modified: ['a.js', 'b.js'] }));
    await run('execute 1', [[write('a.js', '// half'), write('b.js', '// half')], quota()]);
    writeFiles(root, { 'a.js': '// mine' });
    commitAll(root);
    expect((await run('resume', [quota()])).reason).toBe('model_quota');
    expect((await run('resume', [done()])).status).toBe('done');
    expect([read(root, 'a.js'), read(root, 'b.js')]).toEqual(['// mine', '// half']);
  });

  test("uses up no try, and keeps the feedback and the user's hint", async () => {
    const { root, run } = phase(plan('01-01', { tasks: [task({ verify: 'node a.js' })] }));
    const failing = (number) => [write('a.js', `throw 'Fault ${number}'`), done()];
    await run('execute 1', [answer({ status: 'blocked', summary: 'Which way?' })]);
    expect(await run('resume --hint Leftwards', [failing(1), failing(2), quota()])).toMatchObject(PAUSED);

    const { status, requests } = await run('resume', [failing(3), failing(4), [write('a.js'), done()]]);
    expect([status, heldBranches(root)]).toEqual(['done', []]);
    expect(requests[0].brief).toMatch(/Fault 2.*Leftwards/s);
  });
});

test('fix --all skips no finding, and keeps the fixes that were made', async () => {
  const findings = ['a', 'b'].flatMap((name, index) => [
    `### IN-0${index + 1}: Tidy ${name}`,
    `**File:** \`${name}.js:1\``,
  ]);
  const review = phaseFile('01-REVIEW.md', lines('## Info', ...findings));
  const { root, run } = project({ ...plan('01-01'), ...review, 'a.js': '\n', 'b.js': '\n' });
  const statuses = async () => (await json(root, 'findings')).findings.map(({ status }) => status);

  expect(await run('fix 1 --all', [[write('a.js'), done()], write('b.js'), quota()])).toMatchObject(PAUSED);
  expect(await statuses()).toEqual(['open', 'open']);
  expect((await run('resume', [done()])).message).toBe('2 of 2 findings fixed.');
  expect([await statuses(), isTidy(root)]).toEqual([['fixed', 'fixed'], true]);
});

describe('a run that is paused records nothing, and resume finishes it', () => {
  const FILES = {
    ...roadmap('### Phase 1: Work', '**Goal**: Add', '### Phase 2: Next', '**Goal**: Subtract'),
    ...config({
      intel: { enabled: true },
      workflow: { research: false, plan_check: false, skip_discuss: true },
    }),
    ...plan('01-01', { requirements: ['A-01'], tasks: [task({ verify: 'It adds' })] }),
    ...summary('01-01'),
    'a.js': '// a\n',
  };
  const GAP = {
    ...FILES,
    ...config({ workflow: { test_command: 'node a.js' } }),
    ...verification('01', 'gaps_found', {
      gaps: [{ truth: 'Sums', reason: 'Returns text', artifacts: [{ path: 'a.js' }] }],
    }),
  };
  const TASKS = { 'TASKS.md': '## Phase 1: Work\n- [ ] Draw it *(verify: `node a.js`)*\n', 'a.js': '\n' };
  const DOCUMENT = { 'docs/prd/notes.md': '# Notes\n\n## User stories\n\nSave a note.\n' };
  const cause = { text: 'It subtracts', at: [{ path: 'a.js', line: 1 }], fix: 'Add' };
  const surveyed = { id: 'T1', today: 'Missing.', sure: true, evidence: [], changes: [] };
  const model = byRole({
    executor: { status: 'done', summary: 'Built.' },
    fixer: { status: 'done', summary: 'Fixed.' },
    auditor: () => [
      write(
        'test/a.test.js',
        "const assert = require('node:assert'); require('node:test')('adds', () => assert.ok(require('../a.js')));",
      ),
      done(),
    ],
    debugger: { status: 'done', outcome: 'root_cause', cause },
    reviewer: { findings: [] },
    verifier: ({ brief }) => verifying(brief, 'a.js'),
    planner: plans(draft('a', { requirements: [] })),
    investigator: ({ brief }) => answer(brief.includes('T1:') ? { tasks: [surveyed] } : finding()),
    archivist: { points: [{ kind: 'requirement', text: 'Save a note.', quote: 'Save a note.' }] },
    roadmapper: outline(),
    cartographer: { overview: 'It adds.', components: [] },
  });

  test.each([
    ['run TASKS.md:2', TASKS],
    ['validate 1', FILES],
    ['audit-fix', GAP],
    ['debug --diagnose Sums', FILES],
    ['review 1 --files a.js', FILES],
    ['verify 1', FILES],
    ['plan 2', FILES],
    ['investigate --investigation Speed Size', TASKS],
    ['orchestrate -- "- Add a button"', TASKS],
    ['ingest', DOCUMENT],
    ['intel', FILES],
  ])('%s', async (line, files) => {
    const { root, run, runs } = project(files);
    const writes = ({ brief }) => ['executor', 'fixer'].includes(roleOf(brief));
    const paused = await run(line, (request) => (writes(request) ? halfway('a.js')(request) : quota()));
    expect(paused).toMatchObject(PAUSED);
    expect([paused.shown, ...paused.asked.map(({ detail }) => detail)].join()).toMatch(/About \d+ requests/);
    const [{ state, lanes }] = await runs();
    expect([state, lanes.filter((lane) => lane.state !== 'stopped')]).toEqual(['paused', []]);
    // A debug session's file is written before the model is asked.
    const changed = git(root, 'status', '--short', '--', '.', ':!.planning/debug');
    expect([subjects(root), changed]).toEqual([[], '']);

    expect(await run(`resume ${paused.next[0].args[0]}`, model)).toMatchObject({
      status: 'done',
      run: paused.run,
    });
  });
});

test('a question has no run to pause, so its limit is an error', async () => {
  await expect(project(plan('01-01')).run('ask Why', [quota()])).rejects.toMatchObject({
    reason: 'model_quota',
  });
});

test('a rate limit pauses once it has lasted, and at once where it is known to last', async () => {
  const limited = (resetsAt) => () => new UsageLimitError('model_rate_limited', 'Slow down.', resetsAt);
  const { run } = phase(plan('01-01'));
  const paused = { status: 'stopped', reason: 'model_rate_limited' };
  expect(await run('execute 1', limited(null))).toMatchObject({ ...paused, requests: { length: 3 } });
  expect(await run('resume', limited(RESETS_AT))).toMatchObject({ ...paused, requests: { length: 1 } });
});

test('the command line exits 1 with the reason, and says how to resume', async () => {
  const { root } = phase(plan('01-01'));
  const limited = standIn(
    'claude',
    `input(); fs.writeFileSync('01-01.js', '// half');
    print({ type: 'result', is_error: true, result: 'API Error: Rate limit reached' });`,
  );
  const { code, err } = await cli(root, [
    'execute',
    '1',
    '--yes',
    '--json-errors',
    '--agent-command',
    limited,
  ]);
  const [{ id, state }] = (await json(root, 'runs')).runs;
  expect([code, state, existsSync(join(root, '01-01.js'))]).toEqual([1, 'paused', false]);
  expect(JSON.parse(err.trim().split('\n').at(-1))).toEqual({
    ok: false,
    reason: 'model_rate_limited',
    message: expect.stringContaining(`gsd-workbench run resume ${id}`),
  });
});
