// npm run check:packages: the packages hold what they should, and the command runs once it is installed elsewhere.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import spawn from 'cross-spawn';
import { main } from './lib/commands.mjs';
import { buildDemo } from './lib/demo.mjs';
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

/** Texts from the demo's provider, its script and its solution, which minifying would leave as they are. */
const DEMO_MARKS = ['gsd-workbench-demo', 'I am a script, not a language model', 'Nothing to buy.'];

function output(file, args, cwd = '.') {
  const { status, stdout, stderr } = spawn.sync(file, args, { cwd, encoding: 'utf8' });
  assert.equal(status, 0, `${file} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** A mark that the demo itself lacks would prove nothing by its absence elsewhere. */
async function assertMarksAreInDemo() {
  const demo = await buildDemo(resolve('example'));
  const bundle = readFileSync(join(demo, 'main.js'), 'utf8');
  remove(demo);
  for (const mark of DEMO_MARKS) assert.ok(bundle.includes(mark), `The demo no longer holds "${mark}".`);
}

function assertNoDemo(what, root, files) {
  const isFromDemo = (file) => {
    const content = readFileSync(join(root, file));
    return /(^|[\\/])scripts[\\/]/.test(file) || DEMO_MARKS.some((mark) => content.includes(mark));
  };
  assert.ok(files.length > 0, `${what} has no files.`);
  assert.deepEqual(files.filter(isFromDemo), [], `${what} holds the demo.`);
}

function filesIn(root) {
  return readdirSync(root, { recursive: true }).filter((file) => statSync(join(root, file)).isFile());
}

await main(async () => {
  const folder = scratch('packages');
  process.on('exit', () => remove(folder));

  await assertMarksAreInDemo();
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
  assertNoDemo('The VSIX', '.', files);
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
    const installed = join(prefix, 'node_modules/gsd-workbench');
    assertNoDemo(`The package from the ${name} source`, installed, filesIn(installed));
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
