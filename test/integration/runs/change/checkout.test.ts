/** Nothing of the user's is harmed: their files, their index, their history. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { outsideAgent } from '../../../../extension/agents/outside/outsideAgent';
import { isAlive } from '../../../../extension/project/locks';
import { cli } from '../../../support/cli';
import {
  ALLOW,
  byFile,
  inShell,
  ISOLATIONS,
  isTidy,
  phase,
  planOf,
  shell,
  summaryOf,
  UNVERIFIED,
  writing,
} from '../../../support/executing';
import { folder, read, writeFiles } from '../../../support/files';
import { commitAll, git, heldBranches, repository, subjects } from '../../../support/git';
import { buildCli } from '../../../support/killer';
import { config, phaseFile, roadmap } from '../../../support/planning';
import { answer } from '../../../support/scriptedModel';
import { standIn } from '../../../support/standIn';
import { done, project, write } from '../../../support/workflow';

const ONE = planOf('01-01', { verify: 'node a.js' });
const meanwhile =
  (action, files = { 'a.js': '' }) =>
  () => {
    action();
    return writing(files)();
  };

describe('before any model call', () => {
  test.each([
    [
      'a paused rebase',
      'git commit -qm Two --allow-empty; GIT_SEQUENCE_EDITOR="echo break >" git rebase -i HEAD~1',
      /rebase is in progress/,
    ],
    ['a bisect', 'git bisect start', /bisect is in progress/],
    ['a detached HEAD', 'git checkout -q --detach', /No branch/],
    [
      'a missing identity',
      'git config --unset user.email; git config user.useConfigOnly true',
      /who you are/,
    ],
    [
      'a missing signing key',
      'git config commit.gpgsign true; git config gpg.format ssh; git config user.signingkey none.pub',
      /sign commits/,
    ],
  ])('%s is refused, by each workflow that commits code', async (_, command, why) => {
    const sample = phase(ONE, phaseFile('01-REVIEW.md', '### CR-01: Fault\n'));
    inShell(sample.root, command);
    const { path, line } = (await sample.store.read()).phases[0].plans[0].tasks[0];
    for (const workflow of [
      'execute 1',
      `run ${path}:${line}`,
      'fix 1',
      'validate 1',
      'audit-fix',
      'debug It is wrong',
    ])
      await expect(sample.run(workflow)).rejects.toMatchObject({
        reason: 'sdk_fail_fast',
        message: expect.stringMatching(why),
      });
  });
});

describe.each(ISOLATIONS)('with %s isolation', (isolation) => {
  const execute = `execute 1 --isolation ${isolation}`;

  test('a commit that the user drops during the run stays dropped', async () => {
    const { root, run } = phase(ONE);
    writeFiles(root, { 'regret.txt': 'x' });
    commitAll(root, 'Regret');
    await run(
      execute,
      meanwhile(() => git(root, 'reset', '--hard', 'HEAD~1')),
    );
    expect([subjects(root)[0], existsSync(join(root, 'regret.txt')), isTidy(root)]).toEqual([
      'feat(01-01): step 1',
      false,
      true,
    ]);
  });

  test('nothing lands in a bisect that begins during the run', async () => {
    const { root, run } = phase(ONE);
    const { status } = await run(
      execute,
      meanwhile(() => git(root, 'bisect', 'start')),
    );
    expect([status, subjects(root), git(root, 'status', '--short')]).toEqual(['stopped', [], '']);
  });

  test('after a switch of branch, the work waits, and resuming finishes it there', async () => {
    const { root, run } = phase(ONE);
    expect(
      (
        await run(
          execute,
          meanwhile(() => git(root, 'switch', '-c', 'other')),
        )
      ).status,
    ).toBe('stopped');
    expect(subjects(root)).toEqual([]);
    expect((await run('resume', writing({ 'a.js': '' }))).status).toBe('done');
    expect([subjects(root, 'other').length, subjects(root, 'main'), isTidy(root)]).toEqual([2, [], true]);
  });

  test('a file whose line ends were never normalised stands in the way of nothing', async () => {
    const { root, run } = phase(planOf('01-01', { files: 'a.js, dos.txt' }), {
      'dos.txt': 'one\r\n',
      'other.txt': 'two\r\n',
    });
    writeFiles(root, { '.gitattributes': '* text eol=lf\n' });
    git(root, 'add', '.gitattributes');
    git(root, 'commit', '-qm', 'Ask for LF');
    inShell(root, 'touch dos.txt other.txt');
    const committing = () => git(root, 'commit', '--allow-empty', '--only', '-qm', 'Meanwhile');
    const { status, asked } = await run(execute, meanwhile(committing, { 'a.js': '', 'dos.txt': 'new\n' }));
    expect([status, asked.length, git(root, 'show', 'HEAD:dos.txt'), read(root, 'other.txt')]).toEqual([
      'done',
      1,
      'new',
      'two\r\n',
    ]);
  });

  test('work in an ignored nested repository is committed there', async () => {
    const sample = phase(planOf('01-01', { files: 'repos/api/a.js', verify: 'node repos/api/a.js' }), {
      '.gitignore': 'repos/\n',
    });
    const inner = join(sample.root, 'repos/api');
    git(
      sample.root,
      'clone',
      '-q',
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.invalid',
      repository({ 'b.js': '' }),
      inner,
    );
    const { asked } = await sample.run(
      execute,
      [[shell('echo 1 | tee repos/api/a.js repos/api/b.js'), done()]],
      ALLOW,
    );
    expect(asked[0].detail).toContain('in place, because');
    expect([git(inner, 'show', '--format=%s', '--name-only'), isTidy(inner), isTidy(sample.root)]).toEqual([
      'feat(01-01): step 1\n\na.js\nb.js',
      true,
      true,
    ]);
  });

  test.each([
    ['phase', 'gsd/phase-01-work'],
    ['milestone', 'gsd/v2.0-first-frost'],
  ])('the %s strategy decides the branch', async (branching_strategy, branch) => {
    const { root, run } = project({
      ...config({ git: { branching_strategy }, workflow: { verifier: false } }),
      ...roadmap('- [ ] Phase 1: Work'),
      '.planning/STATE.md': '---\nmilestone: v2.0\nmilestone_name: First Frost\n---\n',
      ...ONE,
      ...planOf('01-02', { files: 'b.js', verify: 'node a.js' }, { wave: 2 }),
    });
    expect((await run(`${execute} --wave 1`, writing({ 'a.js': '' }))).asked[0].detail).toContain(branch);
    git(root, 'switch', 'main');
    expect((await run(execute, [writing({ 'b.js': '' })])).status).toBe('done');
    expect([subjects(root, 'main'), subjects(root, branch).length]).toEqual([[], 4]);
  });
});

test("a user's mend in a kept worktree is committed", async () => {
  const sample = phase(planOf('01-01', [{ files: 'a.js' }, { files: 'b.js', verify: 'node b.js' }]));
  const second = writing({ 'b.js': "require('./mend.js')" });
  await sample.run(
    'execute 1 --isolation worktree',
    byFile({ 'a.js': writing({ 'a.js': '' }), 'b.js': second }),
  );
  const [, kept] = /\nworktree (.*)/.exec(git(sample.root, 'worktree', 'list', '--porcelain'));
  writeFiles(kept, { 'mend.js': '// mine' });
  await sample.run('resume', second);
  expect([git(sample.root, 'show', 'HEAD:mend.js'), isTidy(sample.root)]).toEqual(['// mine', true]);
});

describe('in place, a file that the user saves meanwhile is neither committed nor put back', () => {
  const MINE = { 'notes.txt': 'saved', 'new.txt': 'saved' };
  const expectTheirs = (root) => {
    expect([read(root, 'notes.txt'), read(root, 'new.txt'), git(root, 'status', '--short')]).toEqual([
      'saved',
      'saved',
      ' M notes.txt\n?? new.txt',
    ]);
  };

  test.each(['done', 'blocked'])('between the commands of work that ends as %s', async (status) => {
    const { root, run } = phase(ONE, { 'notes.txt': 'old' });
    const saving = () => {
      writeFiles(root, MINE);
      return shell('echo 2 >> a.js');
    };
    await run('execute 1', [shell('echo 1 > a.js'), saving, answer({ status })], ALLOW);
    expectTheirs(root);
    expect(git(root, 'ls-files', 'a.js')).toBe(status === 'done' ? 'a.js' : '');
  });

  test('while the check runs', async () => {
    const signal = join(folder(), 'signal');
    const waiting = `const fs = require('fs'), signal = ${JSON.stringify(signal)}; fs.appendFileSync(signal, ''); while (!fs.readFileSync(signal, 'utf8'));`;
    const { root, run } = phase(ONE, { 'notes.txt': 'old' });
    const running = run('execute 1', writing({ 'a.js': waiting }));
    await expect.poll(() => existsSync(signal), { timeout: 30_000 }).toBe(true);
    writeFiles(root, MINE);
    writeFileSync(signal, 'go');
    expect((await running).text).toContain('notes.txt changed while the check ran');
    expectTheirs(root);
  });

  test('while Claude Code works, which says what it writes', async () => {
    const { root, run } = phase(ONE, { 'notes.txt': 'old' });
    const claude = standIn(
      'claude',
      `
      print({ type: 'assistant', message: { content: [{ type: 'tool_use', name: 'Write', input: { file_path: process.cwd() + '/stray.js' } }] } });
      for (const path of ['a.js', 'stray.js']) fs.writeFileSync(path, '');
      for (const path of ['notes.txt', 'new.txt']) fs.writeFileSync(path, 'saved');
      print({ type: 'result', structured_output: { status: 'done' } });`,
    );
    const agent = outsideAgent({ name: 'claude-code', command: claude }, { env: {}, projects: [] });
    await run('execute 1', [], { agent });
    expectTheirs(root);
    expect(git(root, 'ls-files', '*.js')).toBe('a.js\nstray.js');
  });

  test('in the editor, in the middle of a command', async () => {
    const buffers = { unsaved() {}, savedAt: (path) => (path.endsWith('.txt') ? Date.now() : undefined) };
    const { root, run } = project({ ...UNVERIFIED, ...ONE, 'notes.txt': 'old' }, { buffers });
    await run('execute 1', [[shell('echo 1 > a.js; printf saved | tee notes.txt new.txt'), done()]], ALLOW);
    expectTheirs(root);
  });

  test("even over the agent's own file, and then the work is held", async () => {
    const sample = phase(ONE);
    const saving = () => {
      writeFiles(sample.root, { 'a.js': '// mine' });
      return done();
    };
    const { status } = await sample.run('execute 1', [write('a.js'), saving]);
    expect([status, read(sample.root, 'a.js'), subjects(sample.root)]).toEqual(['stopped', '// mine', []]);
  });
});

test('after kill -9 the agent is ended, and resuming commits nothing of it and keeps what the user did since', async () => {
  const sample = phase(ONE);
  const { root } = sample;
  const pidFile = join(folder(), 'pid');
  const lingering = standIn(
    'claude',
    `
    fs.writeFileSync('a.js', '// half');
    fs.writeFileSync(${JSON.stringify(pidFile)}, String(process.pid));
    setInterval(() => fs.writeFileSync('a.js', '// half'), 20);`,
  );
  const child = spawn(
    process.execPath,
    [await buildCli(), 'run', 'execute', '1', '--yes', '--agent-command', lingering],
    { cwd: root },
  );
  await expect.poll(() => existsSync(pidFile) && read(pidFile, ''), { timeout: 30_000 }).toBeTruthy();
  child.kill('SIGKILL');
  await once(child, 'exit');
  const pid = Number(read(pidFile, ''));
  const isZombie = () => inShell(root, `ps -o stat= -p ${pid} || true`).startsWith('Z');
  await expect.poll(() => isAlive(pid) && !isZombie(), { timeout: 30_000 }).toBe(false);

  writeFiles(root, { 'mine.txt': 'since' });
  const fresh = standIn(
    'claude',
    "fs.appendFileSync('a.js', '// whole'); print({ type: 'result', structured_output: { status: 'done' } });",
  );
  expect((await cli(root, ['run', 'resume', '--yes', '--agent-command', fresh])).code).toBe(0);
  expect([git(root, 'show', 'HEAD:a.js'), git(root, 'status', '--short'), heldBranches(root)]).toEqual([
    '// whole',
    '?? mine.txt',
    [],
  ]);
  expect(summaryOf(sample)).not.toBeNull();
});

test('a roadmap that is a link is committed where it leads', async () => {
  const { root, run } = phase(ONE, {
    '.planning/milestones/v1-ROADMAP.md': '### Phase 1: Work\n\n- [ ] 01-01-PLAN.md\n',
  });
  inShell(root, 'ln -s milestones/v1-ROADMAP.md .planning/ROADMAP.md');
  commitAll(root);
  await run('execute 1', writing({ 'a.js': '' }));
  expect([git(root, 'show', 'HEAD:.planning/milestones/v1-ROADMAP.md'), isTidy(root)]).toEqual([
    expect.stringContaining('[x]'),
    true,
  ]);
});
