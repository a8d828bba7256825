import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, json } from '../../support/cli';
import { folder, read } from '../../support/files';
import { KIRO, OPENSPEC, SPEC_KIT, TASK_MASTER } from '../../support/otherTools';
import { lines } from '../../support/planning';

const FEATURE = 'specs/001-tides/tasks.md';
const SPEC = '.kiro/specs/tides/tasks.md';
const TAGS = '.taskmaster/tasks/tasks.json';

const phasesOf = async (root, ...flags) => (await json(root, 'status', ...flags)).projects[0].phases;
const wavesOf = async (files, phase = 'tides') =>
  (await json(folder(files), 'waves', phase)).waves.map(String);
const reported = async (files) =>
  (await json(folder(files), 'check')).diagnostics.map(({ code, line }) => `${code}:${line}`);

describe.each([
  ['speckit', SPEC_KIT, '1', ['1: 1/6', '2: 0/0'], ['T001', 'T002', 'T003,T004', 'T005', 'T006'], ' ', 'X'],
  ['kiro', KIRO, 'tides', ['tides: 1/6'], ['1', '2.1,2.2', '2.3', '3'], '-', 'x'],
  ['openspec', OPENSPEC, 'tides', ['tides: 1/4'], ['1.1', '1.2', '2.1', 'line 6'], ' ', 'x'],
  [
    'taskmaster',
    TASK_MASTER,
    'tides',
    ['tides: 1/5', 'master: 0/1'],
    ['1', '2.1,2.2', '2.3', '2', '3'],
    'pending',
    'done',
  ],
])('%s', (kind, files, phase, progress, waves, open, done) => {
  test('is one project at the top, with its phases and waves, and nothing to report', async () => {
    const { projects } = await json(folder(files), 'status');
    expect(projects).toMatchObject([{ kind, root: '.' }]);
    expect(projects[0].phases.map(({ id, progress: { done, total } }) => `${id}: ${done}/${total}`)).toEqual(
      progress,
    );
    expect([await wavesOf(files, phase), await reported(files)]).toEqual([waves, []]);
  });

  test.each(['\n', '\r\n'])(
    "a tick changes one value, in the file's own style, with line ends %j",
    async (end) => {
      const root = folder(
        Object.fromEntries(Object.entries(files).map(([path, text]) => [path, text.replaceAll('\n', end)])),
      );
      const { title, path, line } = await json(root, 'next');
      expect(title).toContain('Add the table');
      const before = read(root, path);
      await json(root, 'task', 'done', `${path}:${line}`);
      const after = read(root, path);
      const at = [...after].findIndex((character, index) => character !== before[index]);
      expect(after).toBe(before.slice(0, at) + done + before.slice(at + open.length));
      expect((await json(root, 'next')).title).toContain('Add the gauge');
    },
  );
});

test("from inside a feature's folder, the project is still the one at the top", async () => {
  expect((await json(join(folder(SPEC_KIT), 'specs/001-tides'), 'status')).projects).toMatchObject([
    { kind: 'speckit', root: '../..' },
  ]);
});

test('Spec Kit is known without .specify, and a TASKS.md among other specs is still a checklist', async () => {
  const kindOf = async (path) =>
    (await json(folder({ [path]: '- [ ] T001 Do it\n' }), 'status')).projects[0].kind;
  expect([await kindOf(FEATURE), await kindOf('specs/api/TASKS.md')]).toEqual(['speckit', 'checklist']);
});

test('archived changes are history', async () => {
  expect(await phasesOf(folder(OPENSPEC), '--all')).toMatchObject([
    { name: '2026-01-05-clock', archived: true },
    { name: 'tides', archived: false },
  ]);
});

test.each([
  [
    SPEC_KIT,
    ['US2 unplanned ', 'FR-002 unplanned ', 'US1 planned T002,T003,T004,T005', 'FR-001 planned T003'],
  ],
  [KIRO, ['2.1 unplanned ', '1.1 planned 2.1,2.3', '1.2 planned 2.3']],
])(
  'coverage traces requirements to their tasks, and shows those that have none (%#)',
  async (files, expected) => {
    const { requirements } = await json(folder(files), 'coverage');
    expect(requirements.map(({ id, state, tasks }) => `${id} ${state} ${tasks}`)).toEqual(expected);
  },
);

