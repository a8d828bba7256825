import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { GsdError } from '../../../../extension/model/errors';
import { isAlive } from '../../../../extension/project/locks';
import { ALLOW, phase, shell, UNVERIFIED } from '../../../support/executing';
import { folder, read, writeFiles } from '../../../support/files';
import { commitAll, git, heldBranches, leftovers, repository, subjects } from '../../../support/git';
import { config, plan, summary, task } from '../../../support/planning';
import { answer, call } from '../../../support/scriptedModel';
import { barrier, diligent, done, fileOf, project, write } from '../../../support/workflow';

const statuses = async ({ store }) => (await store.read()).phases[0].plans.map(({ status }) => status);
const SUMMARY = '.planning/phases/01-work/01-01-SUMMARY.md';

describe('scheduling', () => {
  test('independent plans run at once, each afresh, and a dependant starts on their work', async () => {
    const sample = phase(
      plan('01-01'),
      plan('01-02'),
      plan('01-03', {
        wave: 2,
        depends_on: ['01', '02'],
        tasks: [task({ name: 'Join', files: '01-03.js', verify: 'node 01-01.js && node 01-02.js' })],
      }),
    );
    const together = barrier(2);
    const { status, asked, requests } = await sample.run('execute 1', async (request) => {
      if (fileOf(request.brief) !== '01-03.js') await together();
      return diligent(request);
    });
    expect([status, asked.length, requests.map(({ messages }) => messages.length)]).toEqual([
      'done',
      1,
      [1, 1, 1],
    ]);
    expect(asked[0].detail).toMatch(/Wave 2: 01-03.*node 01-01\.js && node 01-02\.js/s);
    expect(subjects(sample.root).slice(-2)).toEqual([
      'feat(01-03): join',
      'docs(01-03): complete Deliver 01-03 plan',
    ]);
    expect([leftovers(sample.root), git(sample.root, 'status', '--short')]).toEqual([[0, 0], '']);
  });

  test.each([
    [
      'share a file',
      [
        plan('01-01'),
        plan('01-02', { tasks: [task({ files: '01-02.js, 01-01.js', verify: 'node 01-01.js' })] }),
      ],
    ],
    [
      'declare a later wave',
      [
        plan('01-01'),
        plan('01-02', { wave: 2, tasks: [task({ files: '01-02.js', verify: 'node 01-01.js' })] }),
      ],
    ],
    [
      'may not run in parallel',
      [
        config({ parallelization: false, workflow: { verifier: false } }),
        plan('01-01'),
        plan('01-02', { tasks: [task({ files: '01-02.js', verify: 'node 01-01.js' })] }),
      ],
    ],
  ])('plans that %s take turns', async (_, files) => {
    expect((await phase(...files).run('execute 1', diligent)).status).toBe('done');
  });

  test('a failure stops its dependants and only them, after two more tries with the output', async () => {
    const failing = task({
      files: '01-01.js',
      verify: `node -e "console.log('out' + 'put'); process.exit(1)"`,
    });
    const sample = phase(
      plan('01-01', { tasks: [failing] }),
      plan('01-02'),
      plan('01-03', { wave: 2, depends_on: ['01'] }),
    );
    const { status, requests } = await sample.run('execute 1', diligent);
    expect([status, await statuses(sample), leftovers(sample.root)]).toEqual([
      'failed',
      ['planned', 'executed', 'planned'],
      [0, 0],
    ]);
    expect(
      requests
        .filter(({ brief }) => fileOf(brief) === '01-01.js')
        .map(({ brief }) => /Feedback.*\noutput/s.test(brief)),
    ).toEqual([false, true, true]);
  });

  test('flags narrow the run, but never past an unfinished dependency', async () => {
    const sample = phase(
      plan('01-01'),
      plan('01-02', { wave: 2, depends_on: ['01'] }),
      plan('01-03', { gap_closure: true }),
    );
    await expect(sample.run('execute 1 --wave 2')).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
    await sample.run('execute 1 --gaps', diligent);
    expect(await statuses(sample)).toEqual(['planned', 'planned', 'executed']);
    await sample.run('execute 1 --plan 01', diligent);
    expect(await statuses(sample)).toEqual(['executed', 'planned', 'executed']);
  });

  test('checker errors, a broken config and a no all stop it before any model call', async () => {
    await expect(phase(plan('01-01', { depends_on: ['09'] })).run('execute 1')).rejects.toMatchObject({
      reason: 'sdk_fail_fast',
    });
    await expect(
      phase(plan('01-01'), { '.planning/config.json': '{,}' }).run('execute 1'),
    ).rejects.toMatchObject({ reason: 'config_parse_failed' });
    expect(await phase(plan('01-01')).run('execute 1', [], { answers: [[/Execute/, false]] })).toMatchObject({
      status: 'stopped',
      requests: [],
    });
  });

  test('two runs cannot hold one phase', async () => {
    const sample = phase(plan('01-01'));
    await sample.run('execute 1', async (request) => {
      await expect(sample.run('execute 1')).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
      return diligent(request);
    });
    expect(await statuses(sample)).toEqual(['executed']);
  });
});

