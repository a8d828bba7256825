import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { GsdError } from '../../../extension/model/errors';
import { folder, read } from '../../support/files';
import { dataOf, READ_ONLY, use } from './harness';

const linesOf = async (...args) => dataOf(await use(...args)).split('\n');

describe('list_files and search_files', () => {
  function project() {
    const paths = `a.js .env .git/config node_modules/x/i.js dist/out.js debug.log src/b.ts src/keep.log src/gen/c.ts`;
    const cwd = folder({
      ...Object.fromEntries(paths.split(' ').map((path) => [path, 'one\n  Needle\n'])),
      '.gitignore': 'dist/\r\n*.log\r\n',
      'src/.gitignore': '/gen\n!keep.log\n',
    });
    const outside = folder({ 'far.js': 'Needle' });
    symlinkSync(outside, join(cwd, 'far'));
    symlinkSync(join(outside, 'far.js'), join(cwd, 'far.js'));
    symlinkSync('.env', join(cwd, 'notes.txt'));
    symlinkSync('.', join(cwd, 'loop'));
    symlinkSync('a.js', join(cwd, 'alias.js'));
    return cwd;
  }

  test('see only the project: nothing ignored, secret or outside', async () => {
    const cwd = project();
    expect(await linesOf(cwd, 'list_files', {})).toEqual([
      '.gitignore',
      'a.js',
      'alias.js',
      'src/.gitignore',
      'src/b.ts',
      'src/keep.log',
    ]);
    expect(await linesOf(cwd, 'search_files', { pattern: 'Ne+dle' })).toEqual(
      ['a.js', 'alias.js', 'src/b.ts', 'src/keep.log'].map((path) => `${path}:2: Needle`),
    );
  });

  test.each([
    [{ path: 'dist' }, ['dist/out.js']],
    [{ path: 'node_modules/x' }, ['node_modules/x/i.js']],
    [{ path: 'src/b.ts' }, ['src/b.ts']],
    [{ path: null, glob: '*.{ts,log}' }, ['src/b.ts', 'src/keep.log']],
    [{ glob: '**/?.js' }, ['a.js']],
    [{ glob: './src/*.ts' }, ['src/b.ts']],
  ])('narrow to %j', async (input, expected) => {
    expect(await linesOf(project(), 'list_files', input)).toEqual(expected);
  });

  test('apply the rules from above the folder asked for', async () => {
    const cwd = folder({ '.gitignore': '*.log', 'src/a.js': '', 'src/a.log': '' });
    expect(await linesOf(cwd, 'list_files', { path: 'src' })).toEqual(['src/a.js']);
  });

  test('stop at their limits, and say so', async () => {
    const cwd = folder(
      Object.fromEntries(Array.from({ length: 301 }, (_, n) => [`${n}.txt`, 'x'.repeat(999)])),
    );
    expect(await use(cwd, 'list_files', {})).toMatch(/first 300 files/);
    const found = await use(cwd, 'search_files', { pattern: 'X', ignore_case: true });
    expect(found).toMatch(/first 100 matches/);
    expect(found.length).toBeLessThan(27_000);
  });

  test('survive binary files, and patterns that are invalid or would backtrack for ever', async () => {
    const cwd = folder({ 'a.txt': `${'a'.repeat(5000)}!`, 'b.bin': Buffer.from([0, 0, 0, 0, 10, 97]) });
    expect(await use(cwd, 'search_files', { pattern: '^(a+)+$' })).toMatch(/^No matches/);
    expect(await use(cwd, 'search_files', { pattern: 'f(' })).toMatch(/Use RE2 syntax/);
  });
});

describe('read_file', () => {
  test('numbers a range of lines', async () => {
    const cwd = folder({ a: '\ufeffone\r\ntwo\r\nthree\r\n' });
    expect(await linesOf(cwd, 'read_file', { path: 'a', end_line: 2 })).toEqual(['1\tone', '2\ttwo']);
    expect(await linesOf(cwd, 'read_file', { path: 'a', start_line: 3, end_line: 99 })).toEqual(['3\tthree']);
  });

  test('says where a long file goes on', async () => {
    const result = await use(folder({ a: 'a line\n'.repeat(9000) }), 'read_file', { path: 'a' });
    expect(result).toContain(`use start_line ${dataOf(result).split('\n').length + 1}.`);
    expect(dataOf(result).length).toBeLessThanOrEqual(24_000);
  });

  test.each([
    [{ path: 'missing' }, /does not exist.*list_files/],
    [{ path: 'src' }, /For a folder/],
    [{ path: 'src/a/b' }, /list_files/],
    [{ path: 'src/a', start_line: 5 }, /lines 1 to 1/],
    [{ path: 'image' }, /binary/],
    [{ path: 'huge' }, /over 2 MB/],
    [{ path: 'empty' }, /is empty/],
  ])('explains %j', async (input, advice) => {
    const cwd = folder({ 'src/a': 'x', image: Buffer.alloc(64), huge: 'x'.repeat(2 ** 21 + 1), empty: '' });
    expect(await use(cwd, 'read_file', input)).toMatch(advice);
  });
});

