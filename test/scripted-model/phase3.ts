import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE } from '../../scripts/lib/paths.mjs';
import type { Reply } from './wire';

const example = (path: string) => readFileSync(join(EXAMPLE, path), 'utf8');

const testFile = (imports: string, name: string, body: string) => `import assert from 'node:assert/strict';
import { test } from 'node:test';
${imports}

test('${name}', () => {
  ${body}
});
`;

/** What a good model would write for Phase 3 of the example, by path. No two tasks share a file. */
export const PHASE_3: Record<string, string> = {
  'src/levels.js': `import { find } from './stock.js';

export function setMinimum(stock, name, minimum) {
  if (!Number.isInteger(minimum) || minimum < 0) throw new Error('The minimum must be a whole number.');
  const known = find(stock, name);
  if (!known) return [...stock, { name: name.toLowerCase(), count: 0, minimum }];
  return stock.map((item) => (item === known ? { ...item, minimum } : item));
}
`,
  'test/levels.test.js': testFile(
    `import { setMinimum } from '../src/levels.js';`,
    'an unknown item is added with none in stock',
    `assert.deepEqual(setMinimum([], 'Milk', 2), [{ name: 'milk', count: 0, minimum: 2 }]);`,
  ),

  'src/shortfalls.js': `export const shortfalls = (stock, today) =>
  stock
    .map(({ name, count, minimum = 0, useBy = today }) => ({ name, buy: minimum - (useBy < today ? 0 : count) }))
    .filter(({ buy }) => buy > 0);
`,
  'test/shortfalls.test.js': testFile(
    `import { shortfalls } from '../src/shortfalls.js';`,
    'expired food is bought in full',
    `const milk = { name: 'milk', count: 1, minimum: 3, useBy: '2026-03-01' };
  assert.deepEqual(shortfalls([milk], '2026-03-02'), [{ name: 'milk', buy: 3 }]);`,
  ),

  'src/aisles.js': `const AISLES = { Produce: ['apples', 'onions'], Dairy: ['eggs', 'milk'], 'Dry goods': ['flour', 'rice'], Other: [] };

const aisleOf = ({ name }) => Object.keys(AISLES).find((aisle) => AISLES[aisle].includes(name)) ?? 'Other';

export const byAisle = (items) =>
  Object.keys(AISLES)
    .map((aisle) => ({ aisle, items: items.filter((item) => aisleOf(item) === aisle) }))
    .filter((group) => group.items.length > 0);
`,
  'test/aisles.test.js': testFile(
    `import { byAisle } from '../src/aisles.js';`,
    'aisles come in walking order',
    `assert.deepEqual(byAisle([{ name: 'soap' }, { name: 'milk' }]).map(({ aisle }) => aisle), ['Dairy', 'Other']);`,
  ),

  'src/checklist.js': `const line = ({ name, buy }) => \`[ ] \${buy} \${name}\`;

export const checklist = (groups) =>
  groups.map(({ aisle, items }) => [aisle, ...items.map(line)].join('\\n')).join('\\n\\n');
`,
  'test/checklist.test.js': testFile(
    `import { checklist } from '../src/checklist.js';`,
    'each item has a box',
    `assert.equal(checklist([{ aisle: 'Dairy', items: [{ name: 'milk', buy: 2 }] }]), 'Dairy\\n[ ] 2 milk');`,
  ),

  'src/shopping.js': `import { byAisle } from './aisles.js';
import { checklist } from './checklist.js';
import { shortfalls } from './shortfalls.js';

export const shoppingList = (stock, today) => checklist(byAisle(shortfalls(stock, today))) || 'Nothing to buy.';
`,
  'test/shopping.test.js': testFile(
    `import { shoppingList } from '../src/shopping.js';`,
    'a full larder needs nothing',
    `assert.equal(shoppingList([{ name: 'rice', count: 2, minimum: 1 }], '2026-03-02'), 'Nothing to buy.');`,
  ),

  'src/commands.js': example('src/commands.js')
    .replace(
      'import { add, use }',
      `import { setMinimum } from './levels.js';\nimport { shoppingList } from './shopping.js';\n$&`,
    )
    .replace(
      '  list: ',
      `  keep: (stock, [name, count]) => ({
    stock: setMinimum(stock, name, Number(count)),
    output: \`Keeping \${count} \${name}.\`,
  }),
  shop: (stock, _args, today) => ({ output: shoppingList(stock, today) }),
$&`,
    ),
  'test/commands.test.js': testFile(
    `import { run } from '../src/commands.js';`,
    'shop lists what keep asked for',
    `const { stock } = run([], ['keep', 'milk', '2']);
  assert.deepEqual(run(stock, ['shop'], '2026-03-02'), { output: 'Dairy\\n[ ] 2 milk' });`,
  ),

  'README.md': example('README.md').replace(
    '| `list`',
    '| `keep NAME COUNT` | Sets the minimum to keep |\n| `shop` | Prints the shopping list |\n$&',
  ),
  'test/readme.test.js': testFile(
    `import { readFileSync } from 'node:fs';\nimport { commands } from '../src/commands.js';`,
    'the README has a row for every command',
    `const readme = readFileSync(new URL('../README.md', import.meta.url), 'utf8');
  for (const name of Object.keys(commands)) assert.ok(readme.includes('| \`' + name), name);`,
  ),
};

/** The reply that writes these files of Phase 3. */
export const writePhase3 = (...paths: string[]): Reply => ({
  calls: paths.map((path) => ({ name: 'write_file', input: { path, content: PHASE_3[path] } })),
});
