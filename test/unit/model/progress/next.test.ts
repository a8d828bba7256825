/** What an owner is told of their project, on roadmaps as people keep them. */
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { phasesOf } from '../../../../extension/model/planning/milestones';
import { coverage } from '../../../../extension/model/progress/coverage';
import { nextStep } from '../../../../extension/model/progress/next';
import { Workspace } from '../../../../extension/project/workspace';
import { cli, json } from '../../../support/cli';
import { folder } from '../../../support/files';
import { git, repository } from '../../../support/git';
import {
  config,
  frontMatter,
  lines,
  load,
  phaseFile,
  plan,
  requirements,
  roadmap,
  summary,
  verification,
} from '../../../support/planning';
import { project } from '../../../support/workflow';

const ran = { ...plan('01-01'), ...summary('01-01') };
const state = (...body) => ({ '.planning/STATE.md': lines('# State', '## Current Position', ...body) });
const moved = (files, from, to) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path.replace(from, to), text]));
const archived = (files, version = 'v1.0') => moved(files, 'phases/', `milestones/${version}-phases/`);
const nextOf = async (...parts) => nextStep(await load(...parts)).title;

describe('one number in two milestones', () => {
  const shipped = ['## ✅ v1 (shipped)', '- [x] Phase 2: Oven'];

  test.each([
    ['boxes', ['## 🚧 v2', '- [ ] Phase 2: Menu']],
    ['a heading', ['## 🚧 v2', '### Phase 2: Menu']],
    [
      'an old row',
      ['## 🚧 v2', '- [ ] Phase 2: Menu', '| Phase | Status |', '|-|-|', '| 2. Oven | Complete |'],
    ],
  ])('is two phases, and the live one is next (%s)', async (_, live) => {
    const found = await load(roadmap(...shipped, ...live), moved(summary('02-01'), '-work', '-oven'));
    expect(found.phases).toMatchObject([
      { name: 'Oven', closed: true, status: 'executed' },
      { name: 'Menu', closed: false, status: 'unplanned' },
    ]);
    expect(nextStep(found).title).toBe('Plan phase 2: Menu');
  });

  test('is two phases under one name too, and one where the second mention only details the first', async () => {
    expect((await load(roadmap(...shipped, '## 🚧 v2', '- [ ] Phase 2: Oven'))).phases).toHaveLength(2);
    expect((await load(roadmap(...shipped, '## Details', '### Phase 2: The oven'))).phases).toHaveLength(1);
  });
});

test.each([
  ['is gone from the roadmap', [roadmap('- [ ] Phase 2: Menu'), ran]],
  ['is ticked without a verification', [roadmap('- [x] Phase 1: Work', '- [ ] Phase 2: Menu'), ran]],
  [
    'says that its plans are complete, and is archived',
    [roadmap('### Phase 1: Work', '**Plans:** 1/1 plans complete', '### Phase 2: Menu'), archived(ran)],
  ],
  [
    'is verified, with its one other plan deferred',
    [
      roadmap('- [x] Phase 1: Work', '- [~] 01-02-PLAN.md — DEFERRED', '- [ ] Phase 2: Menu'),
      ran,
      plan('01-02'),
      verification('01', 'passed'),
    ],
  ],
])('an executed phase that %s is closed', async (_, files) => {
  expect(await nextOf(...files)).toBe('Plan phase 2: Menu');
});

test('an executed phase is closed once work has moved past it, or the state says that its milestone is over', async () => {
  const two = [roadmap('- [ ] Phase 1: Work', '- [ ] Phase 2: Menu'), ran, plan('02-01'), summary('02-01')];
  expect(await nextOf(...two)).toBe('Verify phase 2: Menu');
  expect(await nextOf(...two, state('Status: Milestone v4.2 complete'))).toBe('Audit v1.0');
});

