import { resolve } from 'node:path';
import { relativePath } from '../../system/paths';
import type { Action } from './permissions';

/** A step in the words that our own tools use: "Read src/store.js". `title` is the agent's own word for it. */
export function describeAction(action: Action, title: string, cwd: string): string {
  if (action.kind === 'run') return `Run ${action.command}`;
  if (action.kind === 'other' || action.paths.length === 0) return title;
  const paths = action.paths.map((path) => relativePath(cwd, resolve(cwd, path)));
  return `${action.kind === 'read' ? 'Read' : 'Write'} ${paths.join(', ')}`;
}
