/** Running the tasks of Spec Kit, Kiro, OpenSpec and Task Master. */
import { expect, test } from 'vitest';
import { json } from '../../support/cli';
import { isTidy } from '../../support/executing';
import { read, writeFiles } from '../../support/files';
import { commitAll, git, repository, subjects } from '../../support/git';
import { dieAtEachStep } from '../../support/killer';
import { KIRO, OPENSPEC, SPEC_KIT, TASK_MASTER } from '../../support/otherTools';
import { lines } from '../../support/planning';
import { answer } from '../../support/scriptedModel';
import { standIn } from '../../support/standIn';
import { barrier, briefs, byRole, done, project, write } from '../../support/workflow';

const FEATURE = 'specs/001-tides/tasks.md';
/** They fail while any source or test says "broken". */
const TESTS = {
  'package.json': JSON.stringify({ scripts: { test: '! grep -rs broken src test | grep .' } }),
};

const fileOf = (brief) => /label="Task \([^]*? in (\S+)/.exec(brief)[1];
const diligent = ({ brief }) => [write(fileOf(brief)), done()];
const openTasks = async ({ store }) =>
  (await store.read()).phases[0].tasks
    .filter(({ status }) => status === 'todo' || status === 'active')
    .map(({ id }) => id);
const feature = (...tasks) => ({ [FEATURE]: lines(...tasks) });

test.each([
  ['speckit', SPEC_KIT, '001-tides', FEATURE],
  ['kiro', KIRO, 'tides', '.kiro/specs/tides/tasks.md'],
  ['openspec', OPENSPEC, 'tides', 'openspec/changes/tides/tasks.md'],
  ['taskmaster', TASK_MASTER, 'tides', '.taskmaster/tasks/tasks.json'],
])(
  "a task of %s runs to a commit that the project's tests have checked",
  async (_kind, files, scope, list) => {
    const { root, run, runs } = project({ ...files, ...TESTS });
    const { requests, status } = await run('run', [[write('src/table.js', 'broken'), done()], diligent]);

    for (const words of ['MUST be sorted', 'One module for each gauge', 'Depths are in metres'])
      expect(requests[0].brief).toContain(words);
    expect(requests[0].brief).not.toContain('offline');
    expect(requests[1].brief).toContain('passed before, and now fail');
    expect([status, isTidy(root), subjects(root)]).toEqual([
      'done',
      true,
      [expect.stringContaining(`feat(${scope}): `)],
    ]);
    expect(git(root, 'show', '--numstat', '--format=').split('\n').sort()).toEqual([
      '1\t0\tsrc/table.js',
      `1\t1\t${list}`,
    ]);
    expect((await runs())[0].proved).toMatchObject([{ result: 'passed', detail: 'npm test' }]);
  },
);

test.each([
  ['speckit', SPEC_KIT, '1', 4, ['T002']],
  ['kiro', KIRO, 'tides', 2, ['2.3']],
  ['taskmaster', TASK_MASTER, 'tides', 3, []],
])(
  'a whole feature of %s runs, side by side where it may, without its optional tasks',
  async (_kind, files, phase, turns, left) => {
    const sample = project({ ...files, ...TESTS });
    const bothHaveBegun = barrier(2);
    const outcome = await sample.run(`run ${phase}`, async (request) => {
      if (/table|gauge/.test(fileOf(request.brief))) await bothHaveBegun();
      return diligent(request);
    });
    expect([outcome.status, outcome.asked.length, outcome.requests.length], outcome.text).toEqual([
      'done',
      1,
      turns,
    ]);
    expect([await openTasks(sample), isTidy(sample.root)]).toEqual([left, true]);
    expect((await json(sample.root, 'status')).projects[0].phases[0].status).toBe('done');

    await sample.run('undo');
    expect(git(sample.root, 'ls-files', 'src')).toBe('');
  },
);

test('a group, a task by its id, and an optional task run when they are asked for', async () => {
  const sample = project({ ...SPEC_KIT, ...TESTS });
  await expect(sample.run('run 1 T005')).rejects.toThrow('waits for task T003, task T004');
  await expect(sample.run('run 1 9')).rejects.toThrow('Its groups are: Phase 1: Setup');
  await sample.run('run 001-tides polish', diligent);
  await sample.run('run T002', diligent);
  expect(await openTasks(sample)).toEqual(['T003', 'T004', 'T005']);

  const kiro = project({
    '.kiro/specs/a/tasks.md': '- [ ] 1. Group\n  - [x] 1.1 Done\n  - [ ]* 1.2 Test in test/a.js\n',
    ...TESTS,
  });
  await kiro.run('run a 1 --optional', diligent);
  expect(await openTasks(kiro)).toEqual([]);
});

