import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkDate, daysBetween } from '../src/dates.js';

test('a day that does not exist is refused', () => {
  assert.throws(() => checkDate('2026-02-30'), /not a date/);
});

test('days are counted across months', () => {
  assert.equal(daysBetween('2026-02-27', '2026-03-02'), 3);
});
