import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, json } from '../../support/cli';
import { folder, read } from '../../support/files';
import { repository } from '../../support/git';
import { config, lines, plan } from '../../support/planning';

const CONFIG = '.planning/config.json';
const sound = { ...plan('01-01'), ...config({}), 'TASKS.md': '# Tasks\n' };

test.each([
  ['usage', [], sound],
  ['usage', ['status', '--nope'], sound],
  ['usage', ['status', '--pick'], sound],
  ['usage', ['status', '--cwd', '--json'], sound],
  ['usage', ['status', '--cwd', 'nowhere'], sound],
  ['usage', ['next', '--pick', 'nope'], sound],
  ['usage', ['task', 'done', 'TASKS.md'], sound],
  ['usage', ['task', 'done', '../TASKS.md:1'], sound],
  ['sdk_unknown_command', ['nope'], sound],
  ['sdk_unknown_command', ['state.load'], sound],
  ['sdk_unknown_command', ['task', 'nope'], sound],
  ['sdk_missing_arg', ['waves'], sound],
  ['sdk_missing_arg', ['task'], sound],
  ['sdk_missing_arg', ['config-set', 'mode'], sound],
  ['phase_not_found', ['check', '9'], sound],
  ['task_not_found', ['task', 'done', 'TASKS.md:1'], sound],
  ['workstream_not_found', ['status', '--ws', '../x'], sound],
  ['summary_no_planning', ['status'], {}],
  ['config_no_file', ['config-get', 'mode'], plan('01-01')],
  ['config_parse_failed', ['config-get', 'mode'], { [CONFIG]: '{"mode": "yolo",}' }],
  ['config_parse_failed', ['config-set', 'mode', 'yolo'], { [CONFIG]: '[]' }],
  ['config_key_not_found', ['config-get', 'constructor'], sound],
  ['config_invalid_key', ['config-set', '__proto__.x', '1'], sound],
  ['config_invalid_value', ['config-set', 'mode', 'wild'], sound],
  ['config_invalid_value', ['config-set', 'context_window', '-5'], sound],
])('%s is the reason for %j', async (reason, args, files) => {
  const { code, out, err } = await cli(folder(files), args, { GSD_JSON_ERRORS: '1' });
  expect([code, out, err.split('\n').length]).toEqual([1, '', 2]);
  expect(JSON.parse(err)).toEqual({ ok: false, reason, message: expect.any(String) });
});

test('errors are words unless JSON is asked for, and help is no error', async () => {
  const root = folder(sound);
  expect((await cli(root, ['waves', '9'])).err).toBe('There is no phase 9. Known phases: 1.\n');
  expect((await cli(root, ['--json-errors', 'waves', '9'])).err).toMatch(/^\{"ok":false/);
  expect(await cli(root, ['--help'])).toMatchObject({ code: 0, out: expect.stringContaining('config-set') });
});

test('check exits 2 on an error and 0 on a warning, for all phases or one', async () => {
  const root = folder({ ...plan('01-01', { depends_on: ['09'] }), ...plan('02-01', { type: undefined }) });
  expect(await cli(root, ['check'])).toMatchObject({
    code: 2,
    out: expect.stringContaining('01-01-PLAN.md:6: error'),
  });
  expect((await cli(root, ['check', '2'])).code).toBe(0);
  expect((await json(root, 'check', '2')).diagnostics).toEqual([
    {
      code: 'frontmatter-invalid',
      severity: 'warning',
      path: '.planning/phases/02-work/02-01-PLAN.md',
      line: 1,
      message: expect.any(String),
    },
  ]);
});

test('--pick prints one field bare', async () => {
  const root = folder(sound);
  expect((await cli(root, ['status', '--pick', 'projects.0.kind'])).out).toBe('planning\n');
  expect((await cli(root, ['waves', '1', '--pick', 'waves[0]'])).out).toBe('["01-01"]\n');
});

test('task done and reopen change one mark, and keep the encoding', async () => {
  const saved = (mark, word) =>
    Buffer.from(
      `\ufeff- [ ] Été\r\n- [${mark}] Été\r\n\r\n| Task | Status |\r\n|-|-|\r\n| Row | ${word} |`,
      'utf16le',
    );
  const root = folder({ 'TASKS.md': saved(' ', 'Todo') });
  for (const line of [2, 6])
    expect(await json(root, 'task', 'done', `TASKS.md:${line}`)).toMatchObject({
      status: 'done',
      changed: true,
    });
  expect(readFileSync(join(root, 'TASKS.md'))).toEqual(saved('x', 'Done'));
  expect(await json(root, 'task', 'done', 'TASKS.md:2')).toMatchObject({ changed: false });
  await cli(root, ['task', 'reopen', 'TASKS.md:2']);
  expect(readFileSync(join(root, 'TASKS.md'))).toEqual(saved(' ', 'Done'));
});

describe('config', () => {
  test('gives a stored value, an older spelling, or the default', async () => {
    const root = repository({
      ...config({ depth: 'comprehensive', parallelization: false, mine: { a: 1 } }),
      '.gitignore': '.planning/',
    });
    const keys = [
      'granularity',
      'parallelization.enabled',
      'mine.a',
      'workflow.research',
      'git.base_branch',
      'commit_docs',
    ];
    expect(await Promise.all(keys.map((key) => json(root, 'config-get', key)))).toEqual([
      'fine',
      false,
      1,
      true,
      null,
      false,
    ]);
  });

  test('is changed in place, with its layout and unknown keys', async () => {
    const root = folder({
      [CONFIG]: lines(
        '{',
        '\t"mode" : "yolo",',
        '\t"workflow": { "research": true },',
        '\t"mine": [1,2]',
        '}',
      ),
    });
    for (const pair of ['mode interactive', 'workflow.research false', 'git.base_branch 2024'])
      await json(root, 'config-set', ...pair.split(' '));
    expect(read(root, CONFIG)).toBe(
      lines(
        '{',
        '\t"mode" : "interactive",',
        '\t"workflow": { "research": false },',
        '\t"mine": [1,2],',
        '\t"git": {',
        '\t\t"base_branch": "2024"',
        '\t}',
        '}',
      ),
    );
  });

  test('keeps both forms of parallelization', async () => {
    const root = folder(config({ parallelization: false }));
    await json(root, 'config-set', 'parallelization.max_concurrent_agents', '2');
    await json(root, 'config-set', 'parallelization', 'true');
    expect(JSON.parse(read(root, CONFIG))).toEqual({
      parallelization: { enabled: true, max_concurrent_agents: 2 },
    });
  });

  test('of a workstream overrides the shared one', async () => {
    const root = folder({
      ...config({ mode: 'yolo', granularity: 'fine' }),
      '.planning/workstreams/web/ROADMAP.md': '',
    });
    await json(root, '--ws', 'web', 'config-set', 'mode', 'interactive');
    expect([
      await json(root, '--ws', 'web', 'config-get', 'mode'),
      await json(root, '--ws', 'web', 'config-get', 'granularity'),
    ]).toEqual(['interactive', 'fine']);
    expect(read(root, CONFIG)).toContain('yolo');
  });
});
