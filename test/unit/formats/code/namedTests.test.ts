import { expect, test } from 'vitest';
import { readTests } from '../../../../extension/formats/code/namedTests';
import { resultOfTest } from '../../../../extension/formats/code/testResults';
import { parseUat } from '../../../../extension/formats/planning/uat/read';
import {
  coveringTests,
  withCoveringTests,
} from '../../../../extension/formats/planning/validation/coveringTests';

test.each([
  [
    'a.test.js',
    "describe('cart', () => {\n  it('adds', () => {\n    one();\n  });\n  it.skip('later', () => two());\n});",
  ],
  [
    'a.test.ts',
    "test.each([\n  [1],\n])(\n  'adds',\n  () => one(),\n);\n// test('gone', () => {});\ntest('later', { skip: true }, () => two());",
  ],
  [
    'test_a.py',
    'class TestCart:\n    def test_adds(\n        self,\n    ):\n        one()\n\n    @pytest.mark.skip\n    def test_later(self):\n        two()\n',
  ],
  [
    'ATest.java',
    'class ATest {\n  @Test\n  void adds() {\n    one();\n  }\n  @Disabled\n  @Test\n  void later() {\n    two();\n  }\n  void helper() {}\n}',
  ],
  [
    'a.rs',
    'mod tests {\n  #[test]\n  fn adds() {\n    one();\n  }\n  #[test]\n  #[ignore]\n  fn later() { two(); }\n}',
  ],
  [
    'a_spec.rb',
    "describe Cart do\n  it 'adds' do\n    one()\n  end\n  xit 'later' do\n    two()\n  end\nend",
  ],
])('the tests of %s are found, each with its own body', (path, source) => {
  const found = readTests(source, path).tests.map(({ name, body, isSkipped }) => [
    name.replace('test_', ''),
    body.match(/one|two/g),
    isSkipped,
  ]);
  expect(found).toEqual([
    ['adds', ['one'], false],
    ['later', ['two'], true],
  ]);
});

test.each([
  ['ok 1 - adds\n# pass 1', 'adds', 'passed'],
  ['    ok 1 - adds \\#1', 'adds #1', 'passed'],
  ['ok 1 - adds # SKIP\nok 2 - other', 'adds', 'skipped'],
  ['ok 1 - adds twice\nok 2 - never adds', 'adds', 'absent'],
  ['✔ adds (1.2ms)', 'adds', 'passed'],
  [' ✓ a.test.ts > cart > adds 1 and 2 3ms', 'adds %i and %i', 'passed'],
  [' ✓ a.test.ts (4 tests) 3ms', 'adds', 'unlisted'],
  ['PASSED tests/test_a.py::TestCart::test_adds[1]', 'test_adds', 'passed'],
  ['--- SKIP: TestAdds (0.00s)', 'TestAdds', 'skipped'],
  ['test cart::tests::adds ... ok', 'adds', 'passed'],
  ['ok 1 - other\n[900 characters left out]\nok 300 - last', 'adds', 'unlisted'],
  ['3 passed in 0.1s', 'test_adds', 'unlisted'],
])('%j says of %s that it is %s', (output, name, expected) => {
  expect(resultOfTest(output, name)).toBe(expected);
});

test('covering tests read back as they were given, and replace only their own table', () => {
  const one = {
    requirement: 'A-01',
    file: 'a.test.js',
    name: 'a | `b` *c*',
    source: 'a.js',
    uses: '__add__',
  };
  const first = `${withCoveringTests('# Validation\n', [{ ...one, name: 'old' }, one])}\nA note.\n`;
  const second = withCoveringTests(first, [one]);
  expect([coveringTests(second), second.endsWith('A note.\n')]).toEqual([[one], true]);
});

test.each([
  ['| Test | Description | Result |\n|-|-|-|\n| 1 | Scroll | ✔ |', 'Scroll'],
  ['| Test # | Scenario | Outcome |\n|-|-|-|\n| T-01 | Scroll | Verified |', 'Scroll'],
  ['### Test 2.1 Scroll\nresult: pass', 'Scroll'],
  ['### Test 2.1\nresult: pass', 'Test 2.1'],
])('a test by hand is never named by a bare number: %j', (text, name) => {
  expect(parseUat(text, '').value.tests).toMatchObject([{ name, result: 'pass' }]);
});
