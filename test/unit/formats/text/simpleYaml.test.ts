import fc from 'fast-check';
import { expect, test } from 'vitest';
import { simpleValue } from '../../../../extension/formats/text/simpleYaml';
import { readYaml } from '../../../../extension/formats/text/yaml';

test.each([
  ['wave: 01', '01'],
  ['title: "Ready: go"', 'Ready: go'],
  ['depends_on: []', []],
  [`depends_on: ["01-01", 01-02, 'a, b']`, ['01-01', '01-02', 'a, b']],
  ['files:\n  - src/a.js\n  - "b c.js"\n', ['src/a.js', 'b c.js']],
  ['title: Fix # later', undefined],
  ['files:\n  - a.js\n    - b.js', undefined],
])('%j is read without the parser as %j', (source, value) => {
  expect(simpleValue(source)).toEqual(value);
});

test('whatever is read without the parser is what the parser would give', () => {
  const pieces = [
    'a',
    '01',
    'a.b/c',
    ' ',
    '-',
    ' - ',
    ', ',
    ':',
    '#',
    '"',
    "'",
    '"a b"',
    "'- a'",
    '\n',
    '(',
    '\\',
    'null',
  ];
  const scalar = fc
    .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 3 })
    .map((some) => some.join(''));
  const layouts = [
    ([item]) => `key: ${item}`,
    (items) => `key: [${items.join(', ')}]`,
    (items) => `key:\n${items.map((item) => `  - ${item}`).join('\n')}`,
  ];
  let read = 0;
  const agrees = (items, layout) => {
    const value = simpleValue(layout(items));
    if (value === undefined) return;
    read++;
    expect(readYaml(layout(items))).toEqual({ value: { key: value }, error: null });
  };
  const property = fc.property(
    fc.array(scalar, { minLength: 1, maxLength: 2 }),
    fc.constantFrom(...layouts),
    agrees,
  );
  fc.assert(property, { seed: 7, numRuns: 8000 });
  expect(read).toBeGreaterThan(500);
});