test('neighbours that collide are built one on top of the other, and one that fails stops only what follows it', async () => {
  const tasks = ['a', 'b', 'c'].map((name, index) => `- [ ] T00${index + 1} [P] Add it in src/${name}.js`);
  const sample = project({ ...feature(...tasks, '- [ ] T004 End in src/d.js'), ...TESTS });
  const outcome = await sample.run('run 1', ({ brief }) => {
    const file = fileOf(brief);
    return file === 'src/c.js'
      ? answer({ status: 'blocked', summary: 'Which port?' })
      : [write(file), write('src/index.js', file), done()];
  });
  expect([outcome.status, outcome.requests.length, outcome.held.length]).toEqual(['stopped', 4, 1]);
  expect([await openTasks(sample), isTidy(sample.root)]).toEqual([['T003', 'T004'], true]);

  await sample.run('resume --hint 8080', diligent);
  expect(await openTasks(sample)).not.toContain('T003');
});

test("a test may fail until its code is written, and the user's word stands in meanwhile", async () => {
  const sample = project({
    ...feature('- [ ] T001 Test in test/a.js', '- [ ] T002 Build in src/a.js'),
    ...TESTS,
  });
  const model = [
    [write('test/a.js', 'broken'), done()],
    [write('src/a.js'), done()],
  ];
  const { asked } = await sample.run('run 1', model, { answers: [[/Is it done/, true]] });
  expect(asked[1].detail).toContain('as they may until the code');
  expect((await sample.runs())[0].proved).toMatchObject([{ result: 'unproven' }, { result: 'unproven' }]);
});

test('without tests, a check that the model proposes counts once the user approves it and it passes', async () => {
  const proposing = (check, text) => [write('src/a.js', text), answer({ status: 'done', check })];
  const attempt = async (model, answers = []) => {
    const sample = project(feature('- [ ] T001 Sort in src/a.js'));
    const { asked } = await sample.run('run', model, { answers });
    return { asked: asked.map(({ text }) => text).join(), open: await openTasks(sample) };
  };
  const check = 'grep -q sort src/a.js';
  const approving = [[/proposes this check/, true]];
  expect((await attempt([proposing(check, 'no'), proposing(check, 'sort')], approving)).open).toEqual([]);
  expect(await attempt([proposing(check, 'sort')])).toEqual({
    asked: expect.stringMatching(/proposes.*No check proves/),
    open: ['T001'],
  });
  expect((await attempt([proposing(`${check} || true`, 'no')], approving)).open).toEqual(['T001']);
});

test("an agent's own tick is taken back", async () => {
  const sample = project({ ...TASK_MASTER, ...TESTS });
  const list = '.taskmaster/tasks/tasks.json';
  await sample.run('run', [[write(list, '{}'), write('src/table.js'), done()], [done()]]);
  expect(read(sample.root, list).match(/"done"/g)).toHaveLength(2);
});

test.each([
  ['a feature', FEATURE, '1', (box) => `- [${box}] T001 Add it\n`],
  [
    'a phase of TASKS.md',
    'TASKS.md',
    '2',
    (box) => `## Phase 1: A\n- [x] Old\n\n## Phase 2: B\n- [${box}] Add it\n`,
  ],
])('review and fix work on the commits of %s, whoever made them', async (_what, list, phase, text) => {
  const { root, run, store } = project({ [list]: text(' '), 'old.js': '' });
  await expect(run(`review ${phase}`)).rejects.toThrow('Nothing says which files');
  writeFiles(root, { [list]: text('x'), 'src/a.js': 'add();\n' });
  commitAll(root);
  writeFiles(root, { 'other.js': 'other();\n' });
  commitAll(root);

  const finding = {
    severity: 'warning',
    file: 'src/a.js',
    line: 1,
    title: 'Undefined',
    issue: 'It is.',
    fix: 'Define it.',
  };
  const model = byRole({ reviewer: { findings: [finding] }, fixer: () => [write('src/a.js'), done()] });
  const reviewed = await run(`review ${phase}`, model);
  expect([reviewed.message, briefs(reviewed, 'reviewer')[0]]).toEqual([
    '1 finding in 1 file.',
    expect.stringContaining('add();'),
  ]);
  await run(`fix ${phase}`, model);
  expect((await store.read()).phases.at(-1).findings).toMatchObject([{ id: 'WR-01', status: 'fixed' }]);
  expect([subjects(root).at(-1), isTidy(root)]).toEqual([expect.stringContaining('resolve WR-01'), true]);
});

test(
  'parallel tasks, killed at each step of one, are built and ticked once',
  { timeout: 240_000 },
  async () => {
    const tasks = ['a', 'b'].map(
      (name, index) => `- [ ] T00${index + 1} [P] Add it in ${name}.js *(verify: \`test -f ${name}.js\`)*`,
    );
    const root = repository(feature(...tasks));
    const claude = standIn(
      'claude',
      `fs.appendFileSync(/Add it in (\\S+)/.exec(input())[1], 'x'); print({ type: 'result', structured_output: { status: 'done' } });`,
    );
    const { code, output } = await dieAtEachStep(root, ['run', '1'], claude, { steps: /T002/i });
    expect(code, output).toBe(0);
    expect([read(root, 'a.js'), read(root, 'b.js'), subjects(root).length, isTidy(root)]).toEqual([
      'x',
      'x',
      4,
      true,
    ]);
  },
);
