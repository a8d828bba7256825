import { existsSync, mkdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ALLOW, byFile, inShell, isTidy, phase, planOf, shell, writing } from '../../../support/executing';
import { folder, read, writeFiles } from '../../../support/files';
import { git } from '../../../support/git';
import { config } from '../../../support/planning';
import { call } from '../../../support/scriptedModel';
import { done, write } from '../../../support/workflow';

const PAIR = { ...planOf('01-01', {}), ...planOf('01-02', { files: 'b.js' }) };
const placesOf = async (sample, flags = '') => {
  const { asked } = await sample.run(`execute 1 ${flags}`, [], { answers: [[/Execute/, false]] });
  return asked[0].detail.match(/(?<=\()in .*(?=\)$)/gm);
};
const BESIDE = 'in a worktree, because other plans can run beside it';
const ALONE = 'in place, because no other plan can run beside it';

describe('the confirmation says where each plan runs, and why:', () => {
  test.each([
    ['side by side', PAIR, '', [BESIDE, BESIDE]],
    [
      'one after the other',
      { ...PAIR, ...planOf('01-02', { files: 'b.js' }, { depends_on: ['01'], wave: 2 }) },
      '',
      [ALONE, ALONE],
    ],
    ['on one file', { ...PAIR, ...planOf('01-02', {}) }, '', [ALONE, ALONE]],
    ['without parallel runs', { ...PAIR, ...config({ parallelization: false }) }, '', [ALONE, ALONE]],
    ['one of them chosen', PAIR, '--plan 02', [ALONE]],
    [
      'asked for a worktree',
      PAIR,
      '--plan 02 --isolation worktree',
      ['in a worktree, because you asked for one'],
    ],
    [
      'with worktrees off',
      { ...planOf('01-01', {}), ...config({ workflow: { use_worktrees: false } }) },
      '',
      ['in place, because worktrees are turned off'],
    ],
    [
      'beside a manifest',
      { ...PAIR, ...planOf('01-03', { files: 'package.json' }) },
      '',
      [BESIDE, BESIDE, 'in place, because it changes package.json'],
    ],
    [
      'beside an install',
      { ...PAIR, ...planOf('01-02', { files: 'b.js', action: 'Run `npm install left`.' }) },
      '',
      [ALONE, 'in place, because it installs packages'],
    ],
  ])('%s', async (_, files, flags, expected) => {
    expect(await placesOf(phase(files), flags)).toEqual(expected);
  });

  test.each([
    ['a sparse checkout', 'git sparse-checkout set .planning', /sparse/],
    ['a nested repository', 'git init -q ignored/inner', /ignored\/inner\/ is a repository of its own/],
    ['ignored files past the limit', 'mkdir ignored; truncate -s 3G ignored/data', /over 2 GB/],
    ['a linked dependency folder', 'mkdir ignored; ln -s ignored node_modules', /node_modules is a link/],
    [
      'a package beside the repository',
      `echo '{"dependencies":{"a":"file:../a"}}' > package.json; git add .`,
      /beside the repository/,
    ],
    ['a Python environment', 'mkdir -p ignored/env; touch ignored/env/pyvenv.cfg', /Python environment/],
    ["CMake's build folder", 'mkdir ignored; touch ignored/CMakeCache.txt', /CMake/],
  ])('with %s', async (_, command, why) => {
    const sample = phase(PAIR, { '.gitignore': 'ignored/\nnode_modules\n' });
    inShell(sample.root, command);
    expect(await placesOf(sample, '--isolation worktree')).toEqual([
      expect.stringMatching(why),
      expect.stringMatching(why),
    ]);
  });
});

