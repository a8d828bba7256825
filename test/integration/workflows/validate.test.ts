import { describe, expect, test } from 'vitest';
import { gitCopy } from '../../../scripts/lib/gitCopy.mjs';
import { EXAMPLE } from '../../../scripts/lib/paths.mjs';
import { folder, read, writeFiles } from '../../support/files';
import { commitAll, git, subjects } from '../../support/git';
import {
  config,
  frontMatter,
  lines,
  phaseFile,
  plan,
  summary,
  task,
  verification,
} from '../../support/planning';
import { answer, call } from '../../support/scriptedModel';
import { done, project, write } from '../../support/workflow';

const testOf = (expected) =>
  lines(
    "const assert = require('node:assert');",
    `require('node:test')('adds', () => assert.equal(require('../add.js')(1, 1), ${expected}));`,
  );
const citing = (file, name, source, uses) =>
  answer({ status: 'done', tests: [{ file, name, source, uses }] });
const CODE = { 'add.js': 'module.exports = (a, b) => a + b;\n' };

describe('validate', () => {
  const ran = (verify = 'It adds') => ({
    ...CODE,
    ...plan('01-01', { requirements: ['A-01'], tasks: [task({ verify })] }),
    ...summary('01-01'),
  });
  const good = () => [write('test/new.test.js', testOf(2)), done()];
  const validation = async ({ store }) => (await store.read()).phases[0].folder.validation.value;

  test('stops with advice where the phase has not run', async () => {
    await expect(project(plan('01-01')).run('validate 1')).rejects.toThrow('Execute it first');
  });

  test('rebuilds the map from the plans, and fills a gap with a test that our code ran', async () => {
    const sample = project(ran());
    expect((await sample.run('validate 1', good)).text).toMatch(/^GAPS FILLED.*no_automated_command/s);
    expect({ ...(await validation(sample)) }).toMatchObject({
      compliant: true,
      rows: [{ command: 'node --test test/new.test.js', status: 'passing' }],
    });
    expect(subjects(sample.root)[0]).toBe('test(01): cover A-01');
  });

  test('a held test goes on with a hint, and then covers its requirement', async () => {
    const sample = project(ran());
    await sample.run('validate 1', () => [write('test/new.test.js', testOf(3)), done()]);
    const { requests } = await sample.run('resume --hint "One and one are two."', good);
    expect(requests[0].brief).toContain('One and one are two.');
    expect((await validation(sample)).rows).toMatchObject([{ status: 'passing' }]);
  });

  test('audits an existing map, and escalates a bug with expected and actual', async () => {
    const rows = ['ok', 'gone', 'red'].map(
      (name, at) => `| A-0${at + 1} | \`node --test test/${name}.test.js\` | ⬜ pending |`,
    );
    const sample = project({
      ...ran(),
      'test/ok.test.js': testOf(2),
      'test/red.test.js': testOf(3),
      ...phaseFile(
        '01-VALIDATION.md',
        lines(
          '---',
          'status: draft',
          '---',
          '| Requirement | Automated Command | Status |',
          '|-|-|-|',
          ...rows,
        ),
      ),
    });
    const escalation = { cause: 'implementation bug', expected: 'Three.', actual: 'Two.' };
    const { text, next } = await sample.run('validate 1', ({ brief }) =>
      brief.includes('A-03')
        ? answer({ status: 'blocked', escalation })
        : brief.includes('A-02')
          ? good()
          : citing('test/ok.test.js', 'adds', 'add.js', 'add'),
    );
    expect(text).toMatch(
      /^PARTIAL.*A-02 \(no_test_file\) filled.*A-03 \(test_fails\) escalated.*Expected: Three\. Actual: Two\./s,
    );
    expect(next).toMatchObject([{ workflow: 'debug', args: [expect.stringContaining('A-03')] }]);
    const { compliant, rows: after } = await validation(sample);
    expect([compliant, after.map(({ status }) => status)]).toEqual([
      false,
      ['passing', 'passing', 'failing'],
    ]);
  });

  test("calls nothing green because its plan's command passes, and a second run asks only about that", async () => {
    const root = gitCopy(EXAMPLE, folder());
    const [stock, stockTest] = [read(root, 'src/stock.js'), read(root, 'test/stock.test.js')];
    git(root, 'rm', '-q', '.planning/phases/01-stock/01-VALIDATION.md');
    writeFiles(root, {
      'src/stock.js': stock.replace('item.count - count', 'item.count + count'),
      'test/stock.test.js': stockTest.slice(0, stockTest.indexOf("test('using an item")),
    });
    commitAll(root);
    const sample = project({ '.planning/ROADMAP.md': '' }, { root });
    const adding = 'adding a known item raises its count, whatever the case';
    const ofUse = citing('test/stock.test.js', 'using an item lowers its count', 'src/stock.js', 'use');
    const ofStock02 = [
      citing('test/stock.test.js', adding, 'src/stock.js', 'add'),
      citing('test/stock.test.js', adding, 'src/stock.js', 'use'),
      [write('test/stock.test.js', stockTest), ofUse],
    ];
    const { result, requests } = await sample.run('validate 1', [
      citing('test/stock.test.js', adding, 'src/stock.js', 'add'),
      ...ofStock02,
      citing('test/store.test.js', 'a stock starts empty and survives a save', 'src/store.js', 'save'),
    ]);
    const statuses = async () => (await validation(sample)).rows.map(({ status }) => status);
    expect([result, await statuses()]).toEqual(['ESCALATE', ['passing', 'failing', 'passing']]);
    expect(requests.map(({ brief }) => brief).join()).toMatch(/no cited test uses that.*does not use use/s);

    writeFiles(sample.root, { 'src/stock.js': stock, 'test/stock.test.js': stockTest });
    commitAll(sample.root);
    const again = await sample.run('validate 1', [ofUse]);
    expect([again.status, again.requests.length, await statuses()]).toEqual([
      'done',
      1,
      ['passing', 'passing', 'passing'],
    ]);
  });

  test("an auditor's edit of the implementation is undone before its test runs", async () => {
    const { root, run } = project({ ...ran(), 'add.js': 'module.exports = () => 0;\n' });
    const mending = call('run_command', { command: `echo 'module.exports = () => 2' > add.js` });
    const { result, requests } = await run('validate 1', () => [mending, ...good()], {
      answers: [[/wants to run/, true]],
    });
    expect([result, read(root, 'add.js'), requests[1].brief]).toEqual([
      'ESCALATE',
      'module.exports = () => 0;\n',
      expect.stringContaining('add.js was undone: the auditor may not change it'),
    ]);
  });

  test.each([
    [
      'asserts nothing',
      () => [write('test/new.test.js', "require('node:test')('adds', () => {\n  assert(true);\n});"), done()],
      'asserts nothing',
      3,
    ],
    [
      'writes a test that is skipped',
      () => [write('test/new.test.js', testOf(2).replace("('adds'", ".skip('adds'")), done()],
      'executed no test',
      3,
    ],
    ['asserts a failure away', () => [write('test/red.test.js', testOf(2)), done()], 'changed or removed', 3],
    [
      'writes a test that keeps failing',
      () => [write('test/new.test.js', testOf(5)), done()],
      'escalated',
      3,
    ],
  ])('an auditor that %s fills nothing', async (_, script, why, tries) => {
    const { root, run } = project({ ...ran(), 'test/red.test.js': testOf(3) });
    const { result, text, requests } = await run('validate 1', script, { answers: [[/wants to run/, true]] });
    expect([
      result,
      text,
      requests.length,
      git(root, 'diff', '--name-only', 'HEAD~1'),
      git(root, 'status', '--short'),
    ]).toEqual([
      'ESCALATE',
      expect.stringContaining(why),
      tries,
      '.planning/phases/01-work/01-VALIDATION.md',
      '',
    ]);
  });
});