test('a folder of summaries alone has run: its requirements are covered, and plans may depend on it', async () => {
  const files = [
    roadmap('### Phase 1: Work', '**Requirements**: A-01', '### Phase 2: Menu'),
    summary('01-01'),
    summary('02-01'),
    plan('02-02', { depends_on: ['01-01', '02-01'] }),
  ];
  const found = await load(...files);
  expect([found.phases[0].status, coverage(found)[0].state]).toEqual(['executed', 'executed']);
  expect(nextStep(found).why).toContain('02-02 can run now');
  const verified = await load(...files, verification('01', 'passed'));
  expect([verified.phases[0].status, coverage(verified)[0].state]).toEqual(['verified', 'verified']);
});

test('a requirement that is traced to an archived phase is not unplanned', async () => {
  const traced = requirements(
    '- [ ] **A-01**: Bake',
    '| Requirement | Phase | Status |',
    '|-|-|-|',
    '| A-01 | Phase 1 | Pending |',
  );
  expect(coverage(await load(roadmap('- [ ] Phase 2: Menu'), traced, archived(ran)))[0].state).toBe(
    'executed',
  );
});

test('a folder that holds only a report is no phase to plan, and its findings show', async () => {
  const found = await load({ '.planning/phases/audit/REVIEW.md': '### WR-01: Slow\n' });
  expect([nextStep(found).workflow, found.phases[0].findings.length]).toEqual(['audit-milestone', 1]);
});

test.each([
  ['### Phase PIE-4: Menu', 'PIE-04-menu', 'Menu'],
  ['### [PIE.03] 04: Menu', 'PIE.03-04-menu', 'Menu'],
  ['- [ ] **[PIE.03] Phase 04: Menu** - to print', '04-menu', 'Menu'],
  ['- [ ] Phase 4: Oars (0 plans — later)', '04-oars', 'Oars'],
  ['- [ ] Phase 4: Oars (wood — or not) — to row', '04-oars', 'Oars (wood — or not)'],
])('%s is read, with its folder %s', async (line, name, expected) => {
  const { phases } = await load(roadmap(line), moved(plan('04-01'), '04-work', name));
  expect(phases).toMatchObject([{ id: '4', name: expected, status: 'planned' }]);
});

describe('phases under milestones/', () => {
  const files = [roadmap('- [ ] Phase 1: Work', '- [ ] Phase 2: Menu'), archived(plan('01-01'), 'v3.1')];

  test('are live while their milestone is, and new folders go beside them', async () => {
    const found = await load(...files);
    expect([nextStep(found).title, found.phasesPath]).toEqual([
      'Execute phase 1: Work',
      '.planning/milestones/v3.1-phases',
    ]);
  });

  test('are not, once it has shipped', async () => {
    const history = { '.planning/MILESTONES.md': '## v3.1 Bread (Shipped: 2026-03-02)\n' };
    expect(await nextOf(...files, history)).toBe('Plan phase 1: Work');
  });
});

describe('after a verification', () => {
  const verified = {
    ...roadmap('- [x] Phase 1: Work', '- [ ] Phase 2: Menu'),
    ...ran,
    ...verification('01', 'passed'),
  };
  const review = (...findings) => phaseFile('01-REVIEW.md', lines('# Review', ...findings));
  const escalated = phaseFile(
    '01-VALIDATION.md',
    frontMatter(
      { status: 'validated', nyquist_compliant: false },
      lines('| Requirement | Command | Status |', '|-|-|-|', '| A-01 | `x` | ❌ red |'),
    ),
  );

  test.each([
    ['Review phase 1: Work', {}],
    ['Ship phase 1: Work', review('### WR-01: Slow')],
    ['Ship phase 1: Work', config({ workflow: { code_review: false } })],
    ['Fix the findings of phase 1: Work', { ...review('### CR-01: Leak'), ...plan('02-01') }],
    ['Fix what validation found in phase 1: Work', escalated],
    ['Review phase 1: Work', { ...plan('02-01'), ...state('Last activity: 2026-03-02 — Phase 1 complete') }],
    ['Execute phase 2: Menu', plan('02-01')],
    ['Plan phase 2: Menu', { ...review(), ...state('Status: Phase 1 shipped — PR 4') }],
    [
      'Execute phase 2: Menu',
      { ...review('### CR-01: Leak'), ...plan('02-01'), ...summary('02-01'), ...plan('02-02') },
    ],
  ])('the next step is: %s (%#)', async (title, files) => {
    expect(await nextOf(verified, files)).toBe(title);
  });

  test('the next phase is offered beside it, and takes its place once all is pushed', async () => {
    const sample = project({ ...verified, ...review() });
    expect((await sample.run('next')).next.map(({ workflow }) => workflow)).toEqual(['ship', 'plan']);
    git(sample.root, 'init', '-q', '--bare', join(sample.root, '.git/remote'));
    git(sample.root, 'remote', 'add', 'origin', '.git/remote');
    git(sample.root, 'push', '-q', 'origin', 'main');
    expect((await sample.run('next')).message).toBe('Plan phase 2: Menu');
  });
});

