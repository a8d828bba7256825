// Written ahead of task T4, and kept out of test/ because it fails until that task is done.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { label } from '../src/label.js';

test('a label shows the use-by date under the name', () => {
  assert.equal(label({ name: 'plum jam', count: 1, useBy: '2026-09-01' }), 'PLUM JAM\nUse by 2026-09-01');
});

test('an item without a date gets no date line', () => {
  assert.equal(label({ name: 'rice', count: 1 }), 'RICE');
});
