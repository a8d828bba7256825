import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { demoScript } from '../../scripts/demo/script';
import { gitCopy } from '../../scripts/lib/gitCopy.mjs';
import { EXAMPLE } from '../../scripts/lib/paths.mjs';
import { inShell } from '../support/executing';
import { folder, read } from '../support/files';
import { commitAll, git, heldBranches, subjects } from '../support/git';
import { project } from '../support/workflow';

// A whole phase starts dozens of real test runs.
vi.setConfig({ testTimeout: 240_000 });

const QUESTION = 'by name or by shop order?';
const CHECKLIST = { 'TASKS.md': '' };

/** A git copy of the example, whose workflows run on the demo's script. */
function example({ like = {}, openFolders = (root) => [root] } = {}) {
  const root = gitCopy(EXAMPLE, folder({}));
  const replyTo = demoScript(root);
  const model = ({ brief, tools, round, messages }) =>
    replyTo({
      folders: openFolders(root),
      prompt: brief,
      tools: tools.map(({ name }) => name),
      round,
      results: messages.flatMap(({ results = [] }) => results.map(({ text }) => text)),
    }).calls;
  const { run } = project(like, { root });
  return { root, run: (line) => run(line, model) };
}

function shoppingList(root) {
  const commands = ['keep eggs 6', 'keep milk 2', 'shop'].map((args) => `node bin/larder.js ${args}`);
  return inShell(root, commands.join(' && '));
}

test('T4 is done, checked and committed, and its summary says that a script did it', async () => {
  const { root, run } = example({ like: CHECKLIST });
  const outcome = await run('run T4');
  expect(outcome).toMatchObject({ status: 'done', text: expect.stringContaining('demo script') });
  expect(read(root, 'TASKS.md')).toContain('- [x] **T4**');
  expect(subjects(root)).toEqual(['feat(phase-1): `T4` — Print the use-by date']);

  expect((await run('undo')).status).toBe('done');
  expect(read(root, 'TASKS.md')).toContain('- [ ] **T4**');
});

test('every open finding is fixed, each in a commit with a test', async () => {
  const { root, run } = example();
  expect((await run('fix 2 --all')).text).toContain('4 of 4 findings fixed');
  expect(subjects(root).filter((subject) => subject.startsWith('fix(02): resolve'))).toHaveLength(4);
  expect(
    git(root, 'diff', '--name-only', '--diff-filter=A', ':/^Start', 'HEAD', '--', 'test').split('\n'),
  ).toHaveLength(4);
});

test('phase 3 stops at a question, the answer decides the order, and an earlier fix survives', async () => {
  const { root, run } = example();
  await run('fix 2 WR-03');
  const outcome = await run('execute 3');
  expect(outcome).toMatchObject({ status: 'stopped', text: expect.stringContaining(QUESTION) });
  expect(outcome.text).toContain('03-01 is done');
  const [held] = heldBranches(root);
  expect(git(root, 'show', `${held}:src/aisles.js`)).toContain('byAisle');
  expect(git(root, 'ls-files', 'src/aisles.js')).toBe('');

  expect((await run('resume --hint "By name, not by shop order"')).text).toContain(
    'Shopping list is verified',
  );
  expect(git(root, 'status', '--short')).toBe('');
  expect(shoppingList(root)).toContain('Dairy\n[ ] 6 eggs\n[ ] 2 milk');
  expect(read(root, 'src/commands.js')).toContain('checkDays(days)');
});

test('a file that its edit no longer fits is left alone', async () => {
  const { root, run } = example({ like: CHECKLIST });
  writeFileSync(join(root, 'src/label.js'), 'export const label = ({ name }) => name.toUpperCase();\n');
  commitAll(root);
  expect((await run('run T4')).text).toContain('no longer fits');
  expect(read(root, 'TASKS.md')).toContain('- [ ] **T4**');
});

test('a question, and any other work, are told what the script can do', async () => {
  const offer = /I am a script.*phase 3.*T4.*findings/;
  const { root, run } = example({ like: CHECKLIST });
  expect((await run('ask What is left?')).text).toMatch(offer);
  expect(await run('run T5')).toMatchObject({ status: 'failed', text: expect.stringMatching(offer) });
  await expect(example().run('review 1 --files src/label.js')).rejects.toThrow(offer);
  expect(subjects(root)).toEqual([]);

  const withoutTools = { folders: [root], prompt: 'Hello', tools: [], round: 0, results: [] };
  expect(demoScript(root)(withoutTools).text).toMatch(offer);
});

test.each([
  ['another folder', () => [EXAMPLE]],
  ['a second folder', (root) => [root, EXAMPLE]],
  ['no folder', () => []],
])('with %s open, even a task that it knows is refused', async (_, openFolders) => {
  const { root, run } = example({ like: CHECKLIST, openFolders });
  expect((await run('run T4')).text).toContain('I leave this project alone');
  expect(read(root, 'src/label.js')).not.toContain('Use by');
});