describe.each(['worktree', 'in-place'])(
  'with %s isolation, an agent finishes nothing and harms nothing when it',
  (isolation) => {
    test.each([
      ['lies', 'stopped', () => done()],
      ['returns garbage', 'failed', () => answer({ verdict: 42 })],
      ['loops', 'failed', () => write('01-01.js')],
      ['dies', 'failed', ({ round }) => (round ? new Error('Gone') : write('01-01.js'))],
      ['only writes its own summary', 'stopped', () => [shell(`echo done > ${SUMMARY}`), done()]],
      ['adds a secret', 'failed', () => [write('01-01.js', `const key = 'AKIA${'Q7'.repeat(8)}';`), done()]],
    ])('%s', async (_, expected, script) => {
      const sample = phase(plan('01-01'));
      const { status, text } = await sample.run(`execute 1 --isolation ${isolation}`, script, ALLOW);
      expect([
        status,
        subjects(sample.root),
        git(sample.root, 'status', '--short'),
        leftovers(sample.root),
      ]).toEqual([expected, [], '', [0, 0]]);
      expect(text).toContain(heldBranches(sample.root)[0]);
      expect(text).not.toContain('Q7Q7');
    });
  },
);

describe('a task', () => {
  test('has its strays reported, its declared deletions allowed, and its commits measured from git', async () => {
    const sample = phase(plan('01-01', { files_deleted: ['old.js'] }), { 'old.js': '' });
    const { text } = await sample.run('execute 1', [
      [
        write('01-01.js'),
        write('extra.js'),
        call('delete_file', { path: 'old.js' }),
        done('Made 99 commits.'),
      ],
    ]);
    expect(text).toContain('It also changed extra.js');
    expect(read(sample.root, SUMMARY)).toMatch(
      new RegExp(`commits: 1\\n.*${git(sample.root, 'rev-parse', '--short', 'HEAD~1')}`, 's'),
    );
    expect(existsSync(join(sample.root, 'old.js'))).toBe(false);
  });

  test.each(['worktree', 'in-place'])(
    'is committed by us, even when the agent commits by itself (%s)',
    async (isolation) => {
      const { root, run } = phase(plan('01-01'));
      writeFiles(root, { 'staged.txt': 'mine', 'loose.txt': 'mine' });
      git(root, 'add', 'staged.txt');
      const committing = shell('git add -A && git commit -qm mine && git checkout -qb elsewhere');
      await run(`execute 1 --isolation ${isolation}`, [[write('01-01.js'), committing, done()]], ALLOW);
      expect([subjects(root), git(root, 'status', '--short', '--branch')]).toEqual([
        ['feat(01-01): build 01-01', 'docs(01-01): complete Deliver 01-01 plan'],
        '## main\nA  staged.txt\n?? loose.txt',
      ]);
    },
  );

  test('whose check is prose is never run, and is recorded as unproven', async () => {
    const sample = phase(
      plan('01-01', { tasks: [task({ verify: 'touch ran.txt and see that it is there' })] }),
    );
    await sample.run('execute 1', diligent);
    expect(read(sample.root, SUMMARY)).toContain('| unproven |');
  });

  test('is checked once, not in watch mode, and with a timeout', async () => {
    const watching = phase(plan('01-01', { tasks: [task({ verify: 'node check.js --watch' })] }), {
      'check.js': 'process.exit(process.env.CI ? process.argv.length - 2 : 1)',
    });
    expect((await watching.run('execute 1', diligent)).status).toBe('done');
    const hanging = phase(
      plan('01-01', { tasks: [task({ verify: 'node -e "setInterval(() => {}, 99)"' })] }),
      config({ workflow: { test_gate_timeout: 1 } }),
    );
    const { text } = await hanging.run('execute 1', [
      [write('a.js'), done()],
      answer({ status: 'blocked', summary: 'It hangs.' }),
    ]);
    expect(text).toContain('It hangs.');
  });

  test('of a TDD plan needs a failing test first, which must then pass unchanged', async () => {
    const sample = phase(
      plan('01-01', {
        type: 'tdd',
        tasks: [task({ name: 'Add', files: 'add.js, add.test.js', verify: 'node add.test.js' })],
      }),
    );
    const real = write('add.test.js', "require('./add.js')");
    const { requests } = await sample.run('execute 1', [
      [write('add.test.js'), done()],
      [real, done()],
      [write('add.test.js', ''), done()],
      [real, write('add.js'), done()],
    ]);
    expect([requests[1].brief, requests[3].brief]).toEqual([
      expect.stringContaining('passes before its code exists'),
      expect.stringContaining('Put it back'),
    ]);
    expect(subjects(sample.root).slice(0, 2)).toEqual(['test(01-01): add', 'feat(01-01): add']);
  });
});

