import { expect, test } from 'vitest';
import { ToolLoopAgent } from '../../../extension/agents/toolLoop';
import { cli } from '../../support/cli';
import { phase } from '../../support/executing';
import { plan, task } from '../../support/planning';
import { call, scriptedModel } from '../../support/scriptedModel';
import { diligentClaude } from '../../support/standIn';
import { barrier, diligent, project } from '../../support/workflow';

const DECLINE = { answers: [[/^Execute/, false]] };
const forecastOf = ({ asked }) => asked[0].page.remarks.at(-1);
/** Looks around twice before it builds, so that a task takes three requests. */
const thorough = (request) =>
  request.round < 2 ? call('list_files', { path: request.round ? '.planning' : '.' }) : diligent(request);

test('plans that run at once share one request budget, and do not overshoot it', async () => {
  const sample = phase(plan('01-01'), plan('01-02'));
  const together = barrier(2);
  const script = async (request) => {
    if (request.round === 0) await together();
    return thorough(request);
  };
  const paused = await sample.run('execute 1', script, { requestBudget: 3 });
  expect(paused).toMatchObject({ status: 'stopped', requests: { length: 3 }, cost: { requests: 3 } });
  expect(paused.asked.slice(1).map(({ text }) => text)).toEqual([
    'This run has made 3 requests, which is its budget.',
  ]);

  const resumed = await sample.run('resume', thorough, { requestBudget: 2, answers: [[/its budget/, true]] });
  expect(resumed).toMatchObject({ status: 'done', cost: { requests: 6 }, asked: { length: 3 } });
});

test("the confirmation guesses the requests, and then goes by the project's own runs", async () => {
  const tasks = ['a.js', 'b.js'].map((files) => task({ files }));
  const { run } = project({
    ...plan('01-01'),
    ...plan('01-02', { tasks, files_modified: ['a.js', 'b.js'] }),
  });
  expect(forecastOf(await run('execute 1', [], { ...DECLINE, requestBudget: 100 }))).toBe(
    'About 55 requests to the model, at a guess. At most 220, unless something is retried. It asks before going past 100.',
  );
  await run('execute 1 --plan 01', thorough);
  expect(forecastOf(await run('execute 1', [], DECLINE))).toMatch(
    /^About 16 requests.*partly by.*At most 160/,
  );

  const agent = Object.assign(new ToolLoopAgent(scriptedModel([])), { requestsPerTurn: 'one' });
  expect(forecastOf(await run('execute 1', [], { ...DECLINE, agent }))).toBe(
    'About 3 requests to the model, and one more for each retry.',
  );
});

test('the command line keeps to --request-budget, and closes with what the run took', async () => {
  const { root } = phase(plan('01-01'), plan('01-02', { wave: 2, depends_on: ['01'] }));
  const execute = ['execute', '1', '--yes', '--agent-command', diligentClaude(), '--request-budget'];
  expect(await cli(root, [...execute, '1'])).toMatchObject({
    code: 2,
    out: expect.stringMatching(/its budget\. It is paused\.\nIt took 1 request/),
  });
  expect((await cli(root, [...execute, 'few', '--json-errors'])).err).toContain('"usage"');
});
