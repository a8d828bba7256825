import { execFileSync } from 'node:child_process';
import { answer, call, expect, test } from '../harness';
import { draft, draftTask, outline, plans, roleOf, taskOf } from '../support/drafts';

/** A real package of this project's, packed, so that installing it needs no registry. */
const packed = (name) =>
  execFileSync('tar', ['-czf', '-', '-C', 'node_modules', name], { maxBuffer: 2 ** 26 });

const manifest = (dependencies) =>
  JSON.stringify({
    name: 'jotter',
    scripts: { test: 'tsc && node --test test/' },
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
];

const writing = (files) => ({
  calls: [
    ...Object.entries(files).flatMap(([path, content]) => call('write_file', { path, content }).calls),
    ...answer({ status: 'done', summary: 'Written.' }).calls,
  ],
});

function developer() {
  const drafts = [...DRAFTS];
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
    roadmapper: () => answer(outline()),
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

test("a new TypeScript project goes through two phases, a review and a fix, and its tests pass in the user's checkout after each", async ({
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
  const plan = async (phase, written) => {
    await chat.send(`@gsd /plan ${phase} --skip-research`);
    await quickInput.pick(/without/);
    await expect(await chat.finished()).toContainText(written);
  };

  await chat.send('@gsd /new A notebook');
  await quickInput.pick('Write it');
  await quickInput.pick('All four');
  await chat.finished();

  await plan(1, '3 plans written');
  await chat.send('@gsd /execute 1');
  await editor.confirmRun(
    /01-01.*In your checkout, because it changes package\.json.*01-02.*In a worktree.*01-03.*In a worktree/s,
  );
  await expect(editor.outcome('Storage is verified')).toBeVisible(SLOW);
  expectPassing(3);

  await plan(2, '2 plans written');
  await chat.send('@gsd /execute 2');
  await editor.confirmRun(/In a worktree.*In a worktree.*If the dependencies change.*npm install/s);
  await expect(editor.outcome('Search is verified')).toBeVisible(SLOW);
  expectPassing(5);
  expect(folder.git('show', 'HEAD:package-lock.json')).toContain('node_modules/yaml');

  await expect(await chat.ask('@gsd /review 2')).toContainText('1 finding');
  await chat.send('@gsd /fix 2');
  await editor.answerDialog('npm test', 'Fix');
  await expect(editor.outcome('1 of 1 finding fixed')).toBeVisible(SLOW);
  expectPassing(5);
  expect(folder.read('src/find.ts')).toContain('toLowerCase');
});
