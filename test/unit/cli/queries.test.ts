import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { cli, json } from '../../support/cli';
import { folder } from '../../support/files';

const EXAMPLE = resolve('example');

test('status gives a planning folder and a task list side by side as two projects', async () => {
  const { schemaVersion, projects } = await json(EXAMPLE, 'status');
  expect(schemaVersion).toBe(1);
  expect(projects).toMatchObject([
    { root: '.', kind: 'planning' },
    { root: '.', kind: 'checklist' },
  ]);
  expect(projects[0].phases.map(({ id, status, archived }) => [id, status, archived])).toEqual([
    ['1', 'verified', false],
    ['2', 'verified', false],
    ['3', 'planned', false],
    ['4', 'unplanned', false],
  ]);
  expect(projects[0].phases[2].plans[2]).toMatchObject({
    id: '03-03',
    path: '.planning/phases/03-shopping-list/03-03-PLAN.md',
    declaredWave: 2,
    wave: 2,
    dependsOn: ['03-01', '03-02'],
    status: 'planned',
  });
  expect(projects[1].phases[0].tasks[3]).toEqual({
    name: 'T4 — Print the use-by date',
    path: 'TASKS.md',
    line: 20,
    status: 'todo',
  });
});

test('paths are relative to --cwd, from above the project and from inside it', async () => {
  const root = folder({ 'app/TASKS.md': '- [ ] One\n', 'app/src/a.js': '' });
  const paths = async (cwd) => {
    const [project] = (await json(root, 'status', '--cwd', join(root, cwd))).projects;
    return [project.root, project.phases[0].tasks[0].path];
  };
  expect(await paths('.')).toEqual(['app', 'app/TASKS.md']);
  expect(await paths('app/src')).toEqual(['..', '../TASKS.md']);
});

test('waves, coverage, findings and next answer in JSON', async () => {
  expect(await json(EXAMPLE, 'waves', '03')).toEqual({
    waves: [['03-01', '03-02'], ['03-03'], ['03-04']],
    conflicts: [],
  });
  expect((await json(EXAMPLE, 'coverage')).requirements[0]).toMatchObject({
    id: 'DATA-01',
    phases: ['4'],
    plans: [],
    state: 'unplanned',
  });
  expect((await json(EXAMPLE, 'coverage', '2')).requirements.map(({ id }) => id)).toEqual([
    'EXP-01',
    'EXP-02',
  ]);
  expect((await json(EXAMPLE, 'findings', '2')).findings[0]).toMatchObject({
    id: 'CR-01',
    status: 'open',
    locations: [{ file: 'src/stock.js', line: 9 }],
  });
  expect(await json(EXAMPLE, 'findings', '1')).toEqual({ findings: [] });
  expect(await json(EXAMPLE, 'next')).toMatchObject({ workflow: 'fix', args: ['2'] });
});

test.each([
  [['status'], /planned +0\/4 +Phase 3: Shopping list/],
  [['waves', '3'], /Wave 1: 03-01, 03-02/],
  [['coverage'], /DATA-01 +unplanned/],
  [['findings'], /CR-01 +critical +open .*src\/stock.js:9/],
  [['next'], /Execute phase 3/],
])('%j speaks to people without --json', async (args, words) => {
  expect(await cli(EXAMPLE, args)).toMatchObject({ code: 0, out: expect.stringMatching(words) });
});

test('terminal escapes in a name are not printed', async () => {
  const { out } = await cli(folder({ 'TASKS.md': '- [ ] Wipe\x1b[2J\x07 it\n' }), ['next']);
  expect(out).toContain('Wipe it');
});
