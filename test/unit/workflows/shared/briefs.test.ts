import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROLES } from '../../../../extension/agents/roles';
import { taskEntries } from '../../../../extension/model/planning/lookup';
import { planBrief } from '../../../../extension/workflows/execute/planBrief';
import { outsideBrief } from '../../../../extension/workflows/shared/briefs/outsideBrief';
import { askOnce } from '../../../../extension/workflows/shared/interview';
import { draft, plans, taskOf } from '../../../support/drafts';
import { folder, read } from '../../../support/files';
import {
  config,
  lines,
  load,
  phaseFile,
  plan,
  requirements,
  roadmap,
  summary,
  task,
} from '../../../support/planning';
import { briefs, byRole, diligent, project } from '../../../support/workflow';

const PROJECT = {
  ...roadmap(
    '### Phase 1: Store',
    '### Phase 2: Search',
    '**Goal**: Find `Note[]` by word',
    '**Requirements**: NOTES-01, NOTES-02',
  ),
  ...requirements('- [ ] **NOTES-01**: Accept `**kwargs`', '- [ ] **NOTES-02**: Delete'),
  ...phaseFile(
    '01-CONTEXT.md',
    lines('- **D-01:** Notes are files', '- **D-02:** Ids are `string[]`', '- **D-07:** No network'),
  ),
  ...phaseFile(
    '02-CONTEXT.md',
    lines(
      '- **D-01: Rank** by:',
      '  - age',
      '  - length',
      '- **D-02:** Fold case',
      '- **D-03:** Never cited',
    ),
  ),
  ...plan('01-01'),
  ...summary('01-01', { provides: 'the store' }),
  ...config({ workflow: { verifier: false } }),
  '.planning/PROJECT.md': 'A notebook for sailors.\n',
  'AGENTS.md': 'Use tabs.\n',
  'a.js': '// the old a\n',
  'guide.md': 'Read me first.\n',
};

const searchPlan = (context = '@.planning/PROJECT.md\n@b.js\n@.planning/STATE.md', action = 'Write it.') =>
  plan('02-01', {
    depends_on: ['01-01'],
    files_modified: ['a.js', 'b.js'],
    requirements: ['NOTES-01'],
    body: lines(`<context>\n${context}\n</context>`, 'Keep to D-01 and D-07.', "Mind Phase 1's D-02."),
    tasks: [
      task({ name: 'First', files: 'a.js', read_first: 'guide.md (the style)', action }),
      task({ name: 'Second', files: 'b.js', read_first: 'a.js', action: 'Return Array&lt;string>.' }),
    ],
  });

