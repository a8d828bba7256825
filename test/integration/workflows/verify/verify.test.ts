import { describe, expect, test } from 'vitest';
import { cli, json } from '../../../support/cli';
import { folder, read, writeFiles } from '../../../support/files';
import { commitAll, git, subjects } from '../../../support/git';
import { peer } from '../../../support/peer';
import { frontMatter, lines, plan, requirements, roadmap, summary } from '../../../support/planning';
import { answer } from '../../../support/scriptedModel';
import { diligent, project, verifying } from '../../../support/workflow';

const TRACKED = {
  ...roadmap(
    '| Phase | Owner |',
    '|-|-|',
    '| 1. Work | Ops |',
    '## Phases',
    '- [ ] **Phase 2: Next** - builds on Phase 1',
    '- [ ] **Phase 1: Work** - the work',
    '### Phase 1: Work',
    '**Requirements**: A-01, A-02',
    '**Success Criteria** (what must be TRUE):',
    '  1. A user sees it',
    '**Plans**: 2 plans (keep this note)',
    '',
    '- [ ] 01-01-PLAN.md — one',
    '- [ ] 01-02-PLAN.md — two',
    '### Phase 2: Next',
    '## Progress',
    '| Phase | Plans Complete | Status | Completed |',
    '|-|-|-|-|',
    '| 1. Work | 0/2 | Planned | - |',
  ),
  ...requirements(
    '- [ ] **A-01**: shared',
    '- [ ] **A-02**: put off',
    '## Traceability',
    '| Requirement | Phase | Status |',
    '|-|-|-|',
    '| A-01 | Phase 1 | Pending |',
    '| A-02 | Phase 1 | Deferred |',
  ),
  '.planning/STATE.md': frontMatter(
    { status: 'planning', mine: 'kept', progress: '\n  completed_plans: 0\n  percent: 0' },
    lines(
      '## Current Position',
      '',
      'Phase: 1',
      'Plan: 7 of 7',
      'Status: Old',
      'Progress: [░░░░░░░░░░] 0%',
      '',
      '## History',
      'Phase: 0',
    ),
  ),
  ...plan('01-01', { requirements: ['A-01', 'A-02'] }),
  ...plan('01-02', { requirements: ['A-01'], wave: 2, depends_on: ['01-01'] }),
};
const tracking = (root) =>
  ['ROADMAP', 'REQUIREMENTS', 'STATE'].map((name) => read(root, `.planning/${name}.md`));
const phaseOf = async ({ store }) => (await store.read()).phases[0];

