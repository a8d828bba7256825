import assert from 'node:assert/strict';
import { test } from 'node:test';
import { label } from '../src/label.js';

test('a label shows the name in capitals', () => {
  assert.equal(label({ name: 'rice', count: 1 }), 'RICE');
});
