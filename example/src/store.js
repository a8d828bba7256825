import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

export function load(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : [];
}

/** Writes beside the file and renames, so that a crash never leaves half a stock. */
export function save(file, stock) {
  writeFileSync(`${file}.tmp`, `${JSON.stringify(stock, null, 2)}\n`);
  renameSync(`${file}.tmp`, file);
}
