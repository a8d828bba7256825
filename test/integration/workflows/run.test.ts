import { expect, test } from 'vitest';
import { read, writeFiles } from '../../support/files';
import { git, subjects } from '../../support/git';
import { lines, plan, task } from '../../support/planning';
import { answer, call } from '../../support/scriptedModel';
import { done, project, write } from '../../support/workflow';

const TASKS = lines(
  '## Phase 1: Dial',
  '**Goal:** Tell the time',
  '- [ ] Draw it *(see spec.md#face, .env; verify: `node dial.js`)*',
  '- [ ] Polish it',
);
const files = {
  'TASKS.md': TASKS,
  'spec.md': lines('# Spec', '## Face', 'Twelve marks.', '## Strap', 'Leather.'),
  '.env': 'KEY=hush',
};

test('a task is ticked once something changed and its check passed', async () => {
  const { root, run } = project(files);
  expect(await run('run TASKS.md:3', [write('dial.js'), done()])).toMatchObject({ status: 'done' });
  expect(read(root, 'TASKS.md')).toBe(TASKS.replace('[ ] Draw', '[x] Draw'));
  expect(git(root, 'show', '--format=%s', '--name-only')).toBe('feat(phase-1): draw it\n\nTASKS.md\ndial.js');
  expect(git(root, 'status', '--short')).toBe('');
});

test('the brief holds the task, its goal and the section that it refers to, and no secret', async () => {
  const { requests } = await project(files).run('run TASKS.md:3', [write('dial.js'), done()]);
  expect(requests[0].brief).toMatch(/Draw it.*Tell the time.*Twelve marks/s);
  expect(requests[0].brief).not.toMatch(/Leather|hush/);
});

test("a plan's task is briefed with its read_first files, and marked in the plan", async () => {
  const { store, run } = project({
    ...plan('01-01', { tasks: [task({ read_first: 'notes.txt' })] }),
    'notes.txt': 'Mind the gap.',
  });
  const first = async () => (await store.read()).phases[0].plans[0].tasks[0];
  const { path, line } = await first();
  const { requests } = await run(`run ${path}:${line}`, [write('a.js'), done()]);
  expect(requests[0].brief).toContain('Mind the gap.');
  expect((await first()).status).toBe('done');
});

test.each([
  ['claims success and changes nothing', () => done()],
  ['writes what was there', ({ round }) => (round ? done() : write('spec.md', files['spec.md']))],
  ['fails the check', ({ round }) => (round ? done() : write('dial.js', 'process.exit(1)'))],
  [
    'ticks the box itself',
    ({ round }) => (round ? done() : write('TASKS.md', TASKS.replaceAll('[ ]', '[x]'))),
  ],
  ['is blocked', () => answer({ status: 'blocked', summary: 'Which dial?' })],
])('the task stays open when the model %s', async (_, script) => {
  const { root, run } = project(files);
  expect((await run('run TASKS.md:3', script)).status).not.toBe('done');
  expect(git(root, 'status', '--short')).toBe('');
  expect(read(root, 'TASKS.md')).toBe(TASKS);
});

test.each([true, false])('with no check the user decides (%s)', async (agrees) => {
  const { root, run } = project(files);
  await run('run TASKS.md:4', [write('shine.js'), done()], { answers: [[/No check/, agrees]] });
  expect(read(root, 'TASKS.md').includes('[x] Polish')).toBe(agrees);
  expect(read(root, 'shine.js')).toContain('shine');
});

test('what an approved command wrote counts as a change', async () => {
  const command = call('run_command', { command: `node -e "require('fs').writeFileSync('dial.js', '')"` });
  expect(
    await project(files).run('run TASKS.md:3', [command, done()], { answers: [[/wants to run/, true]] }),
  ).toMatchObject({ status: 'done' });
});

test('a line without a task is refused before a model is called', async () => {
  await expect(project(files).run('run TASKS.md:2')).rejects.toMatchObject({ reason: 'task_not_found' });
});

test('a question is answered with read-only tools, and invented sources are dropped', async () => {
  const sources = [
    { path: 'spec.md', line: 3 },
    { path: 'spec.md', line: 99 },
    { path: 'ghost.md', line: 1 },
  ];
  const { text, requests } = await project(files).run('ask What is left?', [
    answer({ answer: 'Two tasks.', sources }),
  ]);
  expect(text.trim()).toBe('Two tasks.\n- Source (spec.md:3)');
  expect(requests[0].brief).toContain('[todo] Polish it (TASKS.md:4)');
  expect(requests[0].tools.map(({ name }) => name)).toEqual([
    'list_files',
    'search_files',
    'read_file',
    'submit_answer',
  ]);
});

const CHECK = 'verify: `test -d .`';
const byName = ({ brief }) => [
  write(`${/\[ \] (\w+)|"title":"(\w+)/.exec(brief).slice(1).join('')}.js`),
  done(),
];

test('the brief is written to a file of at most 12,000 characters', async () => {
  const { root, run } = project({
    'TASKS.md': lines('## Phase 2: A', `- [ ] **T7** — Big *(see a.md, b.md; ${CHECK})*`),
    'a.md': 'a'.repeat(50_000),
    'b.md': 'Short.',
  });
  await run('run', [[write('big.js'), done()]]);
  const brief = read(root, '.tasks/phase-2/task-7-context.md');
  expect([brief.length <= 12_000, brief.includes('Short.'), brief.includes('aaaa')]).toEqual([
    true,
    true,
    true,
  ]);
});

