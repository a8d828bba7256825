import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseChecklist } from '../../../extension/formats/taskLists/checklist';
import { markTask } from '../../../extension/formats/text/edits';
import { decode, encodeLike } from '../../../extension/formats/text/encoding';
import { schedule } from '../../../extension/model/progress/waves';
import { PARSERS, readFully } from '../../support/parsers';

fc.configureGlobal({ seed: 20_260_101, numRuns: 200 });

const PIECES = [
  '---\n',
  '\n',
  '\n',
  ' ',
  '  ',
  '# ',
  '### ',
  '- ',
  '[x] ',
  '[ ]',
  '**',
  '`',
  '```',
  '|',
  '|-|-|\n',
  ':',
  ': ',
  '"',
  '[',
  ']',
  '{',
  '}',
  '&a ',
  '*a',
  '<task>',
  '</task>',
  '<name>',
  '<!--',
  'Phase 1',
  'WR-01',
  'A-01..',
  'D-01',
  'Status',
  'done',
  'wave',
  'must_haves',
  'depends_on',
  '*(',
  ')*',
  '"tasks"',
  '\0',
  '\ud800',
  '中',
];
const document = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 80, size: 'max' })
  .map((pieces) => pieces.join(''));

test.each(Object.entries(PARSERS))('the %s parser never throws', (_, parser) => {
  fc.assert(
    fc.property(
      fc.oneof(
        document,
        document.map((text) => `---\n${text}\n---\n${text}`),
        fc.json(),
      ),
      (text) => {
        expect(() => readFully(parser, text)).not.toThrow();
      },
    ),
  );
});

const ENCODERS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  (text) => Buffer.from(text, 'latin1'),
];

test('ticking a task changes no byte outside its box, whatever the encoding and line ends', () => {
  const line = fc.tuple(
    fc.constantFrom('- [ ] Café', '  * [ ] Deux  ', '', '## Été', 'prose'),
    fc.constantFrom('\n', '\r\n'),
  );
  fc.assert(
    fc.property(fc.array(line), fc.constantFrom(...ENCODERS), fc.nat(), (rest, encode, pick) => {
      const rows = [['- [ ] Crème', '\r\n'], ...rest];
      const bytes = encode(rows.flat().join(''));
      const { text } = decode(bytes);
      const tasks = parseChecklist(text, 'TASKS.md').value.flatMap((section) => section.tasks);
      const task = tasks[pick % tasks.length];
      const ticked = rows.map(
        ([words, end], index) => (index + 1 === task.line ? words.replace('[ ]', '[x]') : words) + end,
      );
      expect(Buffer.from(encodeLike(bytes, markTask(text, task.mark, 'done')))).toEqual(
        encode(ticked.join('')),
      );
    }),
  );
});

test('a computed wave is after all its dependencies, and never before the declared one', () => {
  const node = fc.record({ edges: fc.array(fc.nat()), declaredWave: fc.option(fc.nat(5)) });
  fc.assert(
    fc.property(fc.array(node, { maxLength: 30 }), (specs) => {
      const nodes = specs.map(({ edges, declaredWave }, id) => ({
        id: `${id}`,
        declaredWave,
        dependsOn: id ? edges.map((edge) => `${edge % id}`) : [],
      }));
      const { waves, cycles } = schedule(nodes.toReversed());
      expect(cycles).toEqual([]);
      for (const { id, dependsOn, declaredWave } of nodes) {
        expect(waves.get(id)).toBeGreaterThan(
          Math.max((declaredWave ?? 1) - 1, ...dependsOn.map((other) => waves.get(other))),
        );
      }
    }),
  );
});
