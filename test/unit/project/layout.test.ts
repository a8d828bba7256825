import { mkdirSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { digestOf } from '../../../extension/project/freshness';
import { Workspace } from '../../../extension/project/workspace';
import { cli, json } from '../../support/cli';
import { folder, writeFiles } from '../../support/files';
import { commitAll, repository } from '../../support/git';
import {
  frontMatter,
  lines,
  load,
  phaseFile,
  plan,
  roadmap,
  summary,
  verification,
} from '../../support/planning';

const under = (base, ...paths) => Object.fromEntries(paths.map((path) => [`${base}/${path}`, '# Text\n']));
const phasesOf = async (root, ...flags) =>
  (await json(root, 'status', ...flags)).projects.flatMap(({ phases }) => phases);

test('phases are ordered part by part, and a number in a name is no part of the id', async () => {
  const names = [
    '1020-big',
    '02.10-j',
    '02.9-i',
    '066-old',
    '07-2030-targets',
    'JT-03-export',
    '12A-side',
    'spike',
  ];
  const { phases } = await load(under('.planning/phases', ...names.map((name) => `${name}/PLAN.md`)));
  expect(phases.map(({ id }) => id)).toEqual(['2.9', '2.10', '3', '7', '12A', '66', '1020', 'spike']);
});

test('the next phase follows the roadmap, past inserted folders and the backlog', async () => {
  const root = folder({
    ...roadmap('- [x] Phase 1: A', '- [ ] Phase 2: B', '### Phase 999.1: Someday', '### Phase 0: Zero'),
    ...plan('02.1-01'),
  });
  expect(await json(root, 'next')).toMatchObject({ workflow: 'plan', args: ['2'] });
});

test('plans pair with summaries by name or by number', async () => {
  const { phases } = await load(
    under(
      '.planning/phases/03-a',
      '03-00-PLAN.md',
      '03-01-login-PLAN.md',
      '03-01-signin-SUMMARY.md',
      '03-01b-PLAN.md',
      '03-02-PLAN.md',
      '03-P02-SUMMARY.md',
      '03-gaps-PLAN.md',
    ),
    under('.planning/phases/04-b', 'PLAN.md', '04-SUMMARY.md'),
    under('.planning/phases/05-c', 'plans/PLAN-01.md', 'plans/SUMMARY-01.md'),
  );
  expect(phases.flatMap(({ plans }) => plans.map(({ id, status }) => `${id} ${status}`))).toEqual([
    '03-00 planned',
    '03-01 executed',
    '03-01b planned',
    '03-02 executed',
    '03-gaps planned',
    '04 executed',
    '05-01 executed',
  ]);
});

test.each([
  '[03-01]',
  '["01"]',
  '[01]',
  '[1]',
  '3-1',
  '[P01]',
  '[03-01-login]',
  '[03-01-PLAN.md]',
  '[03-01-PLAN]',
  '[3.1]',
  '\n  - Plan 01',
])('depends_on: %j names plan 03-01', async (written) => {
  expect(
    (await load(plan('03-01'), plan('03-02', { depends_on: written }))).phases[0].plans[1],
  ).toMatchObject({ dependsOn: ['03-01'], wave: 2 });
});

test('a dependency may be a plan of another phase, or a whole phase', async () => {
  const { phases } = await load(
    plan('02-01'),
    plan('73-01'),
    plan('74-01', { depends_on: '[02-01, Phase 2, 02-auth, 73]' }),
  );
  expect(phases[2].plans[0]).toMatchObject({
    dependsOn: ['02-01'],
    dependsOnPhases: ['2', '73'],
    unknownDependencies: [],
    wave: 1,
  });
});

describe('archives and workstreams', () => {
  const files = {
    ...roadmap('- [x] Phase 1: Old', '- [ ] Phase 4: Live'),
    ...under(
      '.planning',
      'milestones/v1.0-phases/01-old/PLAN.md',
      'milestones/next/phases/01-again/PLAN.md',
      'archive/v1.1/phases/03-c/PLAN.md',
    ),
    ...under('.planning/workstreams/web', 'phases/07-web/PLAN.md', 'milestones/v1-phases/06-w/PLAN.md'),
  };
  const ids = async (root, ...flags) =>
    (await phasesOf(root, ...flags)).map(({ id, archived }) => `${id}${archived ? ' archived' : ''}`);

  test('are added by --all, and a workstream is chosen by flag, variable or file', async () => {
    const root = folder(files);
    expect(await ids(root)).toEqual(['4']);
    expect(await ids(root, '--all')).toEqual([
      '1 archived',
      '1 archived',
      '3 archived',
      '4',
      '6 archived',
      '7',
    ]);
    expect(await ids(root, '--ws', 'web')).toEqual(['7']);
    expect((await cli(root, ['status'], { GSD_WORKSTREAM: 'web' })).out).toContain('Phase 7');
    writeFiles(root, { '.planning/active-workstream': 'web\n' });
    expect(await ids(root)).toEqual(['7']);
  });

  test('are read in the editor only on demand', async () => {
    const workspace = new Workspace({ trusted: true }, expect.unreachable);
    onTestFinished(() => workspace.dispose());
    await workspace.open([folder(files)]);
    const read = () => workspace.projects.flatMap(({ phases }) => phases.map(({ id }) => id));
    expect(read()).toEqual(['4']);
    await workspace.loadArchive(workspace.projects[0].id, 'v1.1');
    await workspace.wake(workspace.dormant[0].id);
    expect(read()).toEqual(['3', '4', '7']);
  });
});

test('quick tasks and debug sessions are listed', async () => {
  const project = await load(
    under(
      '.planning/quick',
      '260301-a1b-fix-typo/260301-a1b-PLAN.md',
      '7-add-icon/PLAN.md',
      '7-add-icon/SUMMARY.md',
    ),
    under('.planning/debug', 'knowledge-base.md', 'resolved/old.md'),
    {
      '.planning/debug/crash.md': frontMatter({ status: 'investigating', trigger: 'It crashes' }),
      '.planning/debug/leak.md': frontMatter({ status: 'solved' }),
    },
  );
  expect(project.quickTasks).toMatchObject([
    { name: 'fix typo', done: false },
    { name: 'add icon', done: true },
  ]);
  expect(project.debugSessions.map(({ title, resolved }) => `${title} ${resolved}`)).toEqual([
    'It crashes false',
    'leak true',
    'old true',
  ]);
});

test('a task graph is a project, with waves from its dependencies', async () => {
  const tasks = [
    { id: 'a', title: 'A', status: 'completed' },
    { id: 2, title: 'B', status: 'prototype', dependencies: ['a'] },
    { id: '3', title: 'C', status: 'pending', dependencies: [2] },
  ];
  const root = folder({ '.ultra/tasks/tasks.json': JSON.stringify({ tasks }, null, 2) });
  expect((await phasesOf(root))[0].tasks.map(({ status, line }) => [status, line])).toEqual([
    ['done', 3],
    ['active', 8],
    ['todo', 16],
  ]);
  expect((await json(root, 'waves', 'tasks')).waves).toEqual([['a'], ['2'], ['3']]);
});

test('a task list with nothing to read says so, and shows the expected form', async () => {
  const root = folder({ 'TASKS.md': 'Some thoughts.\n' });
  expect(await phasesOf(root)).toEqual([]);
  expect(await cli(root, ['status'])).toMatchObject({
    code: 0,
    out: expect.stringMatching(/Nothing to read.*- \[ \]/),
  });
});

describe('a verification is stale', () => {
  const files = { ...plan('01-01'), ...summary('01-01'), ...verification('01', 'passed') };
  const status = async (root) => (await phasesOf(root))[0].status;

  test('when a summary is newer', async () => {
    const root = folder(files);
    utimesSync(join(root, Object.keys(verification('01'))[0]), 1, 1);
    expect(await status(root)).toBe('executed');
  });

  test('when a summary was committed later, whatever the files say of themselves', async () => {
    const root = repository(files);
    expect(await status(root)).toBe('verified');
    writeFiles(root, summary('01-01', { redone: true }));
    commitAll(root, 'Redo', '2090-01-01T00:00:00Z');
    expect(await status(root)).toBe('executed');
  });

  test('when a file that it covers has changed', async () => {
    const root = folder({ ...files, 'a.js': 'one' });
    const covered_files = [...Object.keys(files).slice(0, 2), 'a.js'];
    writeFiles(
      root,
      verification('01', 'passed', { covered_files, covered_digest: digestOf(root, covered_files) }),
    );
    expect(await status(root)).toBe('verified');
    writeFiles(root, { 'a.js': 'two' });
    expect(await status(root)).toBe('executed');
  });
});

test.each([
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  [
    'Windows-1252',
    (text) =>
      Buffer.from(
        text
          .replaceAll('—', '\x97')
          .replaceAll('…', '\x85')
          .replace(/[\u0100-\uffff]/g, '?'),
        'latin1',
      ),
  ],
  ['trailing spaces', (text) => text.replaceAll('\n', '  \n')],
])('the example reads the same with %s', async (_, save) => {
  const example = resolve('example');
  const paths = readdirSync(example, { recursive: true }).filter((path) => /\.md$|config\.json$/.test(path));
  const root = folder(
    Object.fromEntries(paths.map((path) => [path, save(readFileSync(join(example, path), 'utf8'))])),
  );
  for (const command of ['status', 'coverage', 'check'])
    expect(await json(root, command)).toEqual(await json(example, command));
});

test('names match in any letter case', async () => {
  const root = folder({
    '.planning/roadmap.md': '### PHASE 1: Up\n',
    '.planning/Phases/01-a/01-01-plan.md': lines('---', 'Wave: 2', '---', '<TASK><NAME>Go</NAME></TASK>'),
    'tasks.md': '- [X] A',
  });
  expect(await phasesOf(root)).toMatchObject([
    { name: 'Up', plans: [{ wave: 2, tasks: [{ name: 'Go' }] }] },
    { tasks: [{ status: 'done' }] },
  ]);
});

test('a file past a limit is reported and never counts as done, while the rest loads', async () => {
  const root = folder({
    ...plan('01-01'),
    ...plan('01-02'),
    ...phaseFile('01-02-SUMMARY.md', 'x'.repeat(11 * 1024 * 1024)),
  });
  const phase = join(root, '.planning/phases/01-work');
  symlinkSync('01-03-PLAN.md', join(phase, '01-03-PLAN.md'));
  mkdirSync(join(root, 'src'));
  symlinkSync(root, join(root, 'src/loop'));
  writeFileSync(join(root, '.planning/config.json'), '['.repeat(100_000));
  const { diagnostics } = await json(root, 'check');
  expect(diagnostics.map(({ code, path }) => `${code} ${path.split('/').at(-1)}`)).toEqual([
    'limit-exceeded config.json',
    'limit-exceeded 01-03-PLAN.md',
    'limit-exceeded 01-02-SUMMARY.md',
  ]);
  expect((await phasesOf(root))[0].plans.map(({ status }) => status)).toEqual([
    'planned',
    'planned',
    'planned',
  ]);
});
