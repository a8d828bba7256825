/** The files that a task list's phase has changed, as its commits show. */
import { commitsWith } from '../../git/commits';
import { git, records, tryGit } from '../../git/git';
import { unique } from '../../model/lists';
import { commitScopeOf, SHARED_SCOPE } from '../../model/planning/lookup';
import type { Phase } from '../../model/planning/project';

// An added line of a diff that has "[x]", "✅" or a status such as "done"
const ADDED_TICK = /^\+.*(\[x\]|✅|["| ](done|completed)["| ])/im;

/** Its commits are those that tick its tasks, whoever made them, and those that have its scope in their subject. */
export async function filesOfListPhase(root: string, phase: Phase): Promise<string[]> {
  const scope = commitScopeOf(phase);
  const scoped = scope === SHARED_SCOPE ? [] : await commitsWith(root, `(${scope}): `);
  const hashes = unique([...(await tickingCommits(root, phase)), ...scoped.map(({ hash }) => hash)]);
  // A first commit has no parent, and so shows no files.
  const listing = ['diff-tree', '--stdin', '-r', '--no-commit-id', '--name-only', '--relative', '-z'];
  return hashes.length ? unique(records(await git(root, listing, { input: `${hashes.join('\n')}\n` }))) : [];
}

async function tickingCommits(root: string, { path, line, tasks }: Phase): Promise<string[]> {
  const log = (...args: string[]) =>
    tryGit(root, ['log', '--no-color', '--no-show-signature', '--format=%x00%H', ...args]);
  const ownLines = await log(`-L${line},${tasks.at(-1)?.endLine ?? line}:${path}`);
  // Lines that are not committed yet have no history.
  const { stdout } = ownLines.code === 0 ? ownLines : await log('--patch', '--', path);
  return stdout
    .split('\0')
    .filter((commit) => ADDED_TICK.test(commit))
    .map((commit) => commit.slice(0, commit.indexOf('\n')));
}
