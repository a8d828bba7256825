import { describe, expect, test } from 'vitest';
import { replaceSpans } from '../../../../extension/formats/text/edits';
import { check } from '../../../../extension/model/checks/check';
import { describeId } from '../../../../extension/model/display/describeId';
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
  task,
  verification,
} from '../../../support/planning';

const found = async (...files) => check(await load(...files));
const codes = async (...files) => (await found(...files)).map(({ code }) => code);
const one = (overrides) => plan('01-01', { tasks: [task(overrides)] });
const state = (keys, body = '') => ({ '.planning/STATE.md': frontMatter(keys, body) });
const checkpoint = plan('01-01', {
  tasks: [task(), '<task type="checkpoint:decision"><decision>Which?</decision></task>'],
});
const listing = (ids) => roadmap('### Phase 1: Work', `**Requirements**: ${ids}`);

test.each([
  ['dependency-unknown', 'an unknown dependency', [plan('01-01', { depends_on: ['01-09'] })]],
  ['dependency-cycle', 'a plan that depends on itself', [plan('01-01', { depends_on: ['01-01'] })]],
  ['wave-order', "a wave not after its dependency's", [plan('01-01'), plan('01-02', { depends_on: ['01'] })]],
  [
    'file-conflict',
    'one file spelled two ways',
    [
      plan('01-01', { files_modified: ['./src/x/../a.js'] }),
      plan('01-02', { files_modified: ['src\\a.js'] }),
    ],
  ],
  [
    'file-conflict',
    'a file in a folder',
    [plan('01-01', { files_modified: ['src/'] }), plan('01-02', { files_modified: ['src/a.js'] })],
  ],
  [
    'file-conflict',
    'a file under a glob',
    [
      plan('01-01', { files_modified: ['app/[id]/**/*.ts'] }),
      plan('01-02', { files_modified: ['app/[id]/x/a.ts'] }),
    ],
  ],
  ['file-conflict', 'a file named only in a task', [one({ files: '01-02.js' }), plan('01-02')]],
  [
    'requirement-uncovered',
    'a requirement in no plan',
    [listing('A-01, A-02'), plan('01-01', { requirements: ['A-01'] })],
  ],
  [
    'requirement-unknown',
    'an unknown requirement',
    [requirements('- [ ] **A-01**: a'), plan('01-01', { requirements: ['A-02'] })],
  ],
  [
    'decision-uncovered',
    'a decision that no plan cites',
    [
      phaseFile('01-CONTEXT.md', lines('- **D-01:** a', '- **D-02:** b', '- **D-10:** c')),
      one({ action: 'Follow D-01..D-02.' }),
    ],
  ],
  ['frontmatter-invalid', 'a missing key', [plan('01-01', { must_haves: undefined })]],
  ['checkpoint-autonomous', 'a checkpoint in an autonomous plan', [checkpoint]],
  ...['name', 'files', 'action', 'verify', 'done', 'read_first', 'acceptance_criteria'].map((part) => [
    'task-incomplete',
    `a task without ${part}`,
    [one({ [part]: undefined })],
  ]),
  ['task-incomplete', 'a plan without tasks', [plan('01-01', { tasks: [] })]],
  [
    'criteria-uncheckable',
    'a vague criterion',
    [one({ acceptance_criteria: '- The page looks correct', verify: 'Open the page' })],
  ],
  ['plan-too-large', 'four tasks', [plan('01-01', { tasks: Array(4).fill(task()) })]],
  ['plan-too-large', 'nine files', [plan('01-01', { files_modified: [...'abcdefghi'] })]],
  [
    'status-mismatch',
    'a ticked plan without a summary',
    [roadmap('### Phase 1: Work', '- [x] 01-01: a'), plan('01-01')],
  ],
  ['status-mismatch', 'a ticked phase that did not run', [roadmap('- [x] Phase 1: Work'), plan('01-01')]],
  [
    'status-mismatch',
    'a state that contradicts itself',
    [state({ current_phase: 1 }, '## Current Position\nPhase: 2\n'), plan('01-01')],
  ],
  ['status-mismatch', 'a state in an unknown phase', [state({ current_phase: 7 }), plan('01-01')]],
  [
    'status-mismatch',
    'a state that counts plans which did not run',
    [state({ progress: { completed_plans: 1 } }), plan('01-01')],
  ],
  ['config-invalid', 'a value of the wrong type', [config({ workflow: { research: 'yes' } })]],
  ['config-no-effect', 'a key of another tool', [config({ theirs: 1 })]],
  [
    'encoding-unknown',
    'a code page that is not Western',
    [{ 'TASKS.md': Buffer.from('- [ ] \xcf\xeb\xe0\xed', 'latin1') }],
  ],
  ['config-invalid', 'a trailing comma', [{ '.planning/config.json': '{"mode": "yolo",}' }]],
])('%s: %s', async (code, _, files) => {
  expect(await codes(...files)).toEqual([code]);
});

