// npm run check:packages: the VSIX holds what it should, and the command runs once it is installed elsewhere.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import spawn from 'cross-spawn';
import { main } from './lib/commands.mjs';
import { gitCopy } from './lib/gitCopy.mjs';
import { remove, scratch } from './lib/paths.mjs';

const MAX_VSIX_BYTES = 2_000_000;
const SOURCES = [
  'extension',
  'webview',
  'prompts',
  'scripts',
  '.npmignore',
  'esbuild.config.mjs',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'LICENSE',
];

function output(file, args, cwd = '.') {
  const { status, stdout, stderr } = spawn.sync(file, args, { cwd, encoding: 'utf8' });
  assert.equal(status, 0, `${file} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

await main(() => {
  const folder = scratch('packages');
  process.on('exit', () => remove(folder));

  output('npm', ['run', 'package']);
  const { size } = statSync('gsd-workbench.vsix');
  assert.ok(size < MAX_VSIX_BYTES, `The VSIX has ${size} bytes.`);
  const files = output('npx', ['vsce', 'ls', '--no-dependencies']).trim().split(/\r?\n/);
  assert.deepEqual(
    files.filter((file) => /test|scripted/i.test(file) || !/^(dist\/|media\/|[\w.]+$)/.test(file)),
    [],
  );
  for (const file of ['LICENSE', 'dist/THIRD-PARTY-NOTICES.txt'])
    assert.ok(files.includes(file), `The VSIX lacks ${file}.`);
  console.log(`The VSIX has ${files.length} files and ${size} bytes.`);

  output('npm', ['pack', '--pack-destination', folder]);
  const tarball = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
  // A repository of the sources as they are now, committed or not.
  for (const name of SOURCES) cpSync(name, join(folder, 'sources', name), { recursive: true });
  const repository = gitCopy(join(folder, 'sources'), join(folder, 'repository'));

  for (const [name, source] of Object.entries({ tarball, git: `git+${pathToFileURL(repository)}` })) {
    const prefix = join(folder, `from ${name}`);
    mkdirSync(prefix);
    output(
      'npm',
      ['install', '--prefix', prefix, '--prefer-offline', '--no-audit', '--no-fund', source],
      prefix,
    );
    const run = (...args) =>
      JSON.parse(
        output(
          join(prefix, 'node_modules/.bin/gsd-workbench'),
          ['--json', '--cwd', resolve('example'), ...args],
          prefix,
        ),
      );
    assert.ok(run('status').projects.length > 0);
    assert.ok(run('workflows').workflows.length > 0);
    console.log(`The command runs when installed from the ${name} source.`);
  }
});
