/** No gate turns a newcomer away: on the example as it is shipped, each workflow runs to its end. */
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { CATALOG } from '../../../extension/workflows/catalog';
import { gitCopy } from '../../../scripts/lib/gitCopy.mjs';
import { EXAMPLE } from '../../../scripts/lib/paths.mjs';
import {
  draft,
  draftTask,
  finding,
  graphTask,
  mapped,
  nextMilestone,
  outline,
  plans,
  question,
  spec,
  wiring,
} from '../../support/drafts';
import { folder, read } from '../../support/files';
import { commitAll, git, subjects } from '../../support/git';
import { onPath } from '../../support/ownPath';
import { answer, call } from '../../support/scriptedModel';
import { byRole, done, project, verifying, write } from '../../support/workflow';

/** These change code, and `demo.test.ts` takes them to their end on the example. */
const IN_THE_DEMO = ['run', 'execute', 'resume', 'fix', 'ask', 'undo'];
const covered = new Set(IN_THE_DEMO);

const TAKE_THE_FIRST = [/./, ({ choices, recommended }) => recommended ?? choices?.[0]?.value ?? true];

const mapper = ({ brief }) => answer(mapped(brief));

/** A git copy of the example. Its `run` expects the workflow to end well. */
function example(source = '.planning') {
  const root = gitCopy(EXAMPLE, join(folder(), 'larder'));
  const sample = project({}, { root, like: { [source]: '' } });
  const run = async (line, model = [], answers = []) => {
    const outcome = await sample.run(line, model, { answers: [...answers, TAKE_THE_FIRST] });
    expect(outcome.status, outcome.text).toBe('done');
    return outcome;
  };
  return { root, run, tryToRun: sample.run };
}

/** A test whose title starts with the workflows that it runs: "verify, waive: …". */
function onExample(title, body) {
  for (const name of title.split(':')[0].split(', ')) covered.add(name);
  test(title, body);
}

onExample('status, next, check, audit-fix: they only read', async () => {
  const { root, run } = example();
  for (const line of ['status', 'next', 'check', 'audit-fix --dry-run']) await run(line);
  expect([subjects(root), git(root, 'status', '--short')]).toEqual([[], '']);
});

