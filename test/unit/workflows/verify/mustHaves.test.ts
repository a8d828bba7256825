import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ProjectStore } from '../../../../extension/project/store';
import { checkMustHaves, truthsOf } from '../../../../extension/workflows/verify/mustHaves';
import { cli } from '../../../support/cli';
import { folder, writeFiles } from '../../../support/files';
import { repository } from '../../../support/git';
import { lines, load, plan, sourceIn, summary, task } from '../../../support/planning';

const CODE = {
  '.gitignore': lines('dist/', '*.log'),
  '.npmrc': 'fund=false\n',
  'src/a.ts': lines('import {', '  store,', "} from './b';", 'export function run() {}'),
  'src/b.ts': lines('export class store { save() {} }'),
  'src/index.ts': "export * from './a';\n",
  'src/Chart.m': 'function render()\n  drawAxes()\n',
  'src/(shop)/[id]/page.tsx': '',
  'docs/User Guide.md': 'Hello\n',
  'db/20260102_init.sql': '',
  'apps/web/lib/c.ts': '',
  '.planning/milestones/v1-phases/00-old/NOTES.md': 'Kept\n',
  '.planning/todos/completed/tidy.md': '',
};

const stateOf = ({ passed, blocking }) => ({ true: 'pass', false: blocking ? 'block' : 'doubt' })[passed];

async function states(root, mayRunGit = false) {
  const { phases } = await new ProjectStore(sourceIn(root, {}), { trusted: mayRunGit }).read();
  return (await checkMustHaves(root, phases[0], { mayRunGit })).map(stateOf).join(' ');
}
const promising = (...artifacts) => plan('01-01', { must_haves: { artifacts } });

test.each([
  ['src/a.ts::run', 'pass pass'],
  ['src/b.ts:store.save', 'pass pass'],
  ['src/a.ts#walk', 'pass doubt'],
  ['src/a.ts:12-20', 'pass'],
  ['src/a.ts (new, small)', 'pass'],
  ['src/a.ts: the runner, and more', 'pass'],
  ['`src/a.ts` with one step less', 'pass'],
  [{ 'src/a.ts': 'the runner' }, 'pass'],
  ['a.ts', 'pass'],
  ['@src/a.ts', 'pass'],
  ['src/', 'pass'],
  ['src/**/*.tsx', 'pass'],
  ['src/(shop)/[id]/page.tsx', 'pass'],
  ['docs/User Guide.md', 'pass'],
  ['db/<timestamp>_init.sql', 'pass'],
  ['/Users/me/app/src/a.ts', 'pass'],
  ['C:\\Users\\me\\code\\app\\src\\a.ts', 'pass'],
  ['.planning/phases/00-old/NOTES.md', 'pass'],
  ['.planning/todos/pending/tidy.md', 'pass'],
  [{ path: '.npmrc', contains: 'fund' }, 'pass doubt'],
  [{ path: 'src/a.ts', contains: 'run, store' }, 'pass pass'],
  [{ path: 'src/a.ts', contains: 'run, walk' }, 'pass doubt'],
  [{ path: 'src/', contains: 'drawAxes', min_lines: 6 }, 'pass pass pass'],
  [{ path: 'src/index.ts', exports: ['run()'] }, 'pass pass'],
  [{ path: 'src/b.ts', exports: ['store.load'] }, 'pass doubt'],
  ['src/{a, gone}.ts', 'pass block'],
  ['src/a.ts, src/gone.ts', 'pass block'],
  ['src/gone.ts::run', 'block'],
  ['gone.ts', 'block'],
  ['gone/', 'block'],
  ['src/*.css', 'block'],
  ['src/a.css', 'block'],
  ['lib/a.ts', 'block'],
  ['Dockerfile', 'block'],
  ['/Users/me/app/src/gone.ts', 'block'],
  ['dist/app.js', 'doubt'],
  ['src/debug.log', 'doubt'],
  ['src/a.js', 'doubt'],
  ['lib/c.ts', 'doubt'],
  ['db/20260101_init.sql', 'doubt'],
  ['UserService', 'doubt'],
  ['Chart.render', 'doubt'],
  ['../outside.ts', 'doubt'],
  ['~/.config/src/a.ts', 'doubt'],
  ['/tmp/copy/src/a.ts', 'doubt'],
  ['https://example.invalid/a.ts', 'doubt'],
])('the artifact %j gives: %s', async (artifact, expected) => {
  expect(await states(folder({ ...CODE, ...promising(artifact) }))).toBe(expected);
});

