import { execFileSync } from 'node:child_process';
import { answer, call, expect, test } from '../harness';
import {
  draft,
  draftTask,
  LESSONS,
  nextMilestone,
  outline,
  plans,
  roleOf,
  taskOf,
  wiring,
} from '../support/drafts';
import { peer } from '../support/peer';

/** A real package of this project's, packed, so that installing it needs no registry. */
const packed = (name) =>
  execFileSync('tar', ['-czf', '-', '-C', 'node_modules', name], { maxBuffer: 2 ** 26 });

const manifest = (dependencies) =>
  JSON.stringify({
    name: 'jotter',
    scripts: { test: 'tsc --noCheck && node --test test/' },
    dependencies,
    devDependencies: { typescript: 'file:vendor/typescript.tgz' },
  });

const testOf = (name, actual, expected) =>
  `const assert = require('node:assert');\nconst { ${name} } = require('../dist/${name}.js');\nrequire('node:test')('${name}', () => assert.deepEqual(${actual}, ${expected}));\n`;

const find = (test) =>
  `export const find = (notes: string[], word: string) => notes.filter((note) => ${test});\n`;

/** What the model writes for each task, by the task's first file. */
const WORK = {
  'package.json': {
    'package.json': manifest({}),
    '.gitignore': 'node_modules/\ndist/\n',
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        strict: true,
        module: 'nodenext',
        rootDir: 'src',
        outDir: 'dist',
        lib: ['es2022'],
        types: [],
        skipLibCheck: true,
      },
    }),
    'src/empty.ts': 'export const empty = (): string[] => [];\n',
    'test/empty.test.js': testOf('empty', 'empty()', '[]'),
  },
  'src/save.ts': {
    'src/save.ts': 'export const save = (notes: string[], note: string) => [...notes, note];\n',
    'test/save.test.js': testOf('save', "save([], 'a')", "['a']"),
  },
  'src/drop.ts': {
    'src/drop.ts':
      'export const drop = (notes: string[], note: string) => notes.filter((one) => one !== note);\n',
    'test/drop.test.js': testOf('drop', "drop(['a'], 'a')", '[]'),
  },
  'src/find.ts': {
    'src/find.ts': find('note.includes(word)'),
    'test/find.test.js': testOf('find', "find(['ab', 'c'], 'a')", "['ab']"),
  },
  'src/count.ts': {
    'src/count.ts': 'export const count = (notes: string[]) => notes.length;\n',
    'test/count.test.js': testOf('count', "count(['a'])", '1'),
  },
  // Its plan does not say that it needs a package.
  'src/show.ts': {
    'package.json': manifest({ yaml: 'file:vendor/yaml.tgz' }),
    'src/show.ts':
      "import { stringify } from 'yaml';\nexport const show = (notes: string[]) => stringify(notes);\n",
    'test/show.test.js': testOf('show', "show(['a'])", "'- a\\n'"),
  },
};

const planFor = (key, first, overrides = {}) => {
  const files = Object.keys(WORK[first]).filter(
    (path) => first === 'package.json' || path !== 'package.json',
  );
  return draft(key, { tasks: [draftTask(first, { files, verify: 'npm test' })], ...overrides });
};
const DRAFTS = [
  plans(
    planFor('scaffold', 'package.json'),
    planFor('save', 'src/save.ts', { depends_on: ['scaffold'] }),
    planFor('drop', 'src/drop.ts', { depends_on: ['scaffold'] }),
  ),
  plans(...['find', 'show'].map((key) => planFor(key, `src/${key}.ts`, { requirements: ['FIND-01'] }))),
  planFor('count', 'src/count.ts'),
];

const writing = (files) => ({
  calls: [
    ...Object.entries(files).flatMap(([path, content]) => call('write_file', { path, content }).calls),
    ...answer({ status: 'done', summary: 'Written.' }).calls,
  ],
});

function developer() {
  const drafts = [...DRAFTS];
  const outlines = [outline(), nextMilestone()];
  const evidence = [{ path: 'src/save.ts', line: 1 }];
  const finding = {
    severity: 'warning',
    file: 'src/find.ts',
    line: 1,
    title: 'Case matters',
    issue: 'A misses a.',
    fix: 'Ignore case.',
  };
  // The first try at the fix breaks a test.
  const fixes = [find('note === word'), find('note.toLowerCase().includes(word.toLowerCase())')];
  const replies = {
    interviewer: () => answer({ questions: [] }),
    roadmapper: () => answer(outlines.shift()),
    researcher: () => answer({ sections: [{ heading: 'Summary', body: 'Filter the list.' }] }),
    integrator: () => answer(wiring('src/find.ts')),
    historian: () => answer(LESSONS),
    planner: () => answer(drafts.shift()),
    checker: () => answer({ issues: [] }),
    executor: (prompt) => writing(WORK[/<files>([^,<]+)/.exec(taskOf(prompt))[1]]),
    verifier: () =>
      answer({
        truths: [1, 2, 3, 4].map((number) => ({ number, verdict: 'verified', reason: 'Seen.', evidence })),
      }),
    reviewer: () => answer({ findings: [finding] }),
    fixer: () => writing({ 'src/find.ts': fixes.shift() }),
  };
  return ({ prompt }) => replies[roleOf(prompt)](prompt);
}

