import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, json } from '../../support/cli';
import { graphTask } from '../../support/drafts';
import { read } from '../../support/files';
import { git } from '../../support/git';
import { lines } from '../../support/planning';
import { briefs, byRole, done, project, write } from '../../support/workflow';

const TASKS = '.ultra/tasks/tasks.json';
const PRODUCT = lines(
  '## Personas',
  '- Cook',
  '- Guest',
  '## Scenarios',
  '### A',
  '### B',
  '### C',
  '## Stories',
  'US-01: Given a, when b, then c',
  '## Out of scope',
  '- Sync',
  '## Goals',
  '- 100 users',
);
const ARCHITECTURE = lines(
  '## Quality goals',
  '- 1 s',
  '- 99% up',
  '- 5 MB',
  '## Stack',
  'Go, because it is small',
  '## Building blocks',
  '- API',
  '## Runtime view',
  'A request arrives.',
);
const specs = (overrides = {}) => ({
  '.ultra/specs/product.md': PRODUCT,
  '.ultra/specs/architecture.md': ARCHITECTURE,
  ...overrides,
});
const ultra = (files) => project(files, { like: { [TASKS]: '' } });
const graph = (...tasks) => ({
  skeleton: graphTask('skeleton', { stories: ['US-01'], priority: 'P2' }),
  tasks,
});
const HOLD = { answers: [[/scope be/, 'HOLD']] };

