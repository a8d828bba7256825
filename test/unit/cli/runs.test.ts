import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { append, runFolder } from '../../../extension/runs/journalFile';
import { storageOf } from '../../../extension/runs/storage';
import { shellCommand } from '../../../extension/system/quoting';
import { cli, json } from '../../support/cli';
import { folder } from '../../support/files';
import { git, repository } from '../../support/git';
import { plan, task } from '../../support/planning';
import { diligentClaude } from '../../support/standIn';

async function recordRun(root, path, id, ...held) {
  const storage = await storageOf({ root, path });
  const events = [
    { type: 'header', version: 1, id, project: storage.project, workflow: 'run', args: ['a b'], subject: id },
    ...held.map((one) => ({ type: 'held', slot: 'a', lane: '01-01', why: 'It fails', commit: 'c', ...one })),
    { type: 'end', state: 'failed', message: '' },
  ];
  for (const { ref, commit } of held) if (commit !== null) git(root, 'branch', ref);
  for (const event of events) append(runFolder(storage, id), event, `2026-01-0${id}T00:00:00Z`);
}

function failingPhase() {
  const verify = '<automated>node -e "process.exit(1)"</automated>';
  return repository(plan('01-01', { tasks: [task({ files: '01-01.js', verify })] }));
}

const execute = () => ['execute', '1', '--yes', '--agent-command', diligentClaude()];

test('a run that leaves work held ends by saying how to decide on it', async () => {
  expect(await cli(failingPhase(), execute())).toMatchObject({
    code: 2,
    out: expect.stringContaining('--plan 01-01 --discard\n'),
  });
});

test('held work is in the JSON of its run, and runs says how to decide on it', async () => {
  const root = failingPhase();
  const { run, held, requests, tokens } = await json(root, ...execute());
  expect(held).toEqual([
    { plan: '01-01', why: expect.any(String), ref: expect.stringMatching(/^gsd-workbench\//) },
  ]);
  expect(requests).toBe(3);
  expect(await json(root, 'runs', run)).toEqual({
    runs: [{ id: run, workflow: 'execute', args: ['1'], state: 'failed', held, requests, tokens }],
  });

  const { out } = await cli(root, ['runs']);
  expect(out).toContain(`git show ${held[0].ref}\n`);
  for (const flag of ['--hint "…"', '--take-over', '--accept', '--discard'])
    expect(out).toContain(`gsd-workbench resume ${run} --plan 01-01 ${flag}\n`);
});

test('runs covers every project, latest first, with the last try at each piece of work', async () => {
  const root = repository({ '.planning/workstreams/web/ROADMAP.md': '', 'TASKS.md': '- [ ] One\n' });
  await recordRun(root, 'TASKS.md', '1');
  await recordRun(
    root,
    '.planning/workstreams/web',
    '2',
    { ref: 'gsd-workbench/old' },
    { ref: 'gsd-workbench/new', lane: "Tom's task" },
  );
  await recordRun(root, 'TASKS.md', '3');
  const { runs } = await json(root, 'runs');
  expect(runs.map(({ id, held }) => [id, held.map(({ ref }) => ref)])).toEqual([
    ['3', []],
    ['2', ['gsd-workbench/new']],
    ['1', []],
  ]);
  const { out } = await cli(folder(), ['runs', '2', '--cwd', root]);
  expect(out).toContain(`git -C '${root}' show gsd-workbench/new`);
  expect(out).toContain(`gsd-workbench --cwd '${root}' --ws web resume 2 --plan 'Tom'\\''s task' --accept`);
});

test('held work shows its question and the end of its output, inert', async () => {
  const root = repository(plan('01-01'));
  const output = `First\n${'More\n'.repeat(9)}\x1b[2JTwo short\n`;
  await recordRun(root, '.planning', '1', { ref: 'gsd-workbench/held', output, question: 'By name?' });
  const { out } = await cli(root, ['runs']);
  expect(out).toContain(`It asks: By name?\n${'  | More\n'.repeat(9)}  | Two short\n`);
});

test('work that was taken over needs only a plain resume, and work without a commit has no git show', async () => {
  const root = repository(plan('01-01'));
  await recordRun(root, '.planning', '1', { ref: '/kept', commit: null, takenOver: { besides: [] } });
  const { out } = await cli(root, ['runs']);
  expect(out).toMatch(/Check and commit it: +gsd-workbench resume 1\n/);
  expect(out).not.toMatch(/git show|--accept/);
});

test('no runs is no error, and an unknown run is one', async () => {
  const root = repository(plan('01-01'));
  expect(await json(root, 'runs')).toEqual({ runs: [] });
  const { code, err } = await cli(root, ['runs', 'nope', '--json-errors']);
  expect([code, JSON.parse(err).reason]).toEqual([1, 'usage']);
});

test('a shell reads a printed command back as it was meant', () => {
  const words = ['a b', "it's", '$HOME', '`id`', '*', '', '"', 'a;b', '~'];
  const printed = execFileSync('sh', ['-c', shellCommand(['printf', '%s\\n', ...words], 'linux')]);
  expect(String(printed)).toBe(`${words.join('\n')}\n`);
  expect(shellCommand(['run', "it's"], 'win32')).toBe("run 'it''s'");
});