onExample('add-phase, insert-phase, dismiss, intel: each leaves its record', async () => {
  const { root, run } = example();
  for (const line of ['add-phase Recipes', 'insert-phase 3 Prices', 'dismiss 2 IN-01', 'intel --no-model'])
    await run(line);
  expect(read(root, '.planning/ROADMAP.md')).toMatch(/### Phase 3\.1: Prices.*### Phase 5: Recipes/s);
  expect(read(root, '.planning/phases/02-expiry/02-REVIEW-FIX.md')).toContain('### IN-01');
  expect(git(root, 'ls-files', '--cached', '--others', '.planning/intel')).toContain('.json');
});

onExample('new: it leaves the project alone, and starts one once that is gone', async () => {
  const { root, run, tryToRun } = example();
  await expect(tryToRun('new A cookbook')).rejects.toThrow(/already/);
  expect(git(root, 'status', '--short')).toBe('');

  git(root, 'rm', '-r', '--quiet', '.planning');
  commitAll(root);
  await run('new A cookbook', byRole({ mapper, interviewer: { questions: [] }, roadmapper: outline() }));
  expect(read(root, '.planning/ROADMAP.md')).toContain('### Phase 2: Search');
});

onExample('discuss, plan: phase 4 gets its decisions and a plan', async () => {
  const { root, run } = example();
  const tasks = [draftTask('src/export.js', { action: 'Write one row for each item, as D-01 says.' })];
  const model = byRole({
    interviewer: { questions: [question('Which format?', 'CSV', 'ODS')] },
    planner: plans(draft('export', { requirements: ['DATA-01'], decisions: ['D-01'], tasks })),
    checker: { issues: [] },
  });
  await run('discuss 4', model);
  await run('plan 4', model);
  expect(read(root, '.planning/phases/04-export/04-CONTEXT.md')).toContain('Which format? — CSV');
  expect(read(root, '.planning/phases/04-export/04-01-PLAN.md')).toContain('src/export.js');
});

onExample('verify, waive, uat: a gap is found and waived, and the phase is tested by hand', async () => {
  const { root, run, tryToRun } = example();
  const { text } = await tryToRun('verify 2', ({ brief }) => verifying(brief, 'src/expiry.js', 'failed'));
  expect(text).toMatch(/gap/);
  const report = () => read(root, '.planning/phases/02-expiry/02-VERIFICATION.md');
  await run('waive 2 1 --reason Later');
  expect(report()).toContain('Later');

  await run('verify 2', ({ brief }) => verifying(brief, 'src/expiry.js'));
  await run('uat 2', [], [[/^Test/, 'pass']]);
  expect(report()).toContain('status: passed');
  expect(read(root, '.planning/phases/02-expiry/02-UAT.md')).toContain('result: pass');
});

onExample('review: the open findings outlive it', async () => {
  const { root, run } = example();
  await run('review 2', byRole({ reviewer: { findings: [] } }));
  expect(read(root, '.planning/phases/02-expiry/02-REVIEW.md')).toMatch(/critical: 1.*status: issues_found/s);
});

onExample('validate: each requirement of phase 2 is covered by a test that ran', async () => {
  const { root, run } = example();
  const cited = {
    file: 'test/expiry.test.js',
    name: 'the report lists what to use soon, the most urgent first',
    source: 'src/commands.js',
    uses: 'run',
  };
  await run('validate 2', () => answer({ status: 'done', tests: [cited] }));
  expect(read(root, '.planning/phases/02-expiry/02-VALIDATION.md')).toContain('nyquist_compliant: true');
});

onExample('debug: a cause is found, and its fix is committed', async () => {
  const { root, run } = example();
  const cause = { text: 'The plural is fixed', at: [{ path: 'src/expiry.js', line: 14 }], fix: 'Count' };
  const edit = {
    path: 'src/expiry.js',
    old_text: 'days left',
    new_text: "${daysLeft > 1 ? 'days' : 'day'} left",
  };
  const model = byRole({
    debugger: { status: 'done', outcome: 'root_cause', cause },
    reviewer: { verdict: 'looks good', notes: 'Fine.' },
    fixer: () => [call('edit_file', edit), done()],
  });
  await run('debug It says 1 days', model, [[/bug gone/, 'yes']]);
  expect(subjects(root)[0]).toBe('fix: it says 1 days');
});

onExample('ingest: the spec of the labels becomes a phase', async () => {
  const { root, run } = example();
  const text = '`larder label NAME` prints one label.';
  const phase = { name: 'Labels', goal: 'Jars have labels', criteria: ['A label prints'] };
  const archivist = ({ brief }) => {
    if (brief.includes('Say what type')) return answer({ type: 'PRD' });
    if (brief.includes('Find the pairs')) return answer({ clashes: [] });
    return answer({ points: [{ kind: 'requirement', text, quote: text }] });
  };
  const roadmapper = { phases: [{ ...phase, requirements: [{ category: 'Labels', text }] }] };
  await run('ingest planning', byRole({ archivist, roadmapper }));
  expect(read(root, '.planning/ROADMAP.md')).toContain('### Phase 5: Labels');
});

onExample('ship: a verified phase is pushed', async () => {
  const { root, run } = example();
  const remote = folder();
  git(remote, 'init', '--bare', '-b', 'main');
  git(root, 'remote', 'add', 'origin', remote);
  git(root, 'push', '--quiet', 'origin', 'HEAD:main');
  git(root, 'switch', '--quiet', '--create', 'stock');
  git(root, 'commit', '--quiet', '--allow-empty', '--message', 'Count the stock');
  onPath({}, ['git', 'node', 'bash', 'sh']);
  await run('ship 1');
  vi.unstubAllEnvs();
  expect(git(remote, 'log', '--format=%s', 'stock')).toContain('Count the stock');
});

onExample('expand, orchestrate, save-tasks, investigate, features: the task list grows', async () => {
  const { root, run } = example('TASKS.md');
  const item = { number: 1, design: { name: 'Draw the sheet' }, feature: { name: 'Print the sheet' } };
  await run('expand --phase 2 --surface web', byRole({ expander: { items: [item] } }));
  expect(read(root, 'TASKS.md')).toContain('Print the sheet');

  const looked = {
    id: 'T1',
    today: 'It is plain.',
    sure: true,
    evidence: [{ path: 'src/label.js', line: 1 }],
  };
  const changes = [{ file: 'src/label.js', change: 'Colour it' }];
  const { next } = await run('orchestrate "- Add colour"', () => answer({ tasks: [{ ...looked, changes }] }));
  await run(`save-tasks ${next[0].args[0]}`);
  expect(read(root, 'TASKS.md')).toContain('Add colour');

  const asked = '--investigation "How is stock saved?" "How are dates read?"';
  expect((await run(`investigate ${asked}`, () => answer(finding()))).text).toContain(
    '2 of 2 investigations are done',
  );

  await run('features', byRole({ specifier: spec() }), [
    [/features/i, ({ choices }) => choices?.[0]?.value ?? 'Dial'],
  ]);
  expect(git(root, 'status', '--short', 'planning')).not.toBe('');
});

onExample('breakdown: the spec of the labels becomes a graph', async () => {
  const { root, run } = example('.ultra/tasks/tasks.json');
  const trace_to = ['planning/features/labels.md#layout'];
  const architect = {
    skeleton: graphTask('skeleton', { trace_to }),
    tasks: [graphTask('wrap', { trace_to })],
  };
  await run('breakdown --prd planning/features/labels.md', byRole({ architect }));
  expect(JSON.parse(read(root, '.ultra/tasks/tasks.json')).tasks).toHaveLength(2);
});

onExample('map, todo, quick, remove-phase: the upkeep between phases', async () => {
  const { root, run } = example();
  const tasks = [draftTask('NOTES.md', { verify: 'test -s NOTES.md' })];
  const model = byRole({
    mapper,
    planner: { objective: 'Add notes.', tasks },
    executor: () => [write('NOTES.md'), done()],
  });
  for (const line of ['map', 'todo Add notes', 'quick --todo notes', 'remove-phase 4'])
    await run(line, model);
  expect([subjects(root).length, git(root, 'status', '--short')]).toEqual([5, '']);
});

onExample(
  'auto, audit-milestone, complete-milestone, new-milestone: what is built becomes a release',
  async () => {
    const { root, run, tryToRun } = example();
    const model = byRole({
      integrator: wiring('src/expiry.js'),
      interviewer: { questions: [] },
      roadmapper: nextMilestone(),
    });
    await run('auto --only 1');
    expect((await tryToRun('audit-milestone', model)).text).toContain(
      'Phase 3: Shopping list is not verified',
    );
    await run('complete-milestone --force --no-model');
    await run('new-milestone Share the list', model);
    expect(read(root, '.planning/ROADMAP.md')).toContain('### Phase 5: Export');
  },
);

test('no workflow is left out', () => {
  expect([...covered].sort()).toEqual(CATALOG.map(({ name }) => name).sort());
});