describe('workstreams', () => {
  const inWorkstream = (name, ...parts) =>
    moved(Object.assign({}, ...parts), '.planning/', `.planning/workstreams/${name}/`);
  const active = {
    ...inWorkstream('old', roadmap('- [x] Phase 1: Done')),
    '.planning/active-workstream': 'old\n',
  };

  test('a phase at the root is found while another workstream is active', async () => {
    const root = repository({ ...active, ...roadmap('- [ ] Phase 7: Menu') });
    expect(await json(root, 'insert-phase', '7', 'Prices')).toMatchObject({ status: 'done' });
    expect(git(root, 'show', '--name-only', '--format=')).toBe('.planning/ROADMAP.md');
  });

  test('where several others have it, the message names them', async () => {
    const menu = roadmap('- [ ] Phase 7: Menu');
    const { err } = await cli(folder({ ...active, ...menu, ...inWorkstream('new', menu) }), [
      'insert-phase',
      '7',
      'X',
    ]);
    expect(err).toContain('It is in: the root, --ws new');
  });

  test('one with work left is read at once where the active one is finished', async () => {
    const open = roadmap('- [ ] Phase 1: Menu');
    const workspace = new Workspace({ trusted: false }, (error) => expect.unreachable(String(error)));
    await workspace.open([
      folder({ ...active, ...inWorkstream('new', open), ...inWorkstream('other', open) }),
    ]);
    workspace.dispose();
    expect(workspace.projects.map(({ workstream }) => workstream)).toContain('new');
    expect(workspace.dormant.map(({ workstream }) => workstream)).toEqual(['other']);
  });
});

test('milestones are put together from their history, the roadmap and the archives, oldest first', async () => {
  const history = lines(
    ...[
      '## v1.10 Cakes (Shipped: 2026-04-01)',
      '**Delivered:** Cakes that',
      'rise.',
      '',
      '**Phases completed:** 2 (8 plans total)',
    ],
    ...[
      '**Key accomplishments:**',
      '',
      '- A **sponge**',
      '  - a detail',
      '- Icing',
      '',
      '**Stats:**',
      '- 4 files',
    ],
    ...['## v1.2 — Bread', '**Shipped:** 2026-03-02', '### What Was Built', '', 'Loaves.'],
  );
  const sample = project({
    ...roadmap(
      '- ✅ **v1.10 Cakes** — Phase 2 (shipped 2026-04-01)',
      '- 🚧 **v2.0 Pies** — Phases 3-4',
      '- v3 may follow',
    ),
    ...archived(ran, 'v1.2.0'),
    ...plan('02-01'),
    '.planning/MILESTONES.md': history,
    '.planning/milestones/v1.2-REQUIREMENTS.md': '- [x] **A-01**: Knead\n',
  });
  const found = await sample.store.read({ withArchives: true });
  expect(found.milestones).toMatchObject([
    {
      version: 'v1.2',
      name: 'Bread',
      date: '2026-03-02',
      summary: 'Loaves.',
      requirements: [{ id: 'A-01' }],
    },
    { version: 'v1.10', summary: 'Cakes that rise.', planCount: 8, accomplishments: ['A sponge', 'Icing'] },
    { version: 'v2.0', name: 'Pies', shipped: false, date: null },
  ]);
  expect(found.milestones.map((one) => phasesOf(one, found).map(({ id }) => id))).toEqual([['1'], ['2'], []]);
});
