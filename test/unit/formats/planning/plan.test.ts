import { expect, test } from 'vitest';
import { readCheck } from '../../../../extension/formats/checks/readCheck';
import { parsePlan } from '../../../../extension/formats/planning/plan/read';
import { lines, task } from '../../../support/planning';

const parse = (...parts) => parsePlan(lines(...parts), 'PLAN.md').value;

test('a plan gives its front matter, must-haves, tasks and checkpoints', () => {
  const plan = parse(
    '---',
    'wave: 2',
    'depends_on: [01]',
    'files_modified: [./src/a.ts, src\\b.ts (new)]',
    'autonomous: false',
    'requirements: [FIND-01]',
    'must_haves:',
    '  truths: [A word finds its note]',
    '  artifacts:',
    '    - { path: src/a.ts, min_lines: 20, contains: find, exports: [find] }',
    '  key_links:',
    '    - { from: src/b.ts, to: src/a.ts, via: import, pattern: "find\\\\(" }',
    '---',
    '<objective>Find notes. Then rank them.</objective>',
    task({ name: 'Index', files: 'src/a.ts, src/b.ts', action: 'Use List<Item> when a < b && c.' }),
    '<task type="checkpoint:human-verify" gate="blocking">',
    '  <what-built>The search box</what-built>',
    '</task>',
  );
  expect(plan).toMatchObject({
    title: 'Find notes',
    declaredWave: 2,
    dependencies: ['01'],
    autonomous: false,
    requirements: ['FIND-01'],
  });
  expect(plan.filesModified).toEqual(['src/a.ts', 'src/b.ts']);
  expect(plan.mustHaves).toEqual({
    truths: ['A word finds its note'],
    artifacts: [{ path: 'src/a.ts', minLines: 20, contains: 'find', exports: ['find'] }],
    keyLinks: [{ from: 'src/b.ts', to: 'src/a.ts', via: 'import', pattern: 'find\\(' }],
  });
  expect(plan.tasks).toMatchObject([
    { name: 'Index', line: 15, endLine: 23, type: 'auto' },
    { name: 'The search box', named: false, type: 'checkpoint:human-verify' },
  ]);
  expect(plan.tasks[0].files()).toEqual(['src/a.ts', 'src/b.ts']);
  expect(plan.tasks[0].field('action')).toBe('Use List<Item> when a < b && c.');
});

test.each([
  ['<automated>npm test -- --run</automated><manual>Look at it</manual>', 'npm test -- --run'],
  ['test -f a.js && grep -q "is the answer" a.js', 'test -f a.js && grep -q "is the answer" a.js'],
  ['`swiftlint --strict` passes', 'swiftlint --strict'],
  ['```bash\n# both\ngo vet ./...\ngo test ./... # all\n```', 'go vet ./... && go test ./...'],
  ['npm run build &&\nnpm test', 'npm run build &&\nnpm test'],
  ['./check.sh', './check.sh'],
  ['test -f a || exit 1', 'test -f a || exit 1'],
  ['exit 1', 'exit 1'],
  ['npm test passes and the page loads', 'npm test'],
  ['grep -n dial README.md shows the new section', 'grep -n dial README.md'],
  ['`grep TODO src` returns nothing', '! grep TODO src'],
  ['node check.js exits 0', 'node check.js'],
  ['npm test\nOpen the page', 'npm test'],
])('the check %j holds a command', (check, command) => {
  expect(readCheck(check).commands).toEqual([{ command, canFail: true }]);
});

test.each([
  'The page shows a dial',
  'make sure it opens',
  '<automated>MISSING — the first wave adds it</automated>',
  '',
])('the check %j is prose', (check) => {
  expect(readCheck(check).commands).toEqual([]);
});