test('a new TypeScript project goes through a phase by hand, one unattended, a quick task and a closed milestone into the next, and GSD Core accepts each step', async ({
  open,
  model,
}) => {
  test.setTimeout(480_000);
  const SLOW = { timeout: 180_000 };
  model.follows(developer());
  const files = { 'vendor/typescript.tgz': packed('typescript'), 'vendor/yaml.tgz': packed('yaml') };
  const editor = await open(null, { files });
  const { chat, quickInput, folder } = editor;
  const expectPassing = (amount) => {
    const output = execFileSync('npm', ['test'], { cwd: folder.root, encoding: 'utf8' });
    expect([
      /pass (\d+)/.exec(output)[1],
      folder.git('status', '--short'),
      folder.git('branch', '--list', 'gsd*'),
    ]).toEqual([String(amount), '', '']);
  };
  const core = (...args) => peer(folder.root, ...args);

  await chat.send('@gsd /new A notebook');
  await quickInput.pick('Write it');
  await quickInput.pick('All four');
  await chat.finished();

  expect(core('init', 'milestone-op')).toMatchObject({ phase_count: 2 });

  await chat.send('@gsd /plan 1 --skip-research');
  await quickInput.pick(/without/);
  await expect(await chat.finished()).toContainText('3 plans written');
  await chat.send('@gsd /execute 1');
  await editor.confirmRun(
    /01-01.*In your checkout, because it changes package\.json.*01-02.*In a worktree.*01-03.*In a worktree.*If the dependencies change.*npm install/s,
  );
  await expect(editor.outcome('Storage is verified')).toBeVisible(SLOW);
  expectPassing(3);

  await chat.send('@gsd /auto');
  await quickInput.pick(/Also run what the planner writes/);
  await expect(editor.outcome(/1 of 1 phase finished.*passed its audit/)).toBeVisible(SLOW);
  expectPassing(5);
  expect(folder.git('show', 'HEAD:package-lock.json')).toContain('node_modules/yaml');
  expect(folder.read('src/find.ts')).toContain('toLowerCase');
  expect(core('init', 'manager').all_complete).toBe(true);
  await editor.screenshot('journey-auto');

  await chat.send('@gsd /quick Count the notes');
  await editor.answerDialog('npm test', 'Run');
  await expect(editor.outcome('Done: Count the notes')).toBeVisible(SLOW);
  expectPassing(6);
  expect(core('audit-open', '--json').counts).toMatchObject({ quick_tasks: 0, total: 0 });
  expect(JSON.stringify(core('milestone', 'complete', 'v1.0', '--dry-run'))).toContain(
    'v1.0-MILESTONE-AUDIT.md',
  );

  await editor.text.open('src/count.ts');
  await chat.ask('@gsd /todo Count words too');
  await editor.sidebar.open();
  await editor.sidebar.expand('Todos');
  await expect(editor.sidebar.item('Count words too')).toContainText('src/count.ts:1');
  expect(core('list-todos').count).toBe(1);
  const dashboard = await editor.openDashboard('Overview');
  await editor.sidebar.item('Count words too').hover();
  await editor.screenshot('journey-todo');
  await editor.sidebar.act('Count words too', 'Close');
  await expect(editor.sidebar.item('Todos')).toBeHidden();

  const nextStep = dashboard.getByRole('region', { name: 'Next step' });
  await dashboard.getByRole('button', { name: 'Complete Milestone' }).click();
  await editor.answerDialog('Tag the result as v1.0', 'Complete');
  await expect(editor.outcome('is complete and archived')).toBeVisible(SLOW);
  expect(core('init', 'new-milestone').latest_completed_milestone).toBe('v1.0');
  await expect(nextStep).toContainText('Start the next milestone');
  await editor.screenshot('journey-closed');

  await chat.send('@gsd /new-milestone Share notes');
  await quickInput.pick('Write it');
  await expect(await chat.finished()).toContainText('v1.1 Sharing has 1 phase');
  expect(core('init', 'milestone-op')).toMatchObject({ milestone_version: 'v1.1', phase_count: 1 });
  expect(core('roadmap', 'analyze').phases).toMatchObject([{ number: '3', name: 'Export' }]);
  expect(core('validate', 'consistency').passed).toBe(true);
  expect([folder.git('tag'), folder.git('status', '--short')]).toEqual(['v1.0', '']);
});
