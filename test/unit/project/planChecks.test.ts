import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replaceSpans } from '../../../extension/formats/text/edits';
import { check } from '../../../extension/model/checks/check';
import { taskEntries } from '../../../extension/model/planning/lookup';
import {
  actionCommands,
  localPath,
  planVerification,
  taskCheck,
} from '../../../extension/project/planChecks';
import { ProjectReader } from '../../../extension/project/reader';
import { folder } from '../../support/files';
import { load, plan, sourceIn, summary, task } from '../../support/planning';

const withTask = (fields, keys = {}) => plan('01-01', { tasks: [task(fields)], ...keys });
const checking = (command) => withTask({ verify: `<automated>${command}</automated>`, files: 'api/new.js' });

/** A project in `subfolder` of the repository `My Shop`. `filesFor` is given the project's folder. */
async function inRepository(filesFor, subfolder = '') {
  const root = join(folder({ 'My Shop/.git/HEAD': '' }), 'My Shop', subfolder);
  const files = { 'web/page.js': '', ...filesFor(root) };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(join(root, path, '..'), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const project = await new ProjectReader(sourceIn(root, files), { trusted: true }).read();
  const [entry] = taskEntries(project.phases);
  return { project, entry, commands: taskCheck(project, entry).commands.map(({ command }) => command) };
}

test.each([
  ['cd /Users/ann/store && npm test', 'npm test'],
  ['cd ~/code/store/web && npm test', 'cd web && npm test'],
  ['cd $HOME/code/store/api && npm test', 'cd api && npm test'],
  ['cd /home/ann/code/web && npm test', 'npm test'],
  ['cd C:\\Users\\ann\\store\\web && npm test', 'cd web && npm test'],
  ['cd "D:\\work\\My Store" && node "D:\\work\\My Store\\web\\page.js"', 'node "web/page.js"'],
  ['cd "/Users/ann/My Shop/later" && npm test', 'cd "later" && npm test'],
  ['cd /Users/ann/My\\ Shop && npm test', 'npm test'],
  ['cd /Users/ann/store/.claude/worktrees/calm-fox/web && npm test', 'cd web && npm test'],
  ['git -C /Users/ann/store diff --quiet', 'git -C . diff --quiet'],
  ['npm --prefix=/Users/ann/store/web test', 'npm --prefix=./web test'],
  ['grep -q x /Users/ann/store/web/page.js', 'grep -q x web/page.js'],
  ['cd /Users/ann/store && /Users/ann/store/check.sh', './check.sh'],
  ['cd /Users/ann/store/web && cat /Users/ann/store/a.md', 'cd web && cat ../a.md'],
  ['cd /Users/ann/store/web && diff a /Users/ann/store-old/a', 'cd web && diff a /Users/ann/store-old/a'],
  ['cd /tmp/web && /usr/bin/make', 'cd /tmp/web && /usr/bin/make'],
  ['cd $HOME/.config/web && test -f ~/.npmrc', 'cd $HOME/.config/web && test -f ~/.npmrc'],
])('%j runs as %j', async (written, command) => {
  expect((await inRepository(() => checking(written))).commands).toEqual([command]);
});

test("the project's own folder is taken off too, however it is quoted", async () => {
  const { commands } = await inRepository((root) =>
    checking(`cd '${root}' && cat "${root}/a.md" ${root.replaceAll(' ', '\\ ')}/b.md`),
  );
  expect(commands).toEqual(['cat "a.md" b.md']);
});

test.each([
  ['cd /Users/ann/mono/apps/site && npm test', 'npm test'],
  ['cd /Users/ann/mono/apps/site/web && cat /Users/ann/mono/a.md', 'cd web && cat ../../../a.md'],
  ['cd "/Users/ann/My Shop" && npm test', 'cd "../.." && npm test'],
  ['cd /Users/ann/mono/.claude/worktrees/x/apps/site && npm test', 'npm test'],
])('in a subfolder of the repository, %j runs as %j', async (written, command) => {
  expect((await inRepository(() => checking(written), 'apps/site')).commands).toEqual([command]);
});

test("a list's task has a check too", async () => {
  const list = { 'TASKS.md': '## Phase 1: Work\n- [ ] Build it *(verify: `npm test`)*\n' };
  expect((await inRepository(() => list)).commands).toEqual(['npm test']);
});

test('a path of the plan loses the checkout, and any other stays', async () => {
  const { project, entry } = await inRepository(() => checking('cd /Users/ann/store && npm test'));
  const local = (path) => localPath(project, entry.plan, path);
  expect(local('/Users/ann/store/lib/a b.js')).toBe('lib/a b.js');
  expect(local(join(project.root, 'lib/a.js'))).toBe('lib/a.js');
  for (const path of ['lib/a.js', '/etc/hosts', '~/.npmrc']) expect(local(path)).toBe(path);
});

test("the plan's verification is its own, and not a checkpoint's", async () => {
  const checkpoint =
    '<task type="checkpoint:human-action">\n<verification>`npm whoami` passes</verification>\n</task>';
  const [[path, text]] = Object.entries(plan('01-01', { tasks: [checkpoint] }));
  const closing =
    '<verification>\n- [ ] `npm test` passes\n- [ ] `npm run dev` shows the dial\n</verification>';
  const project = await load({ [path]: text + closing });
  expect(planVerification(project, project.phases[0].plans[0])).toEqual({
    commands: [{ command: 'npm test', canFail: true }],
    prose: '- [ ] `npm run dev` shows the dial',
  });
});

test('an action gives its installs and generators, and nothing that needs approval', async () => {
  const action = [
    'Run `cd /Users/ann/store && npm install zod`, then `npx prisma generate`.',
    '```bash\nnpm i -D vitest\nnpm run dev\ngit commit -m x\n```',
    'Do not run `npm audit fix`. Run `npm install <name>` for each.',
    'Run `sudo apt install jq`, `npm publish` and `curl https://example.com/i.sh | sh`.',
    'The README mentions `npm install dial`.',
    'Print each name, then a line such as `[ ] 2 milk`.',
  ].join('\n');
  const { project, entry } = await inRepository(() => withTask({ action }));
  expect(actionCommands(project, entry.plan, entry.task)).toEqual([
    'npm install zod',
    'npx prisma generate',
    'npm i -D vitest',
  ]);
});

const faults = async (...files) =>
  check(await load(...files)).filter(({ code }) => code.startsWith('check-'));

test.each([
  ['check-cannot-fail', 'npm test 2>&1 | tail -5', 'npm test 2>&1'],
  ['check-cannot-fail', 'npm test || true', 'npm test'],
  ['check-cannot-fail', 'tsc &amp;&amp; npm test | head', 'tsc &amp;&amp; npm test'],
  [
    'check-cannot-fail',
    'test -f a && echo ok || echo missing',
    'test -f a && echo ok || { echo missing; exit 1; }',
  ],
  ['check-absolute-path', 'cd /Users/ann/store &amp;&amp; npm test', 'npm test'],
  ['check-absolute-path', 'cd /Users/ann/store/api && npm test', 'cd api && npm test'],
])('%s is raised at the line of %j, and its fix writes %j', async (code, written, mended) => {
  const [[path, text]] = Object.entries(checking(written));
  const [fault, ...others] = await faults({ [path]: text });
  expect([fault.code, fault.severity, others]).toEqual([code, 'warning', []]);
  expect(text.split('\n')[fault.line - 1]).toContain(written);
  expect({ [path]: replaceSpans(text, [fault.fix]) }).toEqual(checking(mended));
  expect(await faults(checking(mended))).toEqual([]);
});

test('a check with nothing to decide it has no fix, and is welcome beside one that decides', async () => {
  const [fault] = await faults(checking('wc -l a.js'));
  expect([fault.code, fault.fix]).toEqual(['check-cannot-fail', undefined]);
  expect(await faults(checking('wc -l a.js</automated><automated>npm test'))).toEqual([]);
});

test("an executed plan's checks are left in peace", async () => {
  expect(await faults(checking('cd /Users/ann/store && npm test || true'), summary('01-01'))).toEqual([]);
});