describe('a worktree', () => {
  const execute = 'execute 1 --isolation worktree';

  test('has what git ignores and checks need, shares none of it, and keeps its secrets from the agent', async () => {
    const needs = [
      '.env',
      'src/generated/client.js',
      'coverage/base.json',
      'local.txt',
      'node_modules/own/a.js',
      'node_modules/absolute/a.js',
      'node_modules/outside/x',
    ];
    const verify = `<automated>${needs.map((path) => `test -f ${path}`).join(' && ')}</automated>`;
    const sample = phase(planOf('01-01', { files: 'own/a.js', verify }), {
      '.gitignore': '.env\ngenerated/\ncoverage/\nnode_modules/\n',
      '.worktreeinclude': 'coverage/base.json\nlocal.txt\n',
      '.env': 'KEY=hush',
      'src/generated/client.js': 'mine',
      'coverage/base.json': '',
      'own/keep.js': '',
    });
    const { root } = sample;
    writeFiles(root, { 'local.txt': '' });
    mkdirSync(join(root, 'node_modules'));
    symlinkSync('../own', join(root, 'node_modules/own'));
    symlinkSync(join(root, 'own'), join(root, 'node_modules/absolute'));
    symlinkSync(folder({ x: '' }), join(root, 'node_modules/outside'));

    const script = [
      [
        call('read_file', { path: '.env' }),
        shell('pwd; echo spoilt > src/generated/client.js'),
        write('own/a.js'),
      ],
      done(),
    ];
    const { status, requests } = await sample.run(execute, script, ALLOW);
    const [secret, output] = requests[1].results;
    const worktree = /^\/.*/m.exec(output)[0];
    expect([status, secret, read(root, 'src/generated/client.js')]).toEqual([
      'done',
      expect.stringContaining('out of reach'),
      'mine',
    ]);
    expect([worktree === root, existsSync(worktree), git(root, 'status', '--short')]).toEqual([
      false,
      false,
      '?? local.txt',
    ]);
  });

  test("serves the run's next plan, without what the last one did to its dependencies", async () => {
    const inodes = join(folder(), 'inodes');
    const sample = phase(
      PAIR,
      planOf('01-02', { files: 'b.js', verify: 'grep -q mine node_modules/dep/b.js' }, { wave: 2 }),
      {
        '.gitignore': 'node_modules/\n',
        'node_modules/dep/a.js': 'mine',
        'node_modules/dep/b.js': 'mine',
      },
    );
    const noting = shell(
      `node -p "s = require('fs').statSync('node_modules/dep/a.js'), s.ino + ' ' + s.ctimeMs" >> '${inodes}'`,
    );
    const script = byFile({
      'a.js': () => [noting, shell('echo spoilt > node_modules/dep/b.js'), write('a.js'), done()],
      'b.js': () => [noting, write('b.js'), done()],
    });
    expect((await sample.run(execute, script, ALLOW)).status).toBe('done');
    const [first, second] = read(inodes, '').split('\n');
    expect([second, isTidy(sample.root)]).toEqual([first, true]);
    expect(first).not.toContain(`${statSync(join(sample.root, 'node_modules/dep/a.js')).ino} `);
  });

  test('whose set-up command fails gives way to the checkout', async () => {
    const sample = phase(
      planOf('01-01', {}),
      config({ workflow: { verifier: false, worktree_setup_command: 'exit 1' } }),
    );
    expect([(await sample.run(execute, writing({ 'a.js': '' }))).status, isTidy(sample.root)]).toEqual([
      'done',
      true,
    ]);
  });

  test('proves nothing by itself: a check that fails in the checkout goes back to the model there', async () => {
    const sample = phase(planOf('01-01', { verify: 'node a.js' }), { '.gitignore': 'node_modules/\n' });
    const install = shell('mkdir -p node_modules/dep && touch node_modules/dep/index.js');
    const { status, requests } = await sample.run(
      execute,
      [
        [install, write('a.js', "require('dep')"), done()],
        [install, done()],
      ],
      ALLOW,
    );
    expect([status, requests[1].brief]).toEqual([
      'done',
      expect.stringContaining("Cannot find module 'dep'"),
    ]);
    expect(inShell(sample.root, 'node a.js')).toBe('');
  });
});
