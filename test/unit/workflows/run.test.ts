import { expect, test } from 'vitest';
import { read } from '../../support/files';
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
