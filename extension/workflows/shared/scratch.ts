import type { FileEdit } from '../../project/writer';

/** `.tasks/` holds working notes. It ignores itself, so that they never dirty the tree. */
export function scratchEdit(): FileEdit {
  return { path: '.tasks/.gitignore', change: (text) => text ?? '*\n' };
}
