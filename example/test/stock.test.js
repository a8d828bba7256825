import assert from 'node:assert/strict';
import { test } from 'node:test';
import { add, use } from '../src/stock.js';

test('adding a known item raises its count, whatever the case', () => {
  const stock = add(add([], 'Rice', 1), 'rice', 2);
  assert.equal(stock.length, 1);
  assert.equal(stock[0].count, 3);
});

test('using an item lowers its count', () => {
  assert.equal(use([{ name: 'rice', count: 3 }], 'rice', 2)[0].count, 1);
});

test('using more than there is fails', () => {
  assert.throws(() => use([{ name: 'rice', count: 1 }], 'rice', 2), /Not enough rice/);
});