test('a skeleton comes first, contracts precede their sides, and checkpoints follow the features', async () => {
  const { root, run } = ultra(specs());
  const features = [...'abcdefg'].map((key) => graphTask(key, key < 'c' ? { contracts: ['api'] } : {}));
  const { text } = await run(
    'breakdown',
    byRole({
      architect: graph(...features, graphTask('api', { type: 'architecture', dependencies: ['skeleton'] })),
    }),
    HOLD,
  );
  const { tasks } = JSON.parse(read(root, TASKS));
  expect(tasks.map(({ title, dependencies }) => `${title.slice(0, 11)} ${dependencies}`)).toEqual([
    'skeleton ',
    'c 1',
    'd 1',
    'e 1',
    'f 1',
    'Integration 2,3,4,5',
    'g 1',
    'api 1',
    'a 1,8',
    'b 1,8',
    'Integration 7,9,10',
  ]);
  expect(tasks[0]).toEqual({
    id: '1',
    title: 'skeleton',
    type: 'architecture',
    priority: 'P0',
    complexity: 3,
    status: 'pending',
    dependencies: [],
    estimated_days: 1,
    context_file: 'contexts/task-1.md',
    trace_to: 'product.md#stories',
  });
  expect(
    read(root, '.ultra/tasks/contexts/task-1.md')
      .match(/^## .*/gm)
      .join(),
  ).toBe('## Context,## Implementation,## Acceptance,## Trace,## Change Log,## Completion');
  expect(text).toMatch(
    /Priorities: P0 1, P1 10.*Complexity.*Edges: 17.*Parallel tracks: 6.*Effort: 10 days.*Coverage: 1 of 1 stories$/s,
  );
  expect(await json(root, 'check')).toEqual({ diagnostics: [] });
});

test.each([
  [{ '.ultra/specs/architecture.md': '' }, 'architecture.md is missing'],
  [
    { '.ultra/specs/product.md': `${PRODUCT}[NEEDS CLARIFICATION: who?]` },
    'product.md:14 needs clarification',
  ],
  [{ '.ultra/specs/product.md': PRODUCT.replace('- Guest\n', '') }, '2 personas'],
  [{ '.ultra/specs/product.md': PRODUCT.replace('### C\n', '') }, '3 scenarios'],
  [{ '.ultra/specs/product.md': PRODUCT.replace('then c', '') }, 'Given, When and Then'],
  [
    { '.ultra/specs/product.md': PRODUCT.replace('- Sync\n', '').replace('100', 'many') },
    'excluded features.\nproduct.md needs a numeric goal',
  ],
  [{ '.ultra/specs/architecture.md': ARCHITECTURE.replace('5 MB', 'small') }, '3 measurable quality goals'],
  [
    { '.ultra/specs/architecture.md': '## Stack\nGo\n' },
    'a stack with its reasons.\narchitecture.md needs building blocks.\narchitecture.md needs a runtime scenario',
  ],
  [
    { '.ultra/specs/discovery.md': '## Competitors\n- One\n' },
    'evidence of demand.\ndiscovery.md needs a market size.\ndiscovery.md needs 2 competitors.\ndiscovery.md needs 3 trade-offs',
  ],
])('thin specs block, naming the gap (%#)', async (flaw, gap) => {
  await expect(ultra(specs(flaw)).run('breakdown')).rejects.toMatchObject({
    reason: 'sdk_fail_fast',
    message: expect.stringContaining(gap),
  });
});

test('the default posture offers each addition with both costs, and the distillate is preferred', async () => {
  const additions = [{ title: 'Export', full: 'Every format', fullDays: 5, short: 'CSV only', shortDays: 1 }];
  const result = await ultra(specs({ '.ultra/specs/research-distillate.md': 'The gist.' })).run(
    'breakdown',
    byRole({ architect: [{ additions }, graph()] }),
    { answers: [[/Add "Export"/, 'short']] },
  );
  expect([result.asked[0].recommended, result.asked[1].choices.map(({ label }) => label).join()]).toEqual([
    'SELECTIVE',
    expect.stringMatching(/5 days.*1 day/),
  ]);
  expect([
    /The gist.*CSV only/s.test(briefs(result, 'architect')[1]),
    briefs(result, 'architect')[1].includes('Cook'),
  ]).toEqual([true, false]);
});

test.each([
  [
    'a cycle',
    graph(graphTask('a', { dependencies: ['b'] }), graphTask('b', { dependencies: ['a'] })),
    'a → b → a',
  ],
  ['an untraced story', { skeleton: graphTask('skeleton'), tasks: [] }, 'US-01 is in no task'],
])('%s blocks', async (_, architect, why) => {
  const { root, run } = ultra(specs());
  expect(await run('breakdown', byRole({ architect }), HOLD)).toMatchObject({
    status: 'failed',
    text: expect.stringContaining(why),
  });
  expect(existsSync(join(root, TASKS))).toBe(false);
});

test('it warns of dead anchors, hard or wide tasks, and too many', async () => {
  const odd = graphTask('odd', { trace_to: ['product.md#nowhere'], complexity: 7, files: [...'abcdefghi'] });
  const { text } = await ultra(specs()).run(
    'breakdown',
    byRole({ architect: graph(odd, ...Array.from({ length: 16 }, (_, n) => graphTask(`t${n}`))) }),
    HOLD,
  );
  expect(text).toMatch(/Over 20.*#nowhere leads nowhere.*complexity 7.*9 files/s);
});

test.each([true, false])('a PRD is previewed first (approved: %s)', async (approved) => {
  const { root, run } = ultra({ 'prd.md': 'US-01' });
  const architect = graph(graphTask('a', { files: ['x.go'] }), graphTask('b', { files: ['x.go'] }));
  const { shown, run: id } = await run('breakdown --prd prd.md', byRole({ architect }), {
    answers: [[/Store/, approved]],
  });
  expect(shown).toMatch(/Wave.*2 a +x\.go.*tasks 2 and 3 write x\.go.*Estimated tokens/s);
  expect(read(root, `.git/gsd-workbench/runs/${id}/journal.jsonl`).match(/"key":"approval"/g)?.length).toBe(
    approved ? 1 : undefined,
  );
  expect(
    existsSync(join(root, '.ultra')) && [
      readdirSync(join(root, '.ultra')),
      JSON.parse(read(root, '.ultra/execution-plan.json')).waves.length,
    ],
  ).toEqual(approved && [['execution-plan.json', 'tasks'], 2]);
});

test("another tool's graph is read, and never written", async () => {
  const { root, run } = project({
    ...specs(),
    '.ultra/state.db': '',
    [TASKS]: '{"tasks": [{"id": "1", "title": "A", "status": "pending"}]}',
  });
  for (const line of ['breakdown', 'run 1'])
    await expect(run(line)).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
  expect([
    (await cli(root, ['task', 'done', `${TASKS}:1`])).code,
    (await json(root, 'next')).title,
    git(root, 'status', '--short'),
  ]).toEqual([1, 'A', '']);
});

test.each(['prd.md', 'docs/prd.md'])(
  'a task from %s is briefed with it, and proved by its acceptance',
  async (prd) => {
    const { root, run } = ultra({
      [prd]: lines('# Shop', '## Pay, then ship', 'Cards only.', '## Other', 'Later.'),
    });
    const skeleton = graphTask('Pay', {
      trace_to: ['prd.md#Pay, then ship', 'product.md#pay-then-ship', 'Pay, then ship'],
      acceptance: ['It looks right', '`node pay.js` exits 0'],
    });
    const { text } = await run(`breakdown --prd ${prd}`, byRole({ architect: { skeleton, tasks: [] } }));
    expect([JSON.parse(read(root, TASKS)).tasks[0].trace_to, text.includes('nowhere')]).toEqual([
      `${prd}#pay-then-ship`,
      false,
    ]);

    const { status, requests, asked } = await run('run 1', [write('pay.js'), done()]);
    expect([status, asked[0].detail]).toEqual(['done', expect.stringContaining('node pay.js')]);
    expect(requests[0].brief).toContain('Cards only.');
    expect(requests[0].brief).not.toMatch(/\.ultra\/specs|Later\./);
  },
);
