import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import {
  ALLOW,
  byFile,
  inShell,
  ISOLATIONS,
  isTidy,
  phase,
  planOf,
  shell,
  writing,
} from '../../../support/executing';
import { read } from '../../../support/files';
import { commitAll, git, subjects } from '../../../support/git';
import { config } from '../../../support/planning';
import { manifest, packedLeft, useRealTools } from '../../../support/realTools';
import { answer } from '../../../support/scriptedModel';
import { done, write } from '../../../support/workflow';

const SLOW = { timeout: 180_000 };
const IGNORE = { '.gitignore': 'node_modules/\n.venv/\n*.egg-info/\n__pycache__/\n' };

useRealTools();

function installed(command, ...parts) {
  const sample = phase(IGNORE, packedLeft(), ...parts);
  inShell(sample.root, command);
  commitAll(sample.root, 'Install');
  return sample;
}

describe.each(ISOLATIONS)('with %s isolation', SLOW, (isolation) => {
  const execute = `execute 1 --isolation ${isolation}`;

  test.each([
    ['npm', 'npm install', 'npm ci', { workspaces: ['packages/*'] }, 'file:packages/lib'],
    ['pnpm', 'pnpm install', 'pnpm install --force', {}, 'workspace:*'],
  ])(
    'a %s workspace checks the changed package, and a fresh install leaves the user theirs',
    async (tool, install, reinstall, fields, lib) => {
      const sample = installed(
        install,
        planOf('01-01', { files: 'packages/lib/index.js', verify: 'node check.js' }),
        {
          'package.json': manifest({ ...fields, dependencies: { lib, left: 'file:left.tgz' } }),
          ...(tool === 'pnpm' && { 'pnpm-workspace.yaml': "packages: ['packages/*']\n" }),
          'packages/lib/package.json': manifest({ name: 'lib' }),
          'packages/lib/index.js': 'module.exports = 1;',
          'check.js': "require('left'); require('assert').equal(require('lib'), 2);",
        },
      );
      const { status, requests } = await sample.run(
        execute,
        [
          writing({ 'packages/lib/index.js': 'module.exports = (' }),
          [shell(reinstall), write('packages/lib/index.js', 'module.exports = 2;'), done()],
        ],
        ALLOW,
      );
      expect([status, requests[1].brief]).toEqual(['done', expect.stringContaining('SyntaxError')]);
      expect([inShell(sample.root, 'node check.js'), isTidy(sample.root)]).toEqual(['', true]);
    },
  );

  test('a project that one plan scaffolds is installed for the next plan, and for the user', async () => {
    const sample = phase(
      packedLeft(),
      planOf('01-01', {
        files: 'package.json, .gitignore',
        action: 'Write the manifest, and run `npm install`.',
        verify: 'test -d node_modules/left',
      }),
      planOf('01-02', { verify: 'npm test' }, { wave: 2, depends_on: ['01'] }),
    );
    const scaffold = manifest({
      scripts: { test: 'node a.js' },
      dependencies: { left: 'file:left.tgz' },
    });
    const { status, asked } = await sample.run(
      execute,
      byFile({
        'package.json': () => [
          write('package.json', scaffold),
          write('.gitignore', 'node_modules\n'),
          shell('npm install'),
          done(),
        ],
        'a.js': writing({ 'a.js': "console.log(require('left'))" }),
      }),
    );
    expect([status, asked.length, inShell(sample.root, 'npm test --silent')]).toEqual(['done', 1, 'left']);
    expect([git(sample.root, 'ls-files', '*lock*', 'node_modules'), isTidy(sample.root)]).toEqual([
      'package-lock.json',
      true,
    ]);
  });

  test('a dependency that a plan adds without saying so is installed in the checkout', async () => {
    const sample = installed('npm install', planOf('01-01', { verify: 'node a.js' }), {
      'package.json': manifest({}),
    });
    const needing = manifest({ dependencies: { left: 'file:left.tgz' } });
    const { status, asked } = await sample.run(execute, [
      writing({ 'package.json': needing, 'a.js': "require('left')" }),
    ]);
    expect([status, asked.map(({ detail }) => detail)]).toEqual([
      'done',
      [expect.stringContaining('If the dependencies change:\nnpm install')],
    ]);
    expect([
      inShell(sample.root, 'node a.js'),
      read(sample.root, 'package-lock.json'),
      isTidy(sample.root),
    ]).toEqual(['', expect.stringContaining('left'), true]);
  });
});