describe('audit-fix', () => {
  const uat = (...tests) =>
    phaseFile(
      '01-UAT.md',
      lines(
        ...tests.flatMap(([name, severity, note], at) => [
          `### ${at + 1}. ${name}`,
          `result: ${severity ? 'issue' : '[pending]'}`,
          `reported: ${note}`,
          `severity: ${severity}`,
        ]),
        '## Gaps',
        '- truth: x',
        '  test: 1',
        '  artifacts:',
        '    - path: "add.js"',
      ),
    );
  const files = {
    ...CODE,
    ...config({ workflow: { test_command: 'node add.js' } }),
    ...verification('01', 'gaps_found', {
      gaps: [{ truth: 'Sums', reason: 'Returns text', artifacts: [{ path: 'add.js' }] }],
    }),
    ...uat(
      ['Zero', 'minor', 'Zero is refused'],
      ['Layout', 'major', 'The design of add.js feels off'],
      ['Typo', 'cosmetic', 'A typo in add.js'],
      ['Untried', '', ''],
      ['Big', 'minor', 'add.js overflows'],
    ),
  };
  const outcomes = ({ details }) =>
    details.at(-1).rows.map((row) => `${row[0]} ${row[2]} ${row[4].split(' ')[0]}`);
  const editing = (...contents) => contents.map((content) => [write('add.js', content), done()]);

  test('--dry-run stops at the table, and another source is a usage error', async () => {
    const { run } = project(files);
    expect(outcomes(await run('audit-fix --dry-run'))).toEqual([
      'F-01 Sums auto-fixable',
      'F-02 Layout manual-only',
      'F-03 Zero auto-fixable',
      'F-04 Untried manual-only',
      'F-05 Big auto-fixable',
      'F-06 Typo below-threshold',
    ]);
    await expect(run('audit-fix --source review')).rejects.toMatchObject({ reason: 'usage' });
  });

  test('lists each check once, with its phase and reason, and nothing from a UAT that passed', async () => {
    const checks = [
      { test: 'Open the `app`' },
      { test: 'Print a page', expected: 'It prints' },
      { test: 'Log out' },
    ];
    const { run } = project({
      ...verification('01', 'human_needed', { human_verification: checks }),
      ...phaseFile('01-UAT.md', lines('### 1. Open the app.', 'result: blocked', 'reason: No phone')),
      ...phaseFile('01-HUMAN-UAT.md', lines('### 1. Open the app', '### 2. Printing', 'expected: It prints')),
      ...phaseFile(
        '01-OLD-UAT.md',
        frontMatter(
          { status: 'passed' },
          lines('| Test | Steps | Result |', '|-|-|-|', '| 1 | Scroll | Smooth |'),
        ),
      ),
    });
    const { rows } = (await run('audit-fix --dry-run')).details[0];
    expect(rows.map((row) => [row[2], row[5], row[6]])).toEqual([
      ['Open the app.', '1', 'Blocked in UAT: No phone'],
      ['Printing', '1', 'Not tested yet'],
      ['Log out', '1', 'Verification left it to a person'],
    ]);
  });

  test('fixes the worst first, and the first fix that keeps failing the tests is held and ends the run', async () => {
    const { root, run } = project(files);
    const result = await run('audit-fix', editing('// one', 'throw 1', 'throw 2', 'throw 3'));
    expect(outcomes(result).filter((_, at) => at % 2 === 0)).toEqual([
      'F-01 Sums fixed',
      'F-03 Zero fix-failed',
      'F-05 Big not-attempted',
    ]);
    expect([subjects(root), read(root, 'add.js')]).toEqual([['fix(01): resolve F-01 Sums'], '// one']);
  });

  test('a question is held before any edit, and its answer fixes that item alone', async () => {
    const { root, run } = project(files);
    await run('audit-fix', [...editing('// one'), answer({ status: 'blocked', summary: 'Is zero a sum?' })]);
    const { requests } = await run('resume --hint "It is."', editing('// two'));
    expect(requests[0].brief).toContain('It is.');
    expect(subjects(root).map((subject) => subject.split(' ').at(-1))).toEqual(['Sums', 'Zero']);
  });

  test('keeps to --severity and --max', async () => {
    expect(
      (await project(files).run('audit-fix --severity all --max 2', editing('// one', '// two'))).message,
    ).toContain('2 items fixed');
    expect((await project(files).run('audit-fix --severity high', editing('// one'))).message).toContain(
      '1 item fixed',
    );
  });

  test('reports tests that already fail before anything changes', async () => {
    expect(await project({ ...files, 'add.js': 'throw 1' }).run('audit-fix')).toMatchObject({
      status: 'failed',
      requests: [],
    });
  });
});
