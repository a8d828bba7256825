import { describe, expect, test } from 'vitest';
import { parseValidation } from '../../../extension/formats/planning/validation/read';
import { checkCitations } from '../../../extension/workflows/validate/citations';
import { proveRun } from '../../../extension/workflows/validate/proof';
import { withResults } from '../../../extension/workflows/validate/rows';
import { runnerFor } from '../../../extension/workflows/validate/runners';
import { folder } from '../../support/files';
import { lines } from '../../support/planning';

describe('a citation', () => {
  const files = {
    'cart.js': 'export function add() {}\nexport function use() {}',
    'cart.test.js': lines(
      "import { add, use } from './cart.js';",
      'function holds(amount) {\n  assert.equal(amount, 1);\n}',
      "test('adds', () => {\n  // use() comes later\n  assert.equal(add({ useBy: 1 }), 1);\n});",
      "test('by a helper', () => holds(use()));",
      "test('only calls', () => use());",
    ),
  };
  const check = (text, overrides) =>
    checkCitations(async (path) => files[path] ?? null, { text, files: ['cart.js'] }, [
      { file: 'cart.test.js', name: 'adds', source: 'cart.js', uses: 'add', ...overrides },
    ]);

  test.each([
    ['Add an item', { name: 'cart > adds' }, 'adds'],
    ['User can use an item', { name: 'by a helper', uses: 'use' }, 'by a helper'],
  ])('holds for %s', async (text, overrides, name) => {
    expect(await check(text, overrides)).toMatchObject({ tests: [{ name }] });
  });

  test.each([
    [{ file: 'ghost.test.js' }, 'There is no test file'],
    [{ name: 'uses' }, 'has no test named "uses"'],
    [{ name: 'only calls', uses: 'use' }, 'asserts nothing'],
    [{ uses: 'use' }, 'does not use use'],
    [{ uses: 'equal' }, 'cart.js has no equal'],
    [{ source: 'cart.test.js' }, "not a file of the product's code"],
    [{}, 'no cited test uses that'],
  ])('with %j is refused', async (overrides, why) => {
    expect(await check('Use an item', overrides)).toEqual({ flaw: expect.stringContaining(why) });
  });
});

describe('a cited test', () => {
  const cited = { file: 'test_a.py', name: 'test_adds', source: 'a.py', uses: 'add', isSkipped: false };
  const prove = (outputs) => {
    const run = async (command) => ({
      passed: !outputs[command].startsWith('!'),
      output: outputs[command],
      code: 1,
      timedOut: false,
    });
    const planned = Object.keys(outputs).filter((command) => command !== 'ours');
    return proveRun(run, cited, { runner: { command: 'ours' }, planned, suite: null });
  };

  test.each([
    [{ ours: 'PASSED test_a.py::test_adds' }, 'ours'],
    [{ 'box test_a.py': '2 passed', ours: '!No module named pytest' }, 'box test_a.py'],
    [{ 'box pytest -q': '2 passed', ours: '!python3: No module named pytest' }, 'box pytest -q'],
  ])('has run where the outputs are %j', async (outputs, command) => {
    expect(await prove(outputs)).toBe(command);
  });

  test.each([
    [{ 'box test_a.py': '1 passed, 1 skipped', ours: 'PASSED test_a.py::test_other\n1 passed' }],
    [{ 'box test_a.py -k other': '1 passed', ours: '!No module named pytest' }],
    [{ 'box test_b.py': '1 passed', ours: '!No module named pytest' }],
    [{ ours: '1 skipped' }],
    [{ 'box pytest -q': '2 passed', ours: '!TypeError: add is broken' }],
  ])('has not where they are %j', async (outputs) => {
    expect(await prove(outputs)).toMatchObject({ status: 'failed' });
  });

  test.each([
    ['web/src/a.test.ts', 'adds', 'cd web && npx jest --verbose src/a.test.ts'],
    ['cart/a_test.go', 'TestAdds', "go test -v -run '^TestAdds$' ./cart"],
    ['cart/a_test.go', "a'; echo '", undefined],
    ['a b.test.js', 'adds', undefined],
  ])('in %s named %s is run by %s', async (file, name, command) => {
    const root = folder({ 'web/package.json': '{"devDependencies":{"jest":"29"}}' });
    expect((await runnerFor(root, { file, name }))?.command).toBe(command);
  });
});

describe('the map', () => {
  const covered = (id, command) => ({
    id,
    end: 'filled',
    gap: 'no_named_test',
    command,
    type: 'unit',
    note: '',
  });
  /** Each row is its requirements, its command, its status and how the command went. */
  const after = (rows, resolutions) => {
    const text = lines(
      '| Requirement | Command | Status |',
      '|-|-|-|',
      ...rows.map((row) => `| ${row.slice(0, 3).join(' | ')} |`),
    );
    const read = (from) => parseValidation(from, '').value.rows;
    const ran = read(text).map((row, at) => ({ ...row, result: rows[at][3] }));
    const edited = withResults(text, ran, resolutions, () => undefined);
    return read(edited).map(
      ({ requirements, command, status }) => `${requirements.join()} ${command} ${status}`,
    );
  };

  test("keeps each row's command, and gives each the result of its own", () => {
    const rows = [
      ['A-01', 'one', 'pending', 'passed'],
      ['A-01', 'two', 'pending', 'missing'],
      ['A-01, A-02', 'both', 'pending', 'passed'],
      ['A-02', 'by eye', 'pending', 'manual'],
      ['D-01', 'lint', 'green', 'failed'],
    ];
    expect(after(rows, [covered('A-01', 'one'), covered('A-02', 'new')])).toEqual([
      'A-01 one passing',
      'A-01 two pending',
      'A-01,A-02 both passing',
      'A-02 by eye pending',
      'D-01 lint failing',
      'A-02 new passing',
    ]);
  });

  test('does not blame a passing row for the failing one beside it', () => {
    const rows = [
      ['A-01', 'one', 'pending', 'passed'],
      ['A-01', 'two', 'green', 'failed'],
    ];
    const escalated = { ...covered('A-01', 'two'), end: 'escalated', gap: 'test_fails' };
    expect(after(rows, [escalated])).toEqual(['A-01 one passing', 'A-01 two failing']);
  });

  test('takes green from a row whose command passes without a test of its requirement', () => {
    const escalated = { ...covered('A-01', null), end: 'escalated' };
    expect(after([['A-01', 'one', 'green', 'passed']], [escalated])).toEqual(['A-01 one failing']);
  });
});
