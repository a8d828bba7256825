/** What would make a commit fail, or land on no branch. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { currentBranch } from './commits';
import { git, tryGit } from './git';
import type { Repository } from './repository';

const OPERATIONS: [mark: string, name: string, advice: string][] = [
  ['rebase-merge', 'A rebase', 'Finish it, or run "git rebase --abort"'],
  ['rebase-apply', 'A rebase or "git am"', 'Finish it, or abort it'],
  ['BISECT_LOG', 'A bisect', 'Run "git bisect reset"'],
  ['MERGE_HEAD', 'A merge', 'Commit it, or run "git merge --abort"'],
  ['CHERRY_PICK_HEAD', 'A cherry-pick', 'Finish it, or run "git cherry-pick --abort"'],
  ['REVERT_HEAD', 'A revert', 'Finish it, or run "git revert --abort"'],
];

/** What the user is in the middle of, and what to do about it. */
export function operationInProgress({ gitDir }: Repository): string | null {
  const [, name, advice] = OPERATIONS.find(([mark]) => existsSync(join(gitDir, mark))) ?? [];
  return name && advice ? `${name} is in progress. ${advice}.` : null;
}

/** Null where a commit would succeed, hooks aside, and land on a branch. */
export async function commitObstacle(repository: Repository): Promise<string | null> {
  const { top } = repository;
  const operation = operationInProgress(repository);
  if (operation) return operation;
  if ((await currentBranch(top)) === null)
    return 'No branch is checked out, so the work would land on none. Run "git switch -c NAME".';
  for (const role of ['GIT_AUTHOR_IDENT', 'GIT_COMMITTER_IDENT']) {
    if ((await tryGit(top, ['var', role])).code !== 0)
      return 'Git does not know who you are. Set user.name and user.email with "git config".';
  }
  return signingObstacle(top);
}

/** Signs a commit that nothing refers to, since only trying tells whether the key can be used. */
async function signingObstacle(top: string): Promise<string | null> {
  const signs = await tryGit(top, ['config', '--type=bool', 'commit.gpgsign']);
  if (signs.stdout.trim() !== 'true') return null;
  const emptyTree = (await git(top, ['mktree'], { input: '' })).trim();
  const { code, stderr } = await tryGit(top, ['commit-tree', '-S', '-m', 'Test the signing key', emptyTree]);
  if (code === 0) return null;
  return `Git is set to sign commits, and cannot: ${stderr.trim().split('\n')[0] ?? ''}. Mend the key, or turn commit.gpgsign off.`;
}
