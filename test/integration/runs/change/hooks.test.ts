import { describe, expect, test } from 'vitest';
import { conventional } from '../../../../extension/runs/commit';
import { inShell, ISOLATIONS, isTidy, phase, planOf, summaryOf, writing } from '../../../support/executing';
import { read, writeFiles } from '../../../support/files';
import { git, heldBranches, subjects } from '../../../support/git';
import { lend, manifest, useRealTools } from '../../../support/realTools';
import { answer } from '../../../support/scriptedModel';
import { done } from '../../../support/workflow';

useRealTools();

function withHusky(hooks, ...parts) {
  const sample = phase(
    {
      '.gitignore': 'node_modules/\n',
      'package.json': manifest({
        'lint-staged': { '*.js': 'prettier --write' },
        commitlint: { extends: ['@commitlint/config-conventional'] },
      }),
    },
    Object.fromEntries(Object.entries(hooks).map(([name, script]) => [`.husky/${name}`, `${script}\n`])),
    ...parts,
  );
  lend(sample.root, '@commitlint/config-conventional');
  inShell(sample.root, 'husky');
  return sample;
}

describe.each(ISOLATIONS)('with %s isolation', { timeout: 180_000 }, (isolation) => {
  const execute = `execute 1 --isolation ${isolation}`;

  test('lint-staged formats the work, commitlint passes every subject, and undo takes it back', async () => {
    const hooks = { 'pre-commit': 'lint-staged', 'commit-msg': 'commitlint --edit "$1"' };
    const { root, run } = withHusky(
      hooks,
      planOf('01-01', { name: 'Task 1: Create the API client.', verify: 'node a.js' }),
    );
    writeFiles(root, { 'mine.js': 'let   mine' });
    git(root, 'add', 'mine.js');
    await run(execute, [writing({ 'a.js': 'let   a' })]);
    expect([subjects(root), git(root, 'show', 'HEAD:a.js'), git(root, 'status', '--short')]).toEqual([
      ['feat(01-01): create the API client', 'docs(01-01): complete Deliver 01-01 plan'],
      'let a;',
      'A  mine.js',
    ]);
    expect((await run('undo')).status).toBe('done');
    expect([git(root, 'ls-files', 'a.js'), git(root, 'status', '--short'), read(root, 'mine.js')]).toEqual([
      '',
      'A  mine.js',
      'let   mine',
    ]);
  });

  test('what a hook rewrites is checked again, and is not committed if it then fails', async () => {
    const sample = withHusky(
      { 'pre-commit': 'lint-staged' },
      planOf('01-01', { verify: `grep -q "'a'" a.js` }),
    );
    const { requests } = await sample.run(execute, [
      writing({ 'a.js': "let a = 'a'" }),
      answer({ status: 'blocked' }),
    ]);
    expect([requests[1].brief, subjects(sample.root), isTidy(sample.root)]).toEqual([
      expect.stringContaining('A commit hook rewrote the work'),
      [],
      true,
    ]);
  });

  test("a hook's complaint goes back to the model, and work that it never passes is held", async () => {
    const hooks = { 'pre-commit': 'if grep -s debugger a.js; then echo No debugging; exit 1; fi' };
    const sample = withHusky(hooks, planOf('01-01', {}));
    const { status, requests } = await sample.run(execute, writing({ 'a.js': 'debugger' }));
    const [held] = heldBranches(sample.root);
    expect([
      status,
      requests[1].brief,
      git(sample.root, 'show', `${held}:a.js`),
      isTidy(sample.root),
    ]).toEqual(['failed', expect.stringContaining('No debugging'), 'debugger', true]);
    await sample.run(execute, [writing({ 'a.js': 'debugger' }), writing({ 'a.js': '' })]);
    expect([summaryOf(sample) !== null, isTidy(sample.root)]).toEqual([true, true]);
  });
});

test('a rewrite that the hook does not stage is committed all the same', async () => {
  const { root, run } = withHusky({ 'pre-commit': 'prettier --write a.js' }, planOf('01-01', {}));
  await run('execute 1', [writing({ 'a.js': 'let   a' })]);
  expect([git(root, 'show', 'HEAD~1:a.js'), subjects(root).length, isTidy(root)]).toEqual([
    'let a;',
    2,
    true,
  ]);
});

test('the model can word a subject that a hook of the project asks for', async () => {
  const { root, run } = withHusky({ 'commit-msg': 'grep -qE "SHOP-|^docs" "$1"' }, planOf('01-01', {}));
  await run('execute 1', [
    writing({ 'a.js': '' }),
    answer({ status: 'done', commit_subject: 'SHOP-7 add it' }),
  ]);
  expect(subjects(root)[0]).toBe('SHOP-7 add it');
});

test('a model that switches a hook off is not committed past it', async () => {
  const { root, run } = withHusky({ 'pre-commit': 'exit 1' }, planOf('01-01', {}));
  const { text } = await run('execute 1', [writing({ 'a.js': '', '.husky/pre-commit': '' }), done()]);
  expect([text, subjects(root)]).toEqual([expect.stringContaining('changed the hook'), []]);
});

test.each([
  ['feat(01-01): Create the store.', 'feat(01-01): create the store'],
  ['feat(01-01): API, and its tests', 'feat(01-01): `API`, and its tests'],
  ['feat(01-01): Éclair menu', 'feat(01-01): éclair menu'],
  [`fix: ${'Long '.repeat(30)}`, `fix: long ${'Long '.repeat(17)}Long…`],
])('%j becomes a subject that commitlint passes', (subject, expected) => {
  const { root } = withHusky({ 'commit-msg': 'commitlint --edit "$1"' });
  git(root, 'commit', '--allow-empty', '-m', conventional(subject));
  expect(subjects(root)).toEqual([expected]);
});