test.each([
  [{ from: 'src/a.ts', to: 'src/b.ts', pattern: 'import.*store.*from' }, 'pass'],
  [{ from: 'src/a.ts', to: 'src/b.ts', pattern: 'class store' }, 'pass'],
  [{ from: 'a.ts::run', to: 'src/b.ts:store' }, 'pass'],
  [{ from: 'src/*.ts', to: 'a library', pattern: 'save\\(' }, 'pass'],
  [{ from: 'Chart.render', to: 'drawAxes', pattern: 'drawAxes' }, 'pass'],
  [{ from: 'src/a.ts', to: 'src/b.ts', pattern: 'drawAxes' }, 'doubt'],
  [{ from: 'src/gone.ts', to: 'src/b.ts', pattern: 'store' }, 'doubt'],
])('the link %j gives: %s', async (link, expected) => {
  expect(await states(folder({ ...CODE, ...plan('01-01', { must_haves: { key_links: [link] } }) }))).toBe(
    expected,
  );
});

test.each([
  [{ body: 'Rename `src/old.ts` to `src/a.ts`.' }, 'doubt'],
  [{ body: '`src/old.ts` is deleted.' }, 'doubt'],
  [{ files_deleted: ['src/old.ts'] }, 'doubt'],
  [{ tasks: [task({ name: 'Delete the first parser', files: 'src/old.ts' })] }, 'doubt'],
  [{ files_modified: ['src/old.ts'] }, 'block'],
  [{ body: 'Do not delete src/old.ts.' }, 'block'],
  [{ body: 'Rename src/a.ts to src/old.ts. Delete src/old.tsx.' }, 'block'],
  [{ body: 'src/old.ts: removed the cache' }, 'block'],
])('an absent artifact, where a later plan has %j, gives: %s', async (keys, expected) => {
  const later = { ...plan('01-02', keys), ...summary('01-02') };
  expect(await states(folder({ ...CODE, ...promising('src/old.ts'), ...later }))).toBe(expected);
});

test('a deletion in an earlier plan, or in one that has not run, excuses nothing', async () => {
  const deleting = (id) => plan(id, { files_deleted: ['src/old.ts'] });
  const promise = plan('01-02', { must_haves: { artifacts: ['src/old.ts'] } });
  expect(
    await states(folder({ ...deleting('01-01'), ...summary('01-01'), ...promise, ...deleting('01-03') })),
  ).toBe('block');
});

test('git is asked for the rules above a project, unless it may not run', async () => {
  const top = repository({ '.gitignore': 'generated/\n' });
  const root = join(top, 'app');
  writeFiles(root, promising('generated/client.ts'));
  expect([await states(root, true), await states(root, false)]).toEqual(['doubt', 'block']);
});

test('a link that leads out of the project is not followed', async () => {
  const root = folder(promising({ path: 'out/a.ts', contains: 'x' }, 'out/*.ts'));
  symlinkSync(folder({ 'a.ts': 'x' }), join(root, 'out'), 'junction');
  expect(await states(root)).toBe('doubt doubt');
});

test('an artifact or a link that is a sentence goes to the verifier', async () => {
  const must_haves = { artifacts: ['A release with notes', 'none'], key_links: ['The menu opens the page'] };
  const { phases } = await load(plan('01-01', { must_haves }));
  expect(truthsOf(phases[0])).toEqual(['A release with notes', 'The menu opens the page']);
});

test('the command line tells a doubt from a blocking miss, and exits 2 for either', async () => {
  const root = folder({ ...CODE, ...promising('dist/app.js') });
  const { code, out } = await cli(root, ['must-haves', '1', '--json']);
  expect([code, JSON.parse(out).checks]).toEqual([
    2,
    [
      {
        kind: 'artifact',
        target: 'dist/app.js',
        passed: false,
        blocking: false,
        detail: expect.stringContaining('ignores'),
      },
    ],
  ]);
  writeFiles(root, plan('01-01', { must_haves: '\n  artifacts: *nowhere\n - : [' }));
  expect(await states(root)).toBe('block');
});
