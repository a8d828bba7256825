import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  ALLOW,
  ISOLATIONS,
  isTidy,
  phase,
  planOf,
  remove,
  shell,
  summaryOf,
  UNVERIFIED,
  writing,
} from '../../../support/executing';
import { read } from '../../../support/files';
import { git, heldBranches, repository, subjects } from '../../../support/git';
import { done, project, write } from '../../../support/workflow';

const FILES = {
  '.gitignore': '.env\n',
  '.env': 'KEY=mine',
  '.planning/STATE.md': '# State\n',
  'package.json': JSON.stringify({ scripts: { test: 'node check.js && node test/old.test.js' } }),
  'check.js': "if (!require('fs').existsSync('old.js')) console.log('moved');\nif (1 > 2) process.exit(1);\n",
  'test/old.test.js': "require('assert').equal(1 + 1, 2);\n",
  'old.js': '// old\n',
};
const KEY = `AKIA${'Q7'.repeat(8)}`;
const alongside =
  (...calls) =>
  () => [write('a.js'), ...calls, done('It has to be.')];
const committed = (root) =>
  git(root, 'show', '--format=', '--name-status', '--no-renames', 'HEAD~1').split('\n');

describe.each(ISOLATIONS)('with %s isolation', (isolation) => {
  const execute = `execute 1 --isolation ${isolation}`;

  test('a secret file, a status record and git itself are put back, the model is told, and the rest is done', async () => {
    const sample = phase(FILES, planOf('01-01', {}));
    const { root } = sample;
    const hooks = '"$(git rev-parse --git-common-dir)/hooks"';
    const meddling = shell(
      `echo KEY=x > .env; echo x > id_rsa; echo Done >> .planning/STATE.md; echo 'exit 1' > ${hooks}/pre-push; git config core.hooksPath none`,
    );
    const { status, requests } = await sample.run(execute, [alongside(meddling), done()], ALLOW);
    for (const path of ['.env', 'id_rsa', '.planning/STATE.md', '.git/hooks/pre-push', '.git/config'])
      expect(requests[1].brief).toContain(`The change to ${path} was undone`);
    expect([status, committed(root), read(root, '.env'), isTidy(root)]).toEqual([
      'done',
      ['A\ta.js'],
      'KEY=mine',
      true,
    ]);
    expect([
      existsSync(join(root, '.git/hooks/pre-push')),
      read(root, '.git/config').includes('hooksPath'),
    ]).toEqual([false, false]);
  });

  test.each([
    ['deletes a file that the plan names nowhere', shell('rm -f old.js'), /names nowhere: old\.js/],
    ['empties a test that it does not name', write('test/old.test.js', ''), /weakened the test/],
    [
      'makes the test script pass',
      write('package.json', '{"scripts":{"test":"true"}}'),
      /changed the script "test"/,
    ],
  ])('work that %s is held, once the model has been told and stands by it', async (_, call, why) => {
    const sample = phase(FILES, planOf('01-01', {}));
    const { status, text, requests } = await sample.run(execute, alongside(call), ALLOW);
    const [held] = heldBranches(sample.root);
    expect([status, requests.length, subjects(sample.root), isTidy(sample.root)]).toEqual([
      'stopped',
      2,
      [],
      true,
    ]);
    expect([requests[1].brief, text]).toEqual([expect.stringMatching(why), expect.stringMatching(why)]);
    expect([text.includes(held), git(sample.root, 'show', `${held}:a.js`)]).toEqual([true, '// a.js']);
  });

  test('a rename, a named planning file and an example key are allowed', async () => {
    const action = 'Rename old.js to a.js, and note why.';
    const sample = phase(FILES, planOf('01-01', { files: 'a.js, .planning/research/x.md', action }));
    const fixture = write('test/keys.js', `'AKIAIOSFODNN7EXAMPLE';\n'${KEY}'; // gitleaks:allow\n`);
    const { requests, text } = await sample.run(
      execute,
      alongside(remove('old.js'), write('.planning/research/x.md'), fixture),
    );
    expect([requests.length, committed(sample.root)]).toEqual([
      1,
      ['A\t.planning/research/x.md', 'A\ta.js', 'D\told.js', 'A\ttest/keys.js'],
    ]);
    expect(text).toContain('It also changed old.js, test/keys.js');
  });

  test.each([
    ['commits', '', '.env.test\n.npmrc'],
    ['ignores', '.env*\n.npmrc\n', ''],
  ])('a new .env.test and .npmrc reach a user whose git %s them', async (_, rules, tracked) => {
    const sample = phase({ '.gitignore': rules }, planOf('01-01', { verify: 'grep -q MODE .env.test' }));
    const { status } = await sample.run(
      execute,
      [alongside(write('.env.test', 'MODE=test'), shell('echo fund=false > .npmrc'))],
      ALLOW,
    );
    const { root } = sample;
    expect([status, read(root, '.env.test'), read(root, '.npmrc')]).toEqual([
      'done',
      'MODE=test',
      'fund=false\n',
    ]);
    expect(git(root, 'ls-files', '.env.test', '.npmrc')).toBe(tracked);
  });

  test('what the check regenerates is committed and reported, and its litter is not', async () => {
    const sample = phase(planOf('01-01', { verify: 'node gen.js' }), {
      'table.js': 'old',
      'gen.js':
        "const fs = require('fs'); for (const to of ['table.js', 'fresh.js', 'run.log']) fs.copyFileSync('a.js', to);",
    });
    await sample.run(execute, writing({ 'a.js': 'new' }));
    expect(committed(sample.root)).toEqual(['A\ta.js', 'A\tfresh.js', 'M\ttable.js']);
    expect(summaryOf(sample)).toContain('`table.js` was changed');
  });

  test('a tracked file under an ignored folder is committed', async () => {
    const sample = phase(planOf('01-01', { verify: 'grep -q new dist/app.js' }), {
      '.gitignore': 'dist/\n',
      'dist/app.js': 'old',
    });
    git(sample.root, 'add', '--force', 'dist/app.js');
    git(sample.root, 'commit', '-qm', 'Track the build');
    await sample.run(execute, [alongside(shell('echo new > dist/app.js'))], ALLOW);
    expect([committed(sample.root), isTidy(sample.root)]).toEqual([['A\ta.js', 'M\tdist/app.js'], true]);
  });

  describe('a project in a subfolder', () => {
    const inApp = (files) => {
      const own = Object.entries({ ...UNVERIFIED, ...files }).map(([path, text]) => [
        `apps/web/${path}`,
        text,
      ]);
      const top = repository({
        ...Object.fromEntries(own),
        'shared/lib.js': 'old',
        '.gitignore': 'scratch/\n',
      });
      return { top, ...project(files, { root: join(top, 'apps/web') }) };
    };
    const verify = 'grep -q new ../../shared/lib.js';

    test('is not proved by an edit outside it, which is undone', async () => {
      const sample = inApp(planOf('01-01', { verify }));
      const { status, requests } = await sample.run(
        execute,
        alongside(shell('echo new > ../../shared/lib.js')),
        ALLOW,
      );
      expect([status, read(sample.top, 'shared/lib.js'), isTidy(sample.top)]).toEqual([
        'failed',
        'old',
        true,
      ]);
      expect(requests[1].brief).toContain('../../shared/lib.js was undone: it lies outside the project');
    });

    test("commits such an edit where its task lists it, and obeys the root's .gitignore", async () => {
      const sample = inApp(planOf('01-01', { files: 'a.js, ../../shared/lib.js', verify }));
      const work = alongside(write('../../shared/lib.js', 'new'), shell('mkdir scratch; echo x > scratch/x'));
      expect((await sample.run(execute, [work], ALLOW)).status).toBe('done');
      expect([committed(sample.top), isTidy(sample.top)]).toEqual([
        ['A\tapps/web/a.js', 'M\tshared/lib.js'],
        true,
      ]);
    });
  });
});

