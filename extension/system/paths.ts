import { relative, sep } from 'node:path';

/** With forward slashes on every system. */
export function relativePath(root: string, absolute: string): string {
  return relative(root, absolute).replaceAll(sep, '/');
}

/** Whether an absolute path is `folder` or lies under it. */
export function contains(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder + sep);
}
