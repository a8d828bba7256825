import { head } from './commits';
import { git, tryGit } from './git';

export function taggedCommit(root: string, name: string): Promise<string | null> {
  return head(root, `refs/tags/${name}`);
}

/** Makes an annotated tag at HEAD. Resolves to git's words where it will not. */
export async function createTag(root: string, name: string, message: string): Promise<string | null> {
  const { code, stderr } = await tryGit(
    root,
    ['tag', '--annotate', '--cleanup=whitespace', '--file=-', '--', name],
    { input: message },
  );
  return code === 0 ? null : stderr.trim();
}

export async function deleteTag(root: string, name: string): Promise<void> {
  await git(root, ['tag', '--delete', '--', name]);
}
