import { expect, test } from 'vitest';
import { cli, json } from '../../support/cli';
import { folder, read } from '../../support/files';
import { plan } from '../../support/planning';

const PLAN = 'phases/01-work/01-01-PLAN.md';
const planText = (keys) => Object.values(plan('01-01', keys))[0];
const lineOf = (text, words) => text.split('\n').findIndex((line) => line.includes(words)) + 1;

test.each(['.planning', '.planning/workstreams/web'])(
  "a plan's task in %s is marked and reopened",
  async (home) => {
    const [path, text] = [`${home}/${PLAN}`, planText()];
    const root = folder({ [path]: text });
    const target = `${path}:${lineOf(text, '<task ')}`;
    expect(await json(root, 'task', 'done', target)).toMatchObject({ name: 'Build 01-01', changed: true });
    expect(read(root, path).replace(' status="done"', '')).toBe(text);
    const { projects } = await json(root, 'status', '--all');
    expect(projects.flatMap(({ phases }) => phases)[0].plans[0].tasks[0].status).toBe('done');
    await json(root, 'task', 'reopen', target);
    expect(read(root, path)).toBe(text);
  },
);

test('a checkbox in a plan is ticked as in any other file', async () => {
  const [path, text] = [`.planning/${PLAN}`, planText({ body: '- [ ] Look\n' })];
  const root = folder({ [path]: text });
  await json(root, 'task', 'done', `${path}:${lineOf(text, 'Look')}`);
  expect(read(root, path)).toBe(text.replace('[ ]', '[x]'));
});

test.each([
  ['sdk_fail_fast', '### Task 1'],
  ['task_not_found', 'Deliver'],
])('%s is the reason for the line with "%s"', async (reason, words) => {
  const [path, text] = [`.planning/${PLAN}`, planText({ tasks: ['', '### Task 1: Write it', 'Write.'] })];
  const root = folder({ [path]: text });
  const { err } = await cli(root, ['task', 'done', `${path}:${lineOf(text, words)}`, '--json-errors']);
  expect([JSON.parse(err).reason, read(root, path)]).toEqual([reason, text]);
});
