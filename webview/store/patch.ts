import type { Patch } from '../../extension/protocol';

/** Copies only what lies on the patch's path, so the rest keeps its identity. */
export function patched(node: unknown, patch: Patch, depth = 0): unknown {
  const key = patch.path[depth];
  if (key === undefined)
    return 'insert' in patch
      ? (node as unknown[]).toSpliced(patch.start, patch.remove, ...patch.insert)
      : patch.value;
  const child = patched((node as Record<string, unknown>)[key], patch, depth + 1);
  return Array.isArray(node) ? node.with(Number(key), child) : { ...(node as object), [key]: child };
}
