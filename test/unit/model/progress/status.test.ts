import { describe, expect, test } from 'vitest';
import { waveConflicts } from '../../../../extension/model/progress/conflicts';
import { coverage } from '../../../../extension/model/progress/coverage';
import { nextStep } from '../../../../extension/model/progress/next';
import {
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

test('phases are the union of checklist lines, headings and folders', async () => {
  const { phases } = await load(
    roadmap('- [ ] **Phase 1: Store** - keep notes', '### Phase 3: Export', '**Goal**: Leave'),
    plan('02-01'),
  );
  expect(phases).toMatchObject([
    { id: '1', name: 'Store', goal: 'keep notes', line: 2 },
    { id: '2', name: 'Work' },
    { id: '3', name: 'Export', goal: 'Leave', line: 3 },
  ]);
});

const two = { ...plan('01-01'), ...plan('01-02') };
const ran = { ...two, ...summary('01-01'), ...summary('01-02') };

test.each([
  ['unplanned', 'plan', {}],
  ['discussed', 'plan', phaseFile('01-CONTEXT.md', '')],
  ['researched', 'plan', phaseFile('01-RESEARCH.md', '')],
  ['planned', 'execute', two],
  ['in-progress', 'execute', { ...two, ...summary('01-01') }],
  ['blocked', null, { ...two, ...summary('01-01', { status: 'blocked' }) }],
  ['executed', 'verify', ran],
  ['executed', 'verify', { ...ran, ...verification('01', 'who knows') }],
  ['gaps-found', 'plan', { ...ran, ...verification('01', 'gaps_found') }],
  ['human-needed', 'uat', { ...ran, ...verification('01', 'human_needed') }],
  ['verified', 'review', { ...ran, ...verification('01', 'passed') }],
  [
    'in-progress',
    'execute',
    { ...two, ...summary('01-01'), ...summary('01-07'), ...verification('01', 'passed') },
  ],
  ['in-progress', 'execute', { ...two, ...summary('01-01'), ...phaseFile('01-02-SUMMARY.md', '\n') }],
  ['executed', 'verify', { ...two, ...summary('01-01'), ...plan('01-02', { status: 'superseded' }) }],
])('evidence on disk makes a phase %s, and %s its next step (%#)', async (status, workflow, files) => {
  const project = await load(roadmap('- [ ] Phase 1: Work'), files);
  expect([project.phases[0].status, nextStep(project).workflow]).toEqual([status, workflow]);
});

test('a ticked box does not make a phase executed, let alone verified', async () => {
  expect((await load(roadmap('- [x] Phase 1: Work'), two)).phases[0]).toMatchObject({
    status: 'planned',
    closed: false,
  });
});

describe('waves', () => {
  test('come from dependencies, held to a declared later wave', async () => {
    const { phases } = await load(
      plan('01-01'),
      plan('01-02', { depends_on: ['01-01'] }),
      plan('01-03', { wave: 4 }),
      plan('01-04', { wave: undefined, depends_on: ['01-03'] }),
    );
    expect(phases[0].plans.map(({ wave }) => wave)).toEqual([1, 2, 4, 5]);
  });

  test('mark a file that two plans of one wave share', async () => {
    const shared = { files_modified: ['a.js'] };
    const { phases, root } = await load(
      plan('01-01', shared),
      plan('01-02', shared),
      plan('01-03', { ...shared, wave: 2 }),
    );
    expect(waveConflicts(phases[0].plans, root)).toEqual([{ file: 'a.js', plans: ['01-01', '01-02'] }]);
  });
});

test('coverage leads from each requirement to its plans, test and proof, gaps first', async () => {
  const project = await load(
    requirements(
      ...['A-01', 'A-02', 'A-03', 'A-04'].map((id) => `- [ ] **${id}**: Do ${id}`),
      '## v2 Requirements',
      '- **B-01**: Later',
    ),
    roadmap(
      '### Phase 1: One',
      '**Requirements**: A-01',
      '### Phase 2: Two',
      '**Requirements**: A-02, A-03, A-04',
    ),
    plan('01-01', { requirements: ['A-01'] }),
    summary('01-01'),
    verification('01', 'passed'),
    phaseFile(
      '01-VALIDATION.md',
      lines('| Requirement | Automated Command | Status |', '|-|-|-|', '| A-01 | `npm test` | ✅ green |'),
    ),
    plan('02-01', { requirements: ['A-02', 'A-03'] }),
    summary('02-01'),
    plan('02-02', { requirements: ['A-03'] }),
  );
  expect(coverage(project)).toMatchObject([
    { id: 'A-04', state: 'unplanned', phaseIds: ['2'], plans: [] },
    { id: 'A-03', state: 'planned', plans: [{ id: '02-01' }, { id: '02-02' }] },
    { id: 'A-02', state: 'executed', proof: null },
    {
      id: 'A-01',
      state: 'verified',
      text: 'Do A-01',
      test: { command: 'npm test', status: 'passing' },
      proof: { status: 'passed' },
    },
    { id: 'B-01', state: 'deferred' },
  ]);
});

test("a finding's status joins the review and its fix report", async () => {
  const { phases } = await load(
    phaseFile(
      '01-REVIEW.md',
      frontMatter(
        { status: 'issues_found' },
        lines('### CR-01: Leak', '**File:** `a.js:3-5`', '### WR-01: Race', '### IN-01: Name'),
      ),
    ),
    phaseFile(
      '01-REVIEW-FIX.md',
      lines('## Fixed Issues', '### CR-01: Leak', '## Skipped Issues', '### WR-01: Race'),
    ),
  );
  expect(phases[0].findings).toMatchObject([
    {
      id: 'CR-01',
      title: 'Leak',
      severity: 'critical',
      status: 'fixed',
      line: 5,
      locations: [{ file: 'a.js', line: 3 }],
    },
    { id: 'WR-01', severity: 'warning', status: 'skipped' },
    { id: 'IN-01', severity: 'info', status: 'open' },
  ]);
});

test('the next task of a list is the first open one, design before features and children before parents', async () => {
  const next = async (...parts) => nextStep(await load({ 'TASKS.md': lines(...parts) })).title;
  expect(
    await next(
      '## Phase 1: A',
      '### Feature tasks',
      '- [ ] Wire',
      '### Design tasks',
      '- [x] Sketch',
      '- [ ] Draw',
    ),
  ).toBe('Draw');
  expect(await next('- [ ] Parent', '  - [x] First', '  - [ ] Second')).toBe('Second');
});