test.each([
  ['by us', []],
  ['by the agent', [shell('npm install')]],
])(
  'a package that held work had removed, installed %s, is there again afterwards',
  SLOW,
  async (_, calls) => {
    const sample = installed('npm install', planOf('01-01', { files: 'package.json', verify: 'exit 1' }), {
      'package.json': manifest({ dependencies: { left: 'file:left.tgz' } }),
    });
    const ending = calls.length ? answer({ status: 'blocked' }) : done();
    await sample.run(
      'execute 1',
      [[write('package.json', manifest({})), ...calls, ending], answer({ status: 'blocked' })],
      ALLOW,
    );
    expect([existsSync(join(sample.root, 'node_modules/left')), isTidy(sample.root)]).toEqual([true, true]);
  },
);

describe('an editable Python install', SLOW, () => {
  const SETUP =
    'python3 -m venv .venv && .venv/bin/pip install --quiet --no-index --no-build-isolation --no-deps -e .';
  // A build backend of the project's own, since pip would have to fetch any other.
  const BACKEND = `import os, zipfile
def build_editable(directory, config_settings=None, metadata_directory=None):
    name = 'shop-1-py3-none-any.whl'
    with zipfile.ZipFile(os.path.join(directory, name), 'w') as wheel:
        wheel.writestr('shop.pth', os.path.abspath('src').encode(errors='surrogateescape'))
        wheel.writestr('shop-1.dist-info/METADATA', 'Metadata-Version: 2.1\\nName: shop\\nVersion: 1\\n')
        wheel.writestr('shop-1.dist-info/WHEEL', 'Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n')
        wheel.writestr('shop-1.dist-info/RECORD', '')
    return name
`;
  const CHECK = 'python -c "import shop; assert shop.PRICE == 2"';

  test.each([
    ['runs in place', undefined, 'in place, because a Python environment cannot be copied'],
    ['is rebuilt by the set-up command', SETUP, 'in a worktree'],
  ])(
    '%s, checks the changed package, and still leads to the checkout',
    async (_, worktree_setup_command, place) => {
      vi.stubEnv('PYTHONDONTWRITEBYTECODE', '1');
      const sample = installed(
        SETUP,
        planOf('01-01', { files: 'src/shop.py', verify: CHECK }),
        config({ workflow: { verifier: false, worktree_setup_command } }),
        {
          'pyproject.toml':
            '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n',
          'backend.py': BACKEND,
          'src/shop.py': 'PRICE = 1\n',
        },
      );
      vi.stubEnv('VIRTUAL_ENV', join(sample.root, '.venv'));
      vi.stubEnv('PATH', [join(sample.root, '.venv/bin'), process.env.PATH].join(delimiter));
      const reinstall = shell('pip install --quiet --no-index --no-build-isolation --no-deps -e .');
      const { status, asked, requests } = await sample.run(
        'execute 1 --isolation worktree',
        [writing({ 'src/shop.py': 'PRICE = (\n' }), [reinstall, write('src/shop.py', 'PRICE = 2\n'), done()]],
        ALLOW,
      );
      expect([status, asked[0].detail, requests[1].brief]).toEqual([
        'done',
        expect.stringContaining(place),
        expect.stringContaining('SyntaxError'),
      ]);
      expect([inShell(sample.root, CHECK), subjects(sample.root).length, isTidy(sample.root)]).toEqual([
        '',
        3,
        true,
      ]);
    },
  );
});
