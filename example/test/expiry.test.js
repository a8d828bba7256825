import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from '../src/commands.js';

const stock = [
  { name: 'milk', count: 1, useBy: '2026-03-12' },
  { name: 'eggs', count: 6, useBy: '2026-03-30' },
  { name: 'cream', count: 1, useBy: '2026-03-08' },
  { name: 'rice', count: 2 },
];

test('the report lists what to use soon, the most urgent first', () => {
  assert.equal(run(stock, ['expiring'], '2026-03-10').output, 'cream: expired\nmilk: 2 days left');
});
