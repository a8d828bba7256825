import { isDeepStrictEqual } from 'node:util';
import { isRecord } from '../../model/config/config';
import type { Patch } from '../../protocol';

/** The smallest parts in which two views differ. */
export function changesBetween(before: unknown, after: unknown, path: Patch['path'] = []): Patch[] {
  if (isDeepStrictEqual(before, after)) return [];
  if (isRecord(before) && isRecord(after))
    return Object.keys({ ...before, ...after }).flatMap((key) =>
      changesBetween(before[key], after[key], [...path, key]),
    );
  if (!Array.isArray(before) || !Array.isArray(after)) return [{ path, value: after }];

  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && isDeepStrictEqual(before[start], after[start])) start++;
  while (end < shorter - start && isDeepStrictEqual(before.at(-1 - end), after.at(-1 - end))) end++;
  const insert: unknown[] = after.slice(start, after.length - end);
  if (before.length !== after.length) return [{ path, start, remove: before.length - start - end, insert }];
  return insert.flatMap((item, index) =>
    changesBetween(before[start + index], item, [...path, start + index]),
  );
}
