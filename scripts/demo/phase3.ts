import { type Change, insertBefore, testFile } from './change';

/** With `compare`, the source of a comparison, the items of each aisle are sorted by it. */
function aislesFile(compare?: string): string {
  const definition = compare ? `\n${compare}\n` : '';
  const sort = compare ? '.sort(compare)' : '';
  return `const AISLES = { Produce: ['onions', 'apples'], Dairy: ['milk', 'eggs'], 'Dry goods': ['rice', 'flour'], Other: [] };

const aisleOf = ({ name }) => Object.keys(AISLES).find((aisle) => AISLES[aisle].includes(name)) ?? 'Other';
${definition}
export const byAisle = (items) =>
  Object.keys(AISLES)
    .map((aisle) => ({ aisle, items: items.filter((item) => aisleOf(item) === aisle)${sort} }))
    .filter((group) => group.items.length > 0);
`;
}

const ORDERS = {
  'by name': {
    compare: 'const compare = (a, b) => a.name.localeCompare(b.name);',
    dairy: `['eggs', 'milk']`,
  },
  'by shop order': {
    compare: `const SHOP_ORDER = Object.values(AISLES).flat();
const compare = (a, b) => SHOP_ORDER.indexOf(a.name) - SHOP_ORDER.indexOf(b.name);`,
    dairy: `['milk', 'eggs']`,
  },
};

export type Order = keyof typeof ORDERS;

/** The files of "Group by aisle", with the order within an aisle that the plan leaves open. */
export function sortedAisles(order: Order): Record<string, Change> {
  const { compare, dairy } = ORDERS[order];
  return {
    'src/aisles.js': aislesFile(compare),
    'test/aisles.test.js': testFile(
      `import { byAisle } from '../src/aisles.js';`,
      `aisles come in walking order, and their items ${order}`,
      `const groups = byAisle([{ name: 'soap' }, { name: 'eggs' }, { name: 'milk' }]);
  assert.deepEqual(groups.map(({ aisle }) => aisle), ['Dairy', 'Other']);
  assert.deepEqual(groups[0].items.map(({ name }) => name), ${dairy});`,
    ),
  };
}

/** What a good model would write for Phase 3 of the example, by path. No two tasks share a file. */
export const PHASE_3: Record<string, Change> = {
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

  'src/aisles.js': aislesFile(),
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

  'src/commands.js': [
    insertBefore(
      'import { add, use }',
      `import { setMinimum } from './levels.js';\nimport { shoppingList } from './shopping.js';\n`,
    ),
    insertBefore(
      '  list: ',
      `  keep: (stock, [name, count]) => ({
    stock: setMinimum(stock, name, Number(count)),
    output: \`Keeping \${count} \${name}.\`,
  }),
  shop: (stock, _args, today) => ({ output: shoppingList(stock, today) }),
`,
    ),
  ],
  'test/commands.test.js': testFile(
    `import { run } from '../src/commands.js';`,
    'shop lists what keep asked for',
    `const { stock } = run([], ['keep', 'milk', '2']);
  assert.deepEqual(run(stock, ['shop'], '2026-03-02'), { output: 'Dairy\\n[ ] 2 milk' });`,
  ),

  'README.md': [
    insertBefore(
      '| `list`',
      '| `keep NAME COUNT` | Sets the minimum to keep |\n| `shop` | Prints the shopping list |\n',
    ),
  ],
  'test/readme.test.js': testFile(
    `import { readFileSync } from 'node:fs';\nimport { commands } from '../src/commands.js';`,
    'the README has a row for every command',
    `const readme = readFileSync(new URL('../README.md', import.meta.url), 'utf8');
  for (const name of Object.keys(commands)) assert.ok(readme.includes('| \`' + name), name);`,
  ),
};
