import { expect, test } from 'vitest';
import { findBash } from '../../../extension/system/bash';
import { runCommand } from '../../../extension/system/shell';
import { folder } from '../../support/files';

const among =
  (...files) =>
  (path) =>
    files.includes(path);

test('bash is taken from PATH first, and then from the usual places', () => {
  const exists = among('/opt/tools/bash', '/bin/bash', 'bash');
  expect(findBash({ PATH: '.:/opt/tools' }, 'linux', exists)).toBe('/opt/tools/bash');
  expect(findBash({}, 'darwin', exists)).toBe('/bin/bash');
});

test("on Windows it is Git's bash, and never the one that starts WSL", () => {
  const wsl = 'C:\\Windows\\System32\\bash.exe';
  const env = { Path: 'C:\\Windows\\System32;D:\\Git\\cmd', ProgramFiles: 'E:\\Apps' };
  for (const git of ['D:\\Git\\bin\\bash.exe', 'E:\\Apps\\Git\\bin\\bash.exe'])
    expect(findBash(env, 'win32', among(wsl, git))).toBe(git);
  expect(() => findBash(env, 'win32', among(wsl))).toThrow('Install Git for Windows');
});

test('a command runs in bash, in the environment that it is given', async () => {
  const options = { cwd: folder({}), signal: new AbortController().signal, timeoutMs: 10_000 };
  const run = await runCommand('[[ -z $HOME ]] && echo "$COLOUR $CI"', {
    ...options,
    env: { COLOUR: 'red' },
  });
  expect(run).toMatchObject({ code: 0, output: 'red true\n' });
});
