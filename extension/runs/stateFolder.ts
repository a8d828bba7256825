import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findRepository } from '../git/repository';

/** Where our own records of a project live: outside the work tree, in git's directory where there is one. */
export async function stateFolder(root: string): Promise<string> {
  const repository = await findRepository(root);
  if (repository) return join(repository.commonDir, 'gsd-workbench');
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  const home = XDG_STATE_HOME ?? LOCALAPPDATA ?? join(homedir(), '.local', 'state');
  return join(home, 'gsd-workbench', createHash('sha256').update(root).digest('hex').slice(0, 16));
}
