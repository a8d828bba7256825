import { expect, test } from 'vitest';
import { FrontMatter } from '../../../../extension/formats/text/frontMatter';
import { lines } from '../../../support/planning';

const front = (...parts) => new FrontMatter(lines('---', 'before: 1', ...parts, 'after: 2', '---', '# Body'));

test.each([
  ['a reserved first character', ['key: [@acme/ui, `tick`]'], ['@acme/ui', '`tick`'], 3],
  ['a colon and a space', ['key: fixed: the cache'], ['fixed: the cache'], 3],
  ['text after quotes', ['key:', '  - Fine', '  - "Save" button works'], ['Fine', '"Save" button works'], 5],
  ['a wrapped line', ['key:', '  - spills', 'over the edge'], ['spills over the edge'], 5],
  ['braces in prose', ['key:', '  - { a: 1 } shape'], ['{ a: 1 } shape'], 4],
  ['brackets in a flow list', ['key: [app/[id]/page.tsx, b.ts]'], ['app/[id]/page.tsx', 'b.ts'], 3],
  ['a bad escape', ['key: "match \\d+"'], ['match \\d+'], 3],
  ['a duplicate key', ['key: old', 'key: new'], ['new'], 4],
  ['a stray tag', ['key:', '  - one', '</must_haves>'], ['one'], 5],
])('%s is recovered and pointed at, and costs no other key', (_, source, value, line) => {
  const read = front(...source);
  expect([read.text('before'), read.list('key'), read.text('after')]).toEqual(['1', value, '2']);
  expect(read.problems()).toMatchObject([{ code: 'frontmatter-invalid', line }]);
});

test('nothing is retyped', () => {
  const read = front(
    'plan: 08',
    'phase: 2.10',
    'octal: 072',
    'day: 2026-03-01',
    'notes:',
    '  - Cache: warm',
    '  - fixes #12',
    'wave: 2 # soon',
  );
  expect(['plan', 'phase', 'octal', 'day', 'wave'].map((key) => read.text(key))).toEqual([
    '08',
    '2.10',
    '072',
    '2026-03-01',
    '2',
  ]);
  expect(read.list('notes')).toEqual(['Cache: warm', 'fixes #12']);
  expect(read.problems()).toEqual([]);
});

test('keys match in any case and spelling, and aliases reach across keys', () => {
  const read = front('Key-Files: &files [a.ts]', 'again: *files');
  expect([read.list('key_files'), read.list('again'), front('wave:3').text('wave')]).toEqual([
    ['a.ts'],
    ['a.ts'],
    '3',
  ]);
});

test('a block may follow the title, and one that is never closed is still read', () => {
  expect(new FrontMatter(lines('# Title', '', '---', 'wave: 2', '---')).line('wave')).toBe(4);
  const open = new FrontMatter(lines('---', 'wave: 2', '', '# Title', '', 'Text', '', '---', 'More'));
  expect([open.text('wave'), open.problems()[0].line, open.body]).toEqual([
    '2',
    1,
    expect.stringContaining('Text'),
  ]);
});

test.each(['js', 'javascript', 'coffee'])('a ---%s block never runs', (language) => {
  const read = new FrontMatter(lines(`---${language}`, '{ wave: (globalThis.ran = 1) }', '---'));
  expect([globalThis.ran, read.present, read.problems()[0].code]).toEqual([
    undefined,
    false,
    'frontmatter-invalid',
  ]);
});

const bomb = Array.from({ length: 9 }, (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`);

test.each([
  ['aliases', ['k0: &k0 [x]', ...bomb]],
  ['brackets', [`key: ${'['.repeat(5000)}`]],
  ['nested lists', ['key:', `${'- '.repeat(5000)}x`]],
  ['indentation', Array.from({ length: 300 }, (_, n) => `${' '.repeat(n)}k:`)],
  ['size', [`key: ${'x'.repeat(300_000)}`]],
])('past the limit on %s, it says so', (_, source) => {
  expect(
    front(...source)
      .problems()
      .map(({ code }) => code),
  ).toContain('limit-exceeded');
});
