import { closeSync, openSync, readFileSync, readSync } from 'node:fs';

/** Fresh memory for each of some hundred small files costs more than reading them does. */
const shared = Buffer.allocUnsafeSlow(256 * 1024);

/** A file's bytes, which hold only until the next call. Null where `isTooLarge`, which is asked of large files only. */
export function readBriefly(path: string, isTooLarge: () => boolean): Buffer | null {
  const file = openSync(path, 'r');
  try {
    const length = readSync(file, shared, 0, shared.length, 0);
    if (length < shared.length) return shared.subarray(0, length);
    return isTooLarge() ? null : readFileSync(file);
  } finally {
    closeSync(file);
  }
}