/** The brief for the first task of the last plan. */
async function briefOf(loaded, { window = undefined, ...overrides } = {}) {
  const entry = taskEntries(loaded.phases).at(-2);
  const agent = window ? { contextWindow: async () => window } : {};
  const input = {
    ...entry,
    project: loaded,
    cwd: loaded.root,
    role: ROLES.executor,
    notes: [],
    ...overrides,
  };
  return planBrief({ agent }, input);
}
const labels = (brief) => brief.map(({ label }) => label.replace(/ \(.*/, ''));
const textOf = (brief, start) => brief.find(({ label }) => label.startsWith(start))?.text;
const LEFT_OUT = 'Left out for room, to read where you need it';

describe("a plan's task", () => {
  test('is briefed with all that it leans on, after a part that every task shares', async () => {
    const result = await project({ ...PROJECT, ...searchPlan(), 'b.js': '// the old b\n' }).run(
      'execute 2',
      diligent,
    );
    const [first, second] = briefs(result, 'executor');
    const shared = first.slice(0, first.search(/<data-\w+ label="a.js"/));
    expect([result.status, second.startsWith(shared)]).toEqual(['done', true]);
    expect(shared).toMatch(
      /Use tabs.*Find `Note\[\]`.*Accept `\*\*kwargs`.*It works.*First.*Second.*the store.*sailors/s,
    );
    expect(first.slice(shared.length)).toMatch(/the old a.*Read me first.*label="Task \(/s);
    expect(second.slice(shared.length)).toMatch(/the old b.*\/\/ a\.js.*Earlier tasks.*label="Task \(/s);
    expect(taskOf(second)).toContain('Return Array<string>.');
    expect(taskOf(second)).not.toContain('First');
    expect(second).not.toContain('&lt;');
  });

  test('gets the whole of each decision that the plan cites, from the phase that is meant', async () => {
    expect(textOf(await briefOf(await load(PROJECT, searchPlan())), 'The decisions')).toBe(
      lines('Phase 2: Search', 'D-01: Rank by:', '  - age', '  - length', 'D-02: Fold case', '') +
        'Phase 1: Store\nD-02: Ids are `string[]`\nD-07: No network',
    );
  });

  test('gets no secret, and nothing from outside the project', async () => {
    const outside = join(folder({ 'far.md': 'far away' }), 'far.md');
    const loaded = await load(PROJECT, searchPlan(`@.env\n@${outside}\n@link.md\n@guide.md`), {
      '.env': 'KEY=hush',
    });
    symlinkSync(outside, join(loaded.root, 'link.md'));
    const brief = JSON.stringify(await briefOf(loaded));
    expect(brief).toContain('Read me first');
    expect(brief).not.toMatch(/hush|far away/);
  });

  test('gets the files of the folder being worked in, and else those of the checkout', async () => {
    const brief = await briefOf(await load(PROJECT, searchPlan()), {
      cwd: folder({ 'a.js': '// the new a\n' }),
    });
    expect([textOf(brief, 'a.js'), textOf(brief, 'guide.md')]).toEqual([
      '// the new a\n',
      'Read me first.\n',
    ]);
  });

  test("loses its background first where the window is small, by the model's word or by the setting", async () => {
    const large = { 'a.js': 'a'.repeat(8000), '.planning/PROJECT.md': 'p'.repeat(8000) };
    const loaded = await load(PROJECT, searchPlan(), large, config({ context_window: 10_000 }));
    const [small, roomy] = [await briefOf(loaded), await briefOf(loaded, { window: 100_000 })];
    expect([textOf(small, 'a.js'), textOf(small, LEFT_OUT)]).toEqual([large['a.js'], '.planning/PROJECT.md']);
    expect([textOf(roomy, '.planning/PROJECT.md'), textOf(roomy, LEFT_OUT)]).toEqual([
      'p'.repeat(8000),
      undefined,
    ]);
  });

  test('is never cut, and keeps the rest of the plan for as long as that fits', async () => {
    const action = 'Do it. '.repeat(1000);
    const loaded = await load(PROJECT, searchPlan('', action));
    const [small, tiny] = [await briefOf(loaded, { window: 7000 }), await briefOf(loaded, { window: 1000 })];
    expect(textOf(small, 'The plan, with its tasks only named')).toMatch(
      /It works.*<tasks>\nFirst\nSecond\n/s,
    );
    expect(labels(tiny)).toEqual([LEFT_OUT, 'Task']);
    expect([tiny[0].text, tiny[1].text]).toEqual([
      expect.stringContaining('The whole plan'),
      expect.stringContaining(action),
    ]);
  });

  test('is the whole plan where none is named', async () => {
    const loaded = await load(PROJECT, searchPlan(), { 'b.js': '// b\n' });
    const notes = [{ label: 'The failure', text: 'It broke.' }];
    expect(labels(await briefOf(loaded, { task: null, notes })).slice(-3)).toEqual([
      'a.js',
      'b.js',
      'The failure',
    ]);
    expect(labels(await briefOf(loaded, { task: null, window: 100 }))).toEqual([LEFT_OUT, 'The whole plan']);
  });

  test('is handed to other agents with the same content', async () => {
    const loaded = await load(PROJECT, searchPlan());
    const handed = await outsideBrief(loaded, taskEntries(loaded.phases).at(-2));
    expect(handed).toMatch(/^## Task \(/);
    for (const { text } of await briefOf(loaded)) expect(handed).toContain(text);
  });
});

test('researcher, planner and checker get PROJECT.md and the decisions of earlier phases, numbered or not', async () => {
  const unnumbered = phaseFile('00-CONTEXT.md', lines('<decisions>', '- Metric units', '</decisions>'));
  const result = await project({ ...PROJECT, ...unnumbered }).run(
    'plan 2 --research',
    byRole({
      researcher: {
        sections: [{ heading: 'Stack', body: '| Name | Type |\n|---|---|\n| ids | `string[]` |' }],
      },
      planner: plans(draft('a', { decisions: ['D-01', 'D-02', 'D-03'] })),
      checker: { issues: [] },
    }),
  );
  for (const role of ['researcher', 'planner', 'checker'])
    expect(briefs(result, role)[0], role).toMatch(/sailors.*Metric units.*D-02: Ids are `string\[\]`/s);
  expect(briefs(result, 'planner')[0]).toContain('\n| ids | `string[]` |');
});

test("the reviewer gets the phase's goal and decisions, and a finding keeps its brackets", async () => {
  const finding = { severity: 'warning', file: 'a.js', line: 1, issue: 'It is.', fix: 'Mend it.' };
  const findings = [
    { ...finding, title: 'find() returns string[]' },
    { ...finding, title: 'Leak (fixed)' },
  ];
  const sample = project(PROJECT);
  const result = await sample.run('review 2 --files a.js', byRole({ reviewer: { findings } }));
  expect(briefs(result, 'reviewer')[0]).toMatch(/Find `Note\[\]` by word.*D-02: Fold case/s);
  expect((await sample.store.read()).phases[1].findings).toMatchObject([
    { title: 'find() returns string[]', status: 'open' },
    { status: 'open' },
  ]);
});

describe("a user's choice", () => {
  const choices = [{ label: 'Hybrid', detail: 'Files, with an index' }, { label: 'Plain' }];
  const question = { topic: 'Store', question: 'Which store?', choices };

  test('is recorded with its detail in an interview', async () => {
    const { root, run } = project(PROJECT);
    await run('discuss 2', byRole({ interviewer: { questions: [question] } }));
    expect(read(root, '.planning/phases/02-work/02-CONTEXT.md')).toContain(
      '- **D-04:** Which store? — Hybrid — Files, with an index\n',
    );
  });

  test.each([
    ['Hybrid', 'Hybrid — Files, with an index'],
    ['Neither', 'Neither'],
  ])('that a journal holds as "%s" resumes as "%s"', async (stored, whole) => {
    const journal = { step: async () => stored };
    expect((await askOnce({ journal }, 'key', question)).answer).toBe(whole);
  });

  test('reaches the next task and the summary whole from a checkpoint', async () => {
    const options = '<option><name>Hybrid</name><pros>Fast</pros><cons>Two stores</cons></option>';
    const decision = `<task type="checkpoint:decision"><decision>Which store?</decision><options>${options}</options></task>`;
    const { root, run } = project({
      ...PROJECT,
      ...plan('02-01', { autonomous: false, files_modified: ['a.js'], tasks: [decision, task()] }),
    });
    const result = await run('execute 2', diligent, { answers: [[/Which store/, 'Hybrid']] });
    const whole = 'Which store?: Hybrid — Fast (Cons: Two stores)';
    expect(result.requests[0].brief).toContain(whole);
    expect(read(root, '.planning/phases/02-work/02-01-SUMMARY.md')).toContain(whole);
  });
});
