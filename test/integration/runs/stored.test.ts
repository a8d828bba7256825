/** Runs as the first release stored them: a journal of version 1, a backup of version 1, and linked dependencies. */
import { createHash } from 'node:crypto';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { storageOf } from '../../../extension/runs/storage';
import { ALLOW, byFile, isTidy, phase, planOf, shell, summaryOf, writing } from '../../support/executing';
import { read, writeFiles } from '../../support/files';
import { commitAll, git, subjects } from '../../support/git';
import { summary } from '../../support/planning';
import { done, write } from '../../support/workflow';

const ID = '260101120000-abcd';
const FILES = {
  ...planOf('01-01', [{ files: 'a.js' }, { files: 'b.js', verify: 'node b.js' }]),
  '.gitignore': 'node_modules/\n',
  'node_modules/dep/index.js': 'mine',
  'b.js': 'throw 1',
};

/** A run in which the first of two tasks is committed. `ending` gives the events that follow. */
async function storedRun({ isolated, ending }) {
  const sample = phase(FILES);
  const { root, store } = sample;
  const storage = await storageOf(store.source);
  const base = git(root, 'rev-parse', 'HEAD');
  const { tasks } = (await store.read()).phases[0].plans[0];
  const keys = tasks.map(
    ({ text }, index) => `01-01/${index + 1}-${createHash('sha256').update(text).digest('hex').slice(0, 6)}`,
  );

  const cwd = isolated ? join(storage.worktrees, `${ID}-01-01`) : root;
  if (isolated) git(root, 'worktree', 'add', '-q', '-b', `gsd-workbench/${ID}-01-01`, cwd);
  writeFiles(cwd, { 'a.js': '// a' });
  commitAll(cwd, `feat(01-01): Step 1\n\nGSD-Step: ${ID} ${keys[0]};`);
  if (isolated) symlinkSync(join(root, 'node_modules'), join(cwd, 'node_modules'));

  const work = {
    answer: { status: 'done', summary: 'Wrote a.' },
    changes: [{ path: 'a.js', kind: 'added' }],
    strays: [],
    check: 'test -d .',
    dirty: [],
  };
  const step = (key, value) => ({ type: 'step', key, value });
  const events = [
    {
      type: 'header',
      version: 1,
      id: ID,
      project: '.planning',
      workflow: 'execute',
      args: ['1'],
      subject: 'phase 1',
    },
    { type: 'start', pid: 0, args: ['1'] },
    step('01-01/begun', { at: Date.now(), isolated, head: base }),
    ...(isolated ? [step('01-01/fork', { base, branch: 'main' })] : []),
    { type: 'lane', lane: '01-01', state: 'running', note: 'Step 1' },
    step(`${keys[0]}/work`, work),
    step(`${keys[0]}/done`, { status: 'done', commit: git(cwd, 'rev-parse', 'HEAD'), ...work }),
    ...ending(step),
  ];
  const folder = join(storage.state, 'runs', ID);
  const at = '2026-01-01T12:00:00.000Z';
  writeFiles(folder, {
    'journal.jsonl': events.map((event) => `\n${JSON.stringify({ ...event, at })}`).join(''),
  });
  return { ...sample, cwd, backup: join(folder, 'backups', keys[1].replace('/', '-')) };
}

test.each([true, false])(
  'a run that died in its second task resumes there, and can be undone (worktree: %s)',
  async (isolated) => {
    const sample = await storedRun({ isolated, ending: () => [] });
    const { root, cwd, backup } = sample;
    writeFiles(backup, {
      0: 'throw 1',
      'index.jsonl': '{"path":"b.js","copy":"0","mode":33188,"stamp":"0"}\n',
    });
    writeFiles(cwd, { 'b.js': '// half' });

    const emptying = shell('case "$PWD" in */worktrees/*) rm -rf node_modules/*;; esac');
    const { status, requests } = await sample.run(
      'resume',
      [[emptying, write('b.js', '// b'), done()]],
      ALLOW,
    );
    expect([status, requests[0].brief.includes('// half'), read(root, 'node_modules/dep/index.js')]).toEqual([
      'done',
      false,
      'mine',
    ]);
    expect([subjects(root).slice(0, 2), summaryOf(sample), isTidy(root)]).toEqual([
      ['feat(01-01): Step 1', 'feat(01-01): step 2'],
      expect.stringContaining('Step 1: Wrote a.'),
      true,
    ]);
    await sample.run('undo');
    expect([git(root, 'ls-files', 'a.js'), read(root, 'b.js'), summaryOf(sample)]).toEqual([
      '',
      'throw 1',
      null,
    ]);
  },
);

test("a failed run's kept worktree is merged, and its link to the dependencies is no mend to commit", async () => {
  const ending = () => [{ type: 'end', state: 'failed', message: '0 of 1 plan executed.' }];
  const { root, run } = await storedRun({ isolated: true, ending });
  await run('execute 1 --isolation in-place', byFile({ 'b.js': writing({ 'b.js': '' }) }));
  expect([git(root, 'ls-files', '*.js', 'node_modules'), isTidy(root)]).toEqual(['a.js\nb.js', true]);
});

test('a finished run is undone', async () => {
  const ending = (step) => [
    step('01-01/merged', true),
    step('01-01/recorded'),
    { type: 'lane', lane: '01-01', state: 'done', note: '' },
    { type: 'end', state: 'done', message: '1 of 1 plan executed.' },
  ];
  const sample = await storedRun({ isolated: false, ending });
  writeFiles(sample.root, summary('01-01'));
  commitAll(sample.root, `docs(01-01): complete Deliver 01-01 plan\n\nGSD-Step: ${ID} 01-01/docs;`);
  expect((await sample.run('undo 01-01')).status).toBe('done');
  expect([git(sample.root, 'ls-files', 'a.js'), summaryOf(sample)]).toEqual(['', null]);
});