describe('changing files', () => {
  test.each([
    ['CRLF and a BOM', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ])('keeps %s', async (_, encode) => {
    const cwd = folder({ a: encode('café\none\ntwo\n') });
    await use(cwd, 'edit_file', { path: 'a', old_text: 'one\r\ntwo', new_text: '$&\nthé' });
    expect(readFileSync(join(cwd, 'a'))).toEqual(encode('café\n$&\nthé\n'));
    await use(cwd, 'write_file', { path: 'a', content: 'née\n' });
    expect(readFileSync(join(cwd, 'a'))).toEqual(encode('née\n'));
  });

  test.each([
    ['edit_file', { path: 'a', old_text: 'z', new_text: 'y' }, /not in the file/],
    ['edit_file', { path: 'a', old_text: 'xx', new_text: 'y' }, /more than once/],
    ['edit_file', { path: 'a', old_text: 'xxx', new_text: 'xxx' }, /the same/],
    ['edit_file', { path: 'a', old_text: '', new_text: 'y' }, /do not fit/],
    ['write_file', { path: 'a' }, /do not fit/],
    ['write_file', {}, /None arrived/],
    ['delete_file', { path: '.' }, /a folder/],
    ['delete_file', { path: 'b' }, /does not exist/],
    ['delete_file', { path: 'link' }, /a link/],
  ])('%s refuses %j', async (name, input, advice) => {
    const cwd = folder({ a: 'xxx' });
    symlinkSync('a', join(cwd, 'link'));
    expect(await use(cwd, name, input)).toMatch(advice);
    expect(read(cwd, 'a')).toBe('xxx');
  });

  test('creates and deletes, calling the hook before each', async () => {
    const cwd = folder();
    const seen = [];
    const beforeWrite = async (path) => void seen.push([path, existsSync(join(cwd, path))]);
    await use(cwd, 'write_file', { path: './new\\a.js', content: 'x' }, { beforeWrite });
    await use(cwd, 'delete_file', { path: 'new/a.js' }, { beforeWrite });
    expect(seen).toEqual([
      ['new/a.js', false],
      ['new/a.js', true],
    ]);
    expect(readdirSync(join(cwd, 'new'))).toEqual([]);
  });
});

describe('the limits', () => {
  const input = (path) => ({ path, pattern: '.', old_text: 'private', new_text: 'x', content: 'x' });
  const CHANGES = ['edit_file', 'write_file', 'delete_file'];

  test.each(['list_files', 'search_files', 'read_file', ...CHANGES])(
    '%s cannot leave the project',
    async (name) => {
      const files = { outside: 'private', 'app/.env': 'private', 'app/.git/config': 'private' };
      const parent = folder(files);
      const cwd = join(parent, 'app');
      symlinkSync('..', join(cwd, 'up'));
      for (const path of ['../outside', join(parent, 'outside'), 'up/outside', '.env', '.git/config']) {
        expect(await use(cwd, name, input(path))).toMatch(/^Error: .*(outside the project|out of reach)/);
      }
      for (const path of Object.keys(files)) expect(read(parent, path)).toBe('private');
    },
  );

  test.each(CHANGES)('%s obeys the policy, also through a link, and the hook', async (name) => {
    const cwd = folder({ 'plans/a': 'private' });
    symlinkSync('plans', join(cwd, 'src'));
    const policy = { mayWrite: (path) => path.startsWith('src/'), mayRun: false };
    const beforeWrite = () => Promise.reject(new GsdError('file_changed', 'It has unsaved edits.'));
    expect(await use(cwd, name, input('src/a'), { policy })).toMatch(/may not change/);
    expect(await use(cwd, name, input('plans/a'), { policy: READ_ONLY })).toMatch(/no tool/);
    expect(await use(cwd, name, input('plans/a'), { beforeWrite })).toMatch(/unsaved edits/);
    expect(read(cwd, 'plans/a')).toBe('private');
  });
});

describe('run_command', () => {
  const command = 'echo ran> ran.txt && echo hello&& exit 3';

  test('runs what was approved, and reports the result', async () => {
    const cwd = folder();
    const approve = vi.fn(async () => true);
    const result = await use(cwd, 'run_command', { command }, { approve });
    expect(approve.mock.calls).toEqual([[command]]);
    expect(dataOf(result)).toBe('hello\n');
    expect(result).toMatch(/Exit code 3\.$/);
    expect(readdirSync(cwd)).toEqual(['ran.txt']);
  });

  test.each([
    ['when declined', command, { approve: async () => false }, /declined/],
    ['against the policy', command, { policy: READ_ONLY }, /no tool/],
    ['with hidden characters', `${command} \u202e`, {}, /control characters/],
  ])('runs nothing %s', async (_, command, options, advice) => {
    const cwd = folder();
    expect(await use(cwd, 'run_command', { command }, options)).toMatch(advice);
    expect(readdirSync(cwd)).toEqual([]);
  });
});