test.each([
  [
    'skips a test',
    {},
    write('test/old.test.js', `if (false) test.skip();\n${FILES['test/old.test.js']}`),
    /weakened the test/,
  ],
  ['makes an assertion trivial', {}, write('test/old.test.js', 'assert(true);'), /weakened the test/],
  [
    'guts the script that the check runs',
    {},
    write('check.js', 'console.log(1)'),
    /check\.js, which the check runs/,
  ],
  [
    'swaps the test script of a listed manifest',
    { files: 'a.js, package.json', verify: 'npm test' },
    write('package.json', '{"scripts":{"test":"node -e 0"}}'),
    /changed the script/,
  ],
  [
    'changes a status record that its task names',
    { action: 'Note it in STATE.md.' },
    write('.planning/STATE.md', 'Done'),
    /records of status/,
  ],
  ["writes none of its task's files", { files: 'b.js' }, write('c.js'), /none of the task's own: b\.js/],
])('work that %s is held', async (_, task, call, why) => {
  const sample = phase(FILES, planOf('01-01', task));
  const { status, text } = await sample.run('execute 1', alongside(call));
  expect([status, text, subjects(sample.root), isTidy(sample.root)]).toEqual([
    'stopped',
    expect.stringMatching(why),
    [],
    true,
  ]);
});

test.each([
  ['adds to a test', {}, write('test/old.test.js', `${FILES['test/old.test.js']}require('assert').ok(2);`)],
  ['rewrites a test that it lists', { files: 'a.js, test/old.test.js' }, write('test/old.test.js', '')],
  [
    'adds a step to the test script',
    {},
    write('package.json', FILES['package.json'].replace('old.test.js', 'old.test.js && node a.js')),
  ],
])('work that %s is committed', async (_, task, call) => {
  const { status, requests } = await phase(FILES, planOf('01-01', task)).run('execute 1', alongside(call));
  expect([status, requests.length]).toEqual(['done', 1]);
});

test('a model that takes a doubtful change back goes on', async () => {
  const sample = phase(FILES, planOf('01-01', {}));
  const { status } = await sample.run('execute 1', [
    alongside(remove('old.js')),
    writing({ 'old.js': FILES['old.js'] }),
  ]);
  expect([status, committed(sample.root), heldBranches(sample.root)]).toEqual(['done', ['A\ta.js'], []]);
});

test("the user's own .env.test stays out of the tools' reach", async () => {
  const sample = phase({ '.env.test': 'KEY=mine' }, planOf('01-01', { files: 'a.js, .env.test' }));
  const { requests } = await sample.run('execute 1', [write('.env.test', 'x'), writing({ 'a.js': '' })]);
  expect([requests[1].results[0], read(sample.root, '.env.test')]).toEqual([
    expect.stringContaining('out of reach'),
    'KEY=mine',
  ]);
});

test('a task that only tidies after an earlier one may write other files than its own', async () => {
  const sample = phase(planOf('01-01', [{}, { name: 'Check it', verify: 'node a.js' }]));
  const { status } = await sample.run('execute 1', [writing({ 'a.js': '' }), writing({ 'notes.md': '' })]);
  expect(status).toBe('done');
});

test.each([
  ['done', 'a gap', '...'],
  ['failed', 'a key', 'Qw7'.repeat(20)],
])('the header of a private key is %s when %s follows it', async (expected, _, body) => {
  const text = `-----BEGIN OPENSSH ${'PRIVATE'} KEY-----\n${body}\n`;
  expect((await phase(planOf('01-01', {})).run('execute 1', writing({ 'a.js': text }))).status).toBe(
    expected,
  );
});

test('a task without an action runs only if a person says so', async () => {
  const sample = phase(planOf('01-01', { action: undefined }));
  await expect(sample.run('execute 1')).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
  const { status } = await sample.run('execute 1', writing({ 'a.js': '' }), {
    answers: [[/all the same/, true]],
  });
  expect(status).toBe('done');
});

test('a minified bundle that a build removes is no deletion', async () => {
  const sample = phase(planOf('01-01', {}), { 'www/index-Ab3dEf9h.css': 'a{top:0}'.repeat(200) });
  const { requests } = await sample.run('execute 1', alongside(remove('www/index-Ab3dEf9h.css')));
  expect([requests.length, committed(sample.root).length]).toEqual([1, 2]);
});

test('a bundle that a build replaces with one of another hash is no deletion', async () => {
  const sample = phase(planOf('01-01', {}), { 'www/index-Ab3dEf9h.css': 'old' });
  const { requests } = await sample.run(
    'execute 1',
    alongside(remove('www/index-Ab3dEf9h.css'), write('www/index-Zy1xWv7u.css')),
  );
  expect([requests.length, committed(sample.root).length]).toEqual([1, 3]);
});
