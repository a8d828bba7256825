/** No gate turns a newcomer away: on the example as it is shipped, each workflow ends well or gets to its model. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { GsdError } from '../../../extension/model/errors';
import { CATALOG } from '../../../extension/workflows/catalog';
import { gitCopy } from '../../../scripts/lib/gitCopy.mjs';
import { EXAMPLE } from '../../../scripts/lib/paths.mjs';
import { folder } from '../../support/files';
import { project } from '../../support/workflow';

const WITHOUT_A_MODEL = [
  'status',
  'next',
  'check',
  'add-phase Recipes',
  'insert-phase 3 Prices',
  'dismiss 2 IN-01',
  'audit-fix --dry-run',
  'intel --no-model',
];
const WITH_A_MODEL = [
  'ask Why?',
  'discuss 4',
  'plan 4',
  'execute 3',
  'verify 2',
  'review 2',
  'fix 2',
  'validate 2',
  'debug "The list is empty"',
  'ingest planning',
];
const ON_THE_TASK_LIST = [
  'run TASKS.md:20',
  'expand --phase 2 --surface web',
  'orchestrate "- Speed up the list\n- Add colour"',
  'investigate --investigation "How is stock saved?" "How are dates read?"',
];
const IN_A_NEW_GRAPH = ['breakdown --prd planning/features/labels.md'];
/** These need a person's answers, an earlier run, a remote or a folder without a project. */
const NEED_MORE = ['new', 'features', 'uat', 'waive', 'resume', 'undo', 'save-tasks', 'ship'];

const agent = { run: () => Promise.reject(new GsdError('model_unavailable', 'It got to the model.')) };

function run(line) {
  const root = gitCopy(EXAMPLE, join(folder(), 'larder'));
  const list = ON_THE_TASK_LIST.includes(line) && 'TASKS.md';
  const graph = IN_A_NEW_GRAPH.includes(line) && '.ultra/tasks/tasks.json';
  const like = { [list || graph || '.planning']: '' };
  const answers = [[/./, ({ choices, recommended }) => recommended ?? choices?.[0]?.value ?? true]];
  return project({}, { root, like }).run(line, [], { agent, answers });
}

test('each workflow is in one of the lists', () => {
  const names = [
    ...WITHOUT_A_MODEL,
    ...WITH_A_MODEL,
    ...ON_THE_TASK_LIST,
    ...IN_A_NEW_GRAPH,
    ...NEED_MORE,
  ].map((line) => line.split(' ')[0]);
  expect(names.sort()).toEqual(CATALOG.map(({ name }) => name).sort());
});

test.each(WITHOUT_A_MODEL)('%s ends well', async (line) => {
  expect(await run(line)).toMatchObject({ status: 'done' });
});

test.each([...WITH_A_MODEL, ...ON_THE_TASK_LIST, ...IN_A_NEW_GRAPH])('%s gets to its model', async (line) => {
  await expect(run(line)).rejects.toThrow('It got to the model.');
});
