import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { load, save } from '../src/store.js';

test('a stock starts empty and survives a save', (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'larder-'));
  t.after(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'larder.json');

  assert.deepEqual(load(file), []);
  save(file, [{ name: 'rice', count: 2 }]);
  assert.deepEqual(load(file), [{ name: 'rice', count: 2 }]);
});