test('tags bring research first, then each finisher, and a snapshot test that must exist', async () => {
  const { root, run } = project({
    'TASKS.md': `- [ ] Dial *(research: yes — sensors, finishers: [animate], snapshot: yes, ${CHECK})*`,
  });
  const { requests, status } = await run('run TASKS.md:1', [
    answer({ notes: 'Use the gyroscope.' }),
    [write('dial.js'), done()],
    done(),
    done(),
    [write('dial.test.js'), done()],
  ]);
  expect(
    requests.map(({ brief }) =>
      /You prepare|add motion|add a snapshot|no test was written|gyroscope/g[Symbol.match](brief).at(-1),
    ),
  ).toEqual(['You prepare', 'gyroscope', 'add motion', 'add a snapshot', 'no test was written']);
  expect([status, subjects(root).length]).toEqual(['done', 1]);
});

test('a phase runs design tasks first, and stops at the first failure', async () => {
  const list = lines(
    '## Phase 1: A',
    '### Feature tasks',
    `- [ ] Wire *(verify: \`exit 1\`)*`,
    `- [ ] Later *(${CHECK})*`,
    '### Design tasks',
    `- [ ] Draw *(${CHECK})*`,
  );
  const { root, run } = project({ 'TASKS.md': list });
  expect((await run('run 1', byName)).status).toBe('failed');
  expect(subjects(root)).toEqual(['feat(phase-1): draw']);
});

test('the tasks of a graph run in dependency order', async () => {
  const tasks = [
    { id: '1', title: 'Roof', status: 'pending', dependencies: ['2'] },
    { id: '2', title: 'Walls', status: 'pending' },
  ];
  const { root, run } = project({ '.ultra/tasks/tasks.json': JSON.stringify({ tasks }) });
  await expect(run('run 1')).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
  await run('run tasks', byName, { answers: [[/No check/, true]] });
  expect(subjects(root)).toEqual(['feat(tasks): walls', 'feat(tasks): roof']);
  expect(read(root, '.ultra/tasks/tasks.json')).not.toContain('pending');
});

test("the user's own edits to the list are ticked over but not committed, and undo reopens the task", async () => {
  const { root, run } = project(files);
  writeFiles(root, { 'TASKS.md': `${TASKS}- [ ] Mine\n` });
  await run('run TASKS.md:3', [write('dial.js'), done()]);
  expect(git(root, 'show', '--format=', '--name-only')).toBe('dial.js');
  await run('undo');
  expect([read(root, 'TASKS.md'), git(root, 'ls-files', 'dial.js')]).toEqual([`${TASKS}- [ ] Mine\n`, '']);
});

test('a file with unsaved changes is not written', async () => {
  const buffers = { unsaved: (path) => (path.endsWith('spec.md') ? 'typing' : undefined) };
  const { root, run } = project(files, { buffers });
  const { requests } = await run('run TASKS.md:3', [write('spec.md'), answer({ status: 'blocked' })]);
  expect([requests[1].results[0], read(root, 'spec.md')]).toEqual([
    expect.stringContaining('unsaved'),
    files['spec.md'],
  ]);
});

test('the brief holds the house rules, the headings, their remarks and the parent task', async () => {
  const { root, run } = project({
    'AGENTS.md': 'Indent with tabs.',
    'TASKS.md': lines(
      '## Phase 1: Shop',
      '**UX pages covered:** Basket',
      '### Checkout',
      '#### Coupons',
      'Amounts are in cents.',
      '- [x] Another task',
      '- [ ] Redeem one',
      '  - [ ] Add tests *(see gone.md)*',
    ),
  });
  const { requests } = await run('run TASKS.md:8', [write('a.js'), done()]);
  for (const brief of [requests[0].brief, read(root, '.tasks/phase-1/task-3-context.md')]) {
    expect(brief).toMatch(/Shop > Checkout > Coupons\nPart of: Redeem one\nAmounts are in cents\./);
    expect(brief).toMatch(/Indent with tabs.*missing or withheld.*gone\.md/s);
    expect(brief).not.toMatch(/Another task|UX\.md/);
  }
});

test.each([
  ['', 'done'],
  ['process.exit(1)', 'failed'],
])('the command of an acceptance line is shown, run and obeyed (%j)', async (content, expected) => {
  const { root, run } = project({
    'TASKS.md': lines('- [ ] Draw it', '  - Acceptance: `node dial.js` passes'),
  });
  const { status, asked } = await run('run TASKS.md:1', ({ round }) =>
    round ? done() : write('dial.js', content),
  );
  expect([status, read(root, 'TASKS.md').includes('[x]')]).toEqual([expected, expected === 'done']);
  expect(asked.map(({ detail }) => detail)).toEqual([expect.stringContaining('Commands:\nnode dial.js')]);
});

test.each([
  ['', 'No check proves it'],
  [` *(snapshot: yes, ${CHECK})*`, 'Its check passes'],
])('a task that is already implemented is offered for a tick (%j)', async (tags, evidence) => {
  const { root, run, runs } = project({ 'TASKS.md': `- [ ] Draw it${tags}\n` });
  const script = () => done('Already in dial.js.');
  const turns = tags ? 2 : 1;

  const unattended = await run('run TASKS.md:1', script);
  expect([unattended.status, unattended.requests.length, subjects(root)]).toEqual(['stopped', turns, []]);
  expect(unattended.asked.at(-1).detail).toMatch(new RegExp(`Already in dial.js.\n${evidence}`));

  const agreed = await run('run TASKS.md:1', script, { answers: [[/already done/, true]] });
  expect([agreed.status, agreed.requests.length, subjects(root)]).toEqual([
    'done',
    turns,
    ['docs(tasks): tick Draw it'],
  ]);
  expect([read(root, 'TASKS.md').includes('[x]'), (await runs()).flatMap(({ held }) => held)]).toEqual([
    true,
    [],
  ]);
});
