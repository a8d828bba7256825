#!/usr/bin/env node
import { run } from '../src/commands.js';
import { today } from '../src/dates.js';
import { load, save } from '../src/store.js';

const file = process.env.LARDER_FILE ?? 'larder.json';

try {
  const { stock, output } = run(load(file), process.argv.slice(2), today());
  if (stock) save(file, stock);
  console.log(output);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