test('the checker finds each fault of a feature, and is quiet once it is finished', async () => {
  const faulty = lines(
    '- [ ] T001 [P] [US9] Add a in src/a.js',
    '- [ ] T002 [P] Add b in `src/a.js`, as contracts/api.md says',
    '- [ ] T003 Add c (depends on T004)',
    '- [ ] T004 Add d (depends on T003, T077)',
    '- [ ] T005 Add e',
    '- [ ] T005 Add f',
  );
  expect((await reported({ ...SPEC_KIT, [FEATURE]: faulty })).sort()).toEqual([
    'dependency-cycle:3',
    'dependency-unknown:4',
    'file-conflict:2',
    'requirement-unknown:1',
    'task-duplicate:6',
  ]);
  expect(await reported({ ...SPEC_KIT, [FEATURE]: faulty.replaceAll('[ ]', '[x]') })).toEqual([]);
});

test('a feature is done with only optional tasks, and those that were given up, still open', async () => {
  const tasks = lines(
    '- [x] T001 Do it',
    '- [ ] T002a Polish (skipped: no time)',
    '### Optional',
    '- [ ] T003-MIN Test',
  );
  expect((await phasesOf(folder({ [FEATURE]: tasks })))[0]).toMatchObject({
    status: 'done',
    progress: { total: 3 },
  });
  expect((await phasesOf(folder({ [FEATURE]: '- [ ] T001 Log skipped rows\n' })))[0].status).toBe('planned');
});

test.each([
  ['file order', ['- [ ] 1. A', '  - [ ] 1.1 B', '  - [ ] 1.2 C', '- [ ] 2. D'], ['1.1', '1.2', '2']],
  [
    '(P), under a heading',
    ['### 1. A', '- [ ] 1.1 (P) B', '- [ ] 1.2 (P) C', '- [ ] 1.3 D'],
    ['1.1,1.2', '1.3'],
  ],
  ['a task with instructions of its own', ['- [ ] 1. A', '  - Do this', '- [ ] 1.1 B'], ['1', '1.1']],
  [
    'a graph of bare lists',
    ['- [ ] 1. A', '- [ ] 2. B', '- [ ] 3. C', '```', '{"waves": [["1", "3"], ["2"]]}', '```'],
    ['1,3', '2'],
  ],
])("Kiro's waves follow %s", async (_what, tasks, expected) => {
  expect(await wavesOf({ [SPEC]: lines(...tasks) })).toEqual(expected);
});

test("Kiro's dash means in progress", async () => {
  expect((await phasesOf(folder(KIRO)))[0].tasks[2]).toMatchObject({
    name: '2.1 Add the table in src/table.js',
    status: 'active',
  });
});

test("a fault in Kiro's graph names its line, and the tasks stay in use", async () => {
  const broken = { [SPEC]: KIRO[SPEC].replace('"2.2"]', '"2.2",]') };
  expect([await reported(broken), await wavesOf(broken)]).toEqual([
    ['tasks-invalid:12'],
    ['1', '2.1', '2.2', '2.3', '3'],
  ]);
  expect(await reported({ [SPEC]: KIRO[SPEC].replace('["2.3"]', '["8", "9"]') })).toEqual([
    'dependency-unknown:12',
  ]);
});

test('a broken tasks.json names its line, and what can be read stays in use', async () => {
  const root = folder({
    [TAGS]: '{"tasks": [\n{"id": 1, "title": "A", "status": "pending"},\n{"id": 2 "title": "B"}\n]}',
  });
  expect((await cli(root, ['check'])).out).toContain(`${TAGS}:3`);
  expect((await json(root, 'next')).title).toBe('1 A');
});

test('a tasks.json may have 50 MB', async () => {
  const padded = (megabytes) => ({ [TAGS]: TASK_MASTER[TAGS] + ' '.repeat(megabytes * 2 ** 20) });
  expect([await reported(padded(11)), await reported(padded(50))]).toEqual([[], ['limit-exceeded:1']]);
});