test('roadmap, state and requirements follow each step, only a pass completes the phase, and undo takes it back', async () => {
  const sample = project(TRACKED);
  const { root, run } = sample;
  await run('execute 1 --wave 1', diligent);
  expect(tracking(root)).toEqual([
    TRACKED['.planning/ROADMAP.md']
      .replace('2 plans (', '1/2 plans executed (')
      .replace('[ ] 01-01', '[x] 01-01')
      .replace('0/2 | Planned', '1/2 | In Progress'),
    TRACKED['.planning/REQUIREMENTS.md'].replace('Pending', 'In Progress'),
    expect.stringMatching(
      /status: executing\nmine: kept.*completed_plans: 1.*Plan: 2 of 2\n.*History\nPhase: 0/s,
    ),
  ]);

  await run('execute 1', diligent);
  expect(tracking(root)).toEqual([
    expect.stringMatching(
      /\| Ops \|.*\[ \] \*\*Phase 2.*\[x\] \*\*Phase 1: Work\*\* - the work \(completed 2.*2\/2 plans complete \(keep.*2\/2 \| Complete \| 2/s,
    ),
    expect.stringMatching(/\[x\] \*\*A-01.*\[ \] \*\*A-02.*Complete.*Deferred/s),
    expect.stringMatching(
      /percent: 50.*Phase: 2 \(Next\)\nPlan: Not started\nStatus: Ready to plan\nProgress: \[█████░░░░░\] 50%/s,
    ),
  ]);
  expect(peer(root, 'roadmap', 'analyze').phases[0].disk_status).toBe('complete');
  expect(await json(root, 'check')).toEqual({ diagnostics: [] });

  await expect(run('undo 01-01')).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
  const before = git(root, 'rev-parse', 'HEAD');
  await run('undo 01-02');
  expect([
    (await phaseOf(sample)).status,
    git(root, 'ls-files', '*.js'),
    git(root, 'rev-parse', 'HEAD~2'),
  ]).toEqual(['in-progress', '01-01.js', before]);
  expect(tracking(root).join()).toMatch(
    /\[ \] \*\*Phase 1: Work\*\* - the work\n.*\[ \] 01-02.*\[ \] \*\*A-01/s,
  );
  await run('execute 1', diligent);
  expect((await phaseOf(sample)).status).toBe('verified');
});

test('undoing a run reverts all its plans, and a conflict undoes nothing', async () => {
  const sample = project(TRACKED);
  const { root } = sample;
  await sample.run('execute 1', diligent);
  writeFiles(root, { '01-01.js': 'mine' });
  commitAll(root, 'Mine');
  expect((await sample.run('undo')).status).toBe('failed');
  expect([subjects(root).at(-1), git(root, 'branch', '--list', 'gsd*')]).toEqual(['Mine', '']);
  git(root, 'revert', '--no-edit', 'HEAD');
  await sample.run('undo');
  expect([
    (await phaseOf(sample)).status,
    git(root, 'ls-files', '*.js'),
    git(root, 'status', '--short'),
  ]).toEqual(['planned', '', '']);
});

describe('verification', () => {
  const executed = (keys = {}) =>
    project({ ...TRACKED, ...plan('01-01', keys), ...summary('01-01'), ...summary('01-02'), 'a.js': 'x\n' });
  const judging =
    (path, verdict) =>
    ({ brief }) =>
      verifying(brief, path, verdict);

  test.each([
    ['verified', 'its evidence exists', {}, judging('a.js')],
    ['gaps-found', 'a truth fails', {}, judging('a.js', 'failed')],
    [
      'gaps-found',
      'a code check fails, whatever the model says',
      { must_haves: { artifacts: [{ path: 'gone.js' }] } },
      judging('a.js'),
    ],
    ['human-needed', 'its evidence is invented', {}, judging('ghost.js')],
    [
      'human-needed',
      'its evidence is only a summary',
      {},
      judging('.planning/phases/01-work/01-01-SUMMARY.md'),
    ],
    ['human-needed', 'it skips a truth', {}, () => answer({ truths: [] })],
    ['executed', 'it never answers', {}, () => 'All good!'],
  ])('leaves a phase %s when %s', async (status, _, keys, script) => {
    const sample = executed(keys);
    const { requests } = await sample.run('verify 1', script);
    expect([(await phaseOf(sample)).status, tracking(sample.root)[0].includes('[x] **Phase 1')]).toEqual([
      status,
      status === 'verified',
    ]);
    expect(requests[0].brief).toContain('1. A user sees it');
    expect(requests[0].tools.map(({ name }) => name)).not.toContain('write_file');
  });

  test('refuses a phase that has not run', async () => {
    await expect(project(TRACKED).run('verify 1')).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
  });

  test('by hand asks one check at a time, resumes, records gaps, and completes the phase when all pass', async () => {
    const sample = executed();
    await sample.run('verify 1', judging('a.js', 'human'));
    expect((await sample.run('uat 1', [], { answers: [[/Test 1/, 'pass']] })).status).toBe('stopped');
    const { asked } = await sample.run('uat 1', [], {
      answers: [
        [/Test 2/, 'blocked'],
        [/Why/, 'No server'],
      ],
    });
    expect([asked[0].text, (await phaseOf(sample)).status]).toEqual([
      'Test 2 of 2: It works',
      'human-needed',
    ]);
    await sample.run('uat 1', [], { answers: [[/Test 2/, 'pass']] });
    expect((await phaseOf(sample)).status).toBe('verified');

    const other = executed();
    await other.run('verify 1', judging('a.js', 'human'));
    await other.run('uat 1', [], {
      answers: [
        [/Test 1/, 'issue'],
        [/What happened/, 'Blank: "page"\n## Gaps'],
        [/Test 2/, 'pass'],
      ],
    });
    expect((await phaseOf(other)).status).toBe('gaps-found');
    expect(read(other.root, '.planning/phases/01-work/01-UAT.md')).toMatch(
      /issues: 1\n.*## Gaps\n\n- truth: "A user sees it"\n {2}status: failed/s,
    );
  });
});

test('must-haves are checked by code, in linear time, and never outside the project', async () => {
  const artifacts = [
    { path: 'a.ts', min_lines: 3, contains: 'find(', exports: ['find', 'Note'] },
    { path: 'b.ts', min_lines: 9, contains: 'nope', exports: ['hidden'] },
    { path: '../outside' },
  ];
  const key_links = [
    { from: 'b.ts', to: 'a.ts', pattern: 'import.*find' },
    { from: 'b.ts', to: 'a.ts', pattern: '(a+)+z' },
  ];
  const root = folder({
    ...plan('01-01', { must_haves: { artifacts, key_links } }),
    'a.ts': lines('export type Note = string;', 'function find() {}', 'export { find };'),
    'b.ts': lines("import { find } from './a';", `// export const hidden = '${'a'.repeat(99)}'`),
  });
  const { code, out } = await cli(root, ['must-haves', '1', '--json']);
  expect([code, JSON.parse(out).checks.map(({ kind, passed }) => `${kind} ${passed}`)]).toEqual([
    2,
    [
      'artifact true',
      'min_lines true',
      'contains true',
      'exports true',
      'artifact true',
      'min_lines false',
      'contains false',
      'exports false',
      'artifact false',
      'key_link true',
      'key_link false',
    ],
  ]);
});