describe('a worktree', () => {
  test('can run the tests on a copy of the dependencies', async () => {
    const sample = phase(
      plan('01-01', {
        tasks: [task({ verify: `node -e "require('dep'); require('fs').writeFileSync('report.txt', '')"` })],
      }),
      { '.gitignore': 'node_modules/\n', 'node_modules/dep/index.js': '' },
    );
    expect((await sample.run('execute 1 --isolation worktree', diligent)).status).toBe('done');
    expect([
      read(sample.root, 'node_modules/dep/index.js'),
      git(sample.root, 'ls-files', 'node_modules', 'report.txt'),
      leftovers(sample.root),
    ]).toEqual(['', '', [0, 0]]);
  });

  test('runs the configured set-up command', async () => {
    const workflow = { verifier: false, worktree_setup_command: 'echo 0 > made.js' };
    const { status, asked } = await phase(
      plan('01-01', { tasks: [task({ verify: 'node made.js' })] }),
      config({ workflow }),
      { '.gitignore': 'made.js\n' },
    ).run('execute 1 --isolation worktree', diligent);
    expect([status, asked[0].detail]).toEqual(['done', expect.stringContaining('echo 0 > made.js')]);
  });

  test("is merged past the user's commits, and leaves their staged files and stash alone", async () => {
    const sample = phase(plan('01-01'), { 'mine.txt': 'one' });
    writeFiles(sample.root, { 'mine.txt': 'stashed' });
    git(sample.root, 'stash');
    await sample.run('execute 1 --isolation worktree', (request) => {
      commitAll(sample.root, 'Meanwhile');
      writeFiles(sample.root, { 'staged.txt': 'x' });
      git(sample.root, 'add', 'staged.txt');
      return diligent(request);
    });
    expect([subjects(sample.root).slice(0, 2), git(sample.root, 'status', '--short')]).toEqual([
      ['Meanwhile', 'feat(01-01): build 01-01'],
      'A  staged.txt',
    ]);
    expect(git(sample.root, 'stash', 'list')).toContain('stash@{0}');
  });

  test('that conflicts keeps its branch and writes no summary, until the user merges and resumes', async () => {
    const sample = phase(plan('01-01'));
    const { text } = await sample.run('execute 1 --isolation worktree', (request) => {
      writeFiles(sample.root, { '01-01.js': '// mine\n' });
      commitAll(sample.root, 'Mine');
      return diligent(request);
    });
    expect([await statuses(sample), leftovers(sample.root), read(sample.root, '01-01.js')]).toEqual([
      ['planned'],
      [1, 1],
      '// mine\n',
    ]);
    git(sample.root, 'merge', '-X', 'ours', '--no-edit', /git merge (\S+)"/.exec(text)[1]);
    expect(await sample.run('resume')).toMatchObject({ status: 'done', requests: [] });
    expect([await statuses(sample), leftovers(sample.root)]).toEqual([['executed'], [0, 0]]);
  });

  test('keeps finished tasks when a later one fails, and the next run goes on from there', async () => {
    const sample = phase(
      plan('01-01', {
        tasks: [task({ name: 'One' }), task({ name: 'Two', files: 'b.js', verify: 'node b.js' })],
      }),
    );
    await sample.run('execute 1 --isolation worktree', (request) =>
      fileOf(request.brief) === 'b.js' ? done() : diligent(request),
    );
    expect([subjects(sample.root), leftovers(sample.root)]).toEqual([[], [1, 1]]);
    expect((await sample.run('execute 1', diligent)).requests).toHaveLength(1);
    expect(subjects(sample.root).slice(0, 2)).toEqual(['feat(01-01): one', 'feat(01-01): two']);
  });
});

describe('in place', () => {
  test('without git, held work restores the exact bytes, and a success writes the summary', async () => {
    const bytes = Buffer.from('\ufeffold\r\nmixed\n', 'utf16le');
    const files = { ...UNVERIFIED, ...plan('01-01'), '01-01.js': bytes };
    const sample = project(files, { root: folder(files) });
    writeFileSync(join(sample.root, 'run.sh'), 'x', { mode: 0o755 });
    await sample.run(
      'execute 1',
      [[write('01-01.js'), write('new/deep/a.js'), shell('rm run.sh'), done()]],
      ALLOW,
    );
    expect([
      readFileSync(join(sample.root, '01-01.js')),
      statSync(join(sample.root, 'run.sh')).mode & 0o777,
      existsSync(join(sample.root, 'new')),
    ]).toEqual([bytes, 0o755, false]);
    await sample.run('execute 1', diligent);
    expect(await statuses(sample)).toEqual(['executed']);
  });

  test('a task whose files have uncommitted changes asks first', async () => {
    const sample = phase(plan('01-01'));
    writeFiles(sample.root, { '01-01.js': 'mine' });
    expect(await sample.run('execute 1')).toMatchObject({ status: 'stopped', requests: [] });
    expect(read(sample.root, '01-01.js')).toBe('mine');
    expect((await sample.run('execute 1', diligent, { answers: [[/uncommitted/, true]] })).status).toBe(
      'done',
    );
  });

  test("a submodule's commit is made in the submodule, where it stays", async () => {
    const sample = phase(plan('01-01', { files_modified: ['lib/a.js'] }));
    mkdirSync(join(sample.root, 'lib'));
    git(
      sample.root,
      'clone',
      '-q',
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.invalid',
      repository({ 'a.js': '' }),
      'lib',
    );
    commitAll(sample.root, 'Add lib');
    await sample.run('execute 1', diligent);
    expect([subjects(join(sample.root, 'lib')), git(sample.root, 'status', '--short')]).toEqual([
      ['feat(01-01): build 01-01'],
      '',
    ]);
  });

  test('checkpoints pause for a person, and the work goes on with the answers', async () => {
    const tasks = [
      '<task type="checkpoint:decision"><decision>Which store?</decision><options><option id="a"><name>Files</name></option><option id="b"><name>SQLite</name></option></options></task>',
      task(),
      '<task type="checkpoint:human-action"><action>Sign in</action></task>',
      '<task type="checkpoint:human-verify"><what-built>The page</what-built></task>',
    ];
    const sample = phase(
      plan('01-01', {
        autonomous: false,
        tasks,
        user_setup: [{ service: 'Mail', env_vars: [{ name: 'MAIL_KEY' }] }],
      }),
    );
    expect(await sample.run('execute 1')).toMatchObject({ status: 'stopped', requests: [] });
    expect(read(sample.root, '.planning/phases/01-work/01-USER-SETUP.md')).toMatch(
      /## Mail\n\n- \[ \] name: MAIL_KEY/,
    );

    const verdicts = ['The title is missing', 'Approved'];
    const answers = [
      [/Which store/, ({ choices }) => choices[1].value],
      [/Sign in/, 'Done'],
      [/The page/, () => verdicts.shift()],
    ];
    const { requests, status } = await sample.run(
      'resume',
      [
        [write('a.js'), done()],
        [write('title.js'), done()],
      ],
      { answers },
    );
    expect([status, requests[0].brief, requests[1].brief]).toEqual([
      'done',
      expect.stringContaining('Which store?: SQLite'),
      expect.stringContaining('The title is missing'),
    ]);
    expect(subjects(sample.root)).toContain('fix(01-01): the page');
  });
});

test.each([
  ['commit_docs is false', config({ commit_docs: false, workflow: { verifier: false } })],
  ['git ignores them', { '.gitignore': '.planning/\n' }],
])('planning files are written and not committed when %s', async (_, files) => {
  const sample = phase(plan('01-01'), files);
  await sample.run('execute 1', diligent);
  expect([await statuses(sample), subjects(sample.root)]).toEqual([
    ['executed'],
    ['feat(01-01): build 01-01'],
  ]);
});

describe('a run', () => {
  test('pauses when its budget is spent, and resumes', async () => {
    const sample = phase(plan('01-01'), plan('01-02', { wave: 2, depends_on: ['01'] }));
    expect(await sample.run('execute 1', diligent, { tokenBudget: 10 })).toMatchObject({
      status: 'stopped',
      requests: { length: 1 },
    });
    expect(await sample.run('resume', diligent)).toMatchObject({ status: 'done', requests: { length: 1 } });
  });

  test('backs off from a rate limit and tries again', async () => {
    const limited = new GsdError('model_rate_limited', 'Slow down');
    expect((await phase(plan('01-01')).run('execute 1', [limited, limited, diligent])).status).toBe('done');
  });

  test('that is cancelled ends its check and leaves nothing behind', async () => {
    const pidFile = join(folder(), 'pid');
    const sample = phase(plan('01-01', { tasks: [task({ verify: 'node wait.js' })] }), {
      'wait.js': `require('fs').writeFileSync(${JSON.stringify(pidFile)}, String(process.pid)); setInterval(() => {}, 99)`,
    });
    const controller = new AbortController();
    const running = expect(
      sample.run('execute 1', diligent, { signal: controller.signal }),
    ).rejects.toMatchObject({ reason: 'cancelled' });
    await expect
      .poll(() => existsSync(pidFile) && readFileSync(pidFile, 'utf8'), { timeout: 30_000 })
      .toBeTruthy();
    controller.abort();
    await running;
    await expect.poll(() => isAlive(Number(readFileSync(pidFile, 'utf8'))), { timeout: 30_000 }).toBe(false);
    expect(leftovers(sample.root)).toEqual([0, 0]);
  });

  test('lets a listed command through, but not one chained to it', async () => {
    const commands = ['node -v', 'node -v; echo a', 'node -v && echo b', 'node -v $(echo c)', 'node -vx'];
    const { asked } = await phase(plan('01-01')).run('execute 1', [commands.map(shell), diligent], {
      allowedCommands: ['node -v'],
    });
    expect(asked.slice(1).map(({ detail }) => detail)).toEqual(commands.slice(1));
  });

  test('that stopped after its last summary goes on with verification', async () => {
    const { status, requests } = await project({
      ...plan('01-01'),
      ...summary('01-01'),
      '01-01.js': 'x\n',
    }).run('execute 1', diligent);
    expect([status, requests[0].brief]).toEqual(['done', expect.stringContaining('Judge every truth')]);
  });
});
