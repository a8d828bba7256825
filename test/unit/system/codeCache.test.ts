import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { folder } from '../../support/files';

/** Starts a bundle that prints `word`, in a process of its own. */
function starter() {
  const root = folder({ 'a file': '' });
  const [path, outfile] = [join(root, 'bundle.js'), join(root, 'start.js')];
  const contents = `require('./extension/system/codeCache').runBundle(JSON.parse(process.argv[2]), require);`;
  buildSync({ stdin: { contents, resolveDir: resolve('.') }, bundle: true, platform: 'node', outfile });
  const start = (word, cache = root) => {
    writeFileSync(
      path,
      `(function (require) { console.log('${word}', typeof require('node:crypto').createHash); })`,
    );
    const bundle = JSON.stringify({ path, hash: word, use: 'status' });
    return execFileSync(process.execPath, [outfile, bundle], {
      env: { XDG_CACHE_HOME: cache },
      encoding: 'utf8',
    });
  };
  const compiled = join(root, 'gsd-workbench/compiled');
  return { root, start, caches: () => readdirSync(compiled).map((name) => join(compiled, name)) };
}

test('a new build never runs the compiled code of an old one, and clears it away', () => {
  const { start, caches } = starter();
  expect([start('old'), start('old'), start('new')]).toEqual([
    'old function\n',
    'old function\n',
    'new function\n',
  ]);
  expect(caches()).toEqual([expect.stringMatching(/new-.*-status$/), expect.stringMatching(/new-.*folder$/)]);
});

test('a cache that is damaged, or cannot be written, changes nothing', () => {
  const { root, start, caches } = starter();
  start('one');
  writeFileSync(caches()[0], 'Not code');
  expect([start('one'), start('one', join(root, 'a file'))]).toEqual(['one function\n', 'one function\n']);
});