test('a cycle shows its chain, at the line of the dependency', async () => {
  const [cycle] = await found(
    plan('01-01', { depends_on: ['03'] }),
    plan('01-02', { depends_on: ['01'] }),
    plan('01-03', { depends_on: ['02'] }),
  );
  expect(cycle).toMatchObject({
    severity: 'error',
    line: 6,
    message: expect.stringContaining('01-01 → 01-03 → 01-02 → 01-01'),
  });
});

test('a task graph is checked for cycles and unknown dependencies', async () => {
  const tasks = [
    { id: '1', dependencies: ['2'] },
    { id: '2', dependencies: ['1', '9'] },
  ];
  expect(await codes({ '.ultra/tasks/tasks.json': JSON.stringify({ tasks }) })).toEqual([
    'dependency-cycle',
    'dependency-unknown',
  ]);
});

test('in the tagged dialect each task keeps to its subsection', async () => {
  const list = lines(
    '## Phase 1: A',
    '- [ ] Stray',
    '### Design tasks',
    '- [ ] Fine *(domain: design, snapshot: yes)*',
    '- [ ] Lost *(domain: feature)*',
    '### Feature tasks',
    '- [ ] Fancy *(finishers: [animate])*',
    '- [ ] Shot *(snapshot: no)*',
  );
  expect((await found({ 'TASKS.md': list })).map(({ code, line }) => `${code} ${line}`)).toEqual(
    [2, 5, 7, 8].map((line) => `task-domain ${line}`),
  );
});

test.each([
  ['a wave number', { ...plan('01-01'), ...plan('01-02', { depends_on: ['01'], wave: '1 # early' }) }],
  ['autonomous', checkpoint],
  [
    "a plan's box",
    { ...roadmap('### Phase 1: Work', '- [ ] 01-01: a'), ...plan('01-01'), ...summary('01-01') },
  ],
  [
    "a phase's box",
    {
      ...roadmap('- [ ] Phase 1: Work'),
      ...plan('01-01'),
      ...summary('01-01'),
      ...verification('01', 'passed'),
    },
  ],
])('the quick fix for %s leaves nothing to report', async (_, files) => {
  const [{ path, fix }] = await found(files);
  expect(await found(files, { [path]: replaceSpans(files[path], [fix]) })).toEqual([]);
});

describe('it is quiet about', () => {
  const sloppy = plan('01-01', { must_haves: undefined, tasks: Array(5).fill(task({ done: undefined })) });

  test.each([
    [
      'a sound plan',
      [listing('A-01'), requirements('- [ ] **A-01**: a'), plan('01-01', { requirements: ['A-01'] })],
    ],
    ['the style of an executed plan', [sloppy, summary('01-01')]],
    [
      'archived phases',
      [{ '.planning/milestones/v1-phases/01-a/01-01-PLAN.md': frontMatter({ depends_on: '["' }) }],
    ],
    ['a phase that is not planned yet', [listing('A-01')]],
    [
      'gap plans that count their waves afresh',
      [plan('01-01'), plan('01-02', { gap_closure: true, depends_on: ['01'], files_modified: ['01-01.js'] })],
    ],
    [
      'ticks without plans, plans without files and stray summaries',
      [roadmap('- [x] Phase 1: A', '### Phase 2: B', '- [x] 02-01: gone'), summary('02-07')],
    ],
  ])('%s', async (_, files) => {
    expect(await found(...files)).toEqual([]);
  });
});

test('ids of requirements, plans and decisions lead to their definitions', async () => {
  const project = await load(
    requirements('- [ ] **A-01**: Find'),
    plan('01-01', { requirements: ['A-01'] }),
    phaseFile('01-CONTEXT.md', '\n- **D-01:** Ignore case\n'),
  );
  const meaning = (word) => describeId(word, project, '.planning/phases/01-work/01-02-PLAN.md');
  expect(meaning('A-01')).toMatchObject({
    lines: ['Find', 'planned in 01-01'],
    place: { path: '.planning/REQUIREMENTS.md', line: 3 },
  });
  expect(['01-01', '01', '01-01-PLAN.md'].map((word) => meaning(word).title)).toEqual(
    Array(3).fill('01-01 Deliver 01-01'),
  );
  expect([meaning('D-01').place.line, meaning('A-02')]).toEqual([2, undefined]);
});
