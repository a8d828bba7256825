import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { currentBranch, head } from '../../../extension/git/commits';
import { readCheckedOutRef, readCommit } from '../../../extension/git/refFiles';
import { inShell } from '../../support/executing';
import { git, repository } from '../../support/git';

const REFS = ['HEAD', 'refs/heads/main', 'refs/heads/absent', 'refs/heads/main~1', 'refs/heads/a', 'main'];

function gitSays(cwd, ...args) {
  const { status, stdout } = spawnSync('git', args, { cwd, encoding: 'utf8' });
  return status === 0 ? stdout.trim() : null;
}

async function expectAgreement(cwd) {
  for (const ref of REFS)
    expect(await head(cwd, ref), ref).toBe(gitSays(cwd, 'rev-parse', '--verify', '-q', `${ref}^{commit}`));
  expect(await currentBranch(cwd)).toBe(gitSays(cwd, 'symbolic-ref', '-q', '--short', 'HEAD'));
}

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['on a branch', 'git commit -q --allow-empty -m Next', '.'],
  ['on a branch in a folder of branches', 'git switch -qc a/b', '.'],
  ['on a branch with an accent', 'git switch -qc été', '.'],
  ['on a branch with no commit', 'git switch -q --orphan a', '.'],
  ['on a detached HEAD', 'git switch -q --detach', '.'],
  ['with packed refs', 'git branch a && git pack-refs --all', '.'],
  ['after a commit on a packed branch', 'git pack-refs --all && git commit -q --allow-empty -m Next', '.'],
  ['on an alias', 'git symbolic-ref refs/heads/a refs/heads/main && git symbolic-ref HEAD refs/heads/a', '.'],
  ['in a worktree', 'git worktree add -q a && git -C a commit -q --allow-empty -m Next', 'a'],
  ['with a git directory elsewhere', 'git init -q --separate-git-dir store a', 'a'],
  ['in a subfolder', 'mkdir a', 'a'],
  ['outside a repository', 'rm -r .git', '.'],
])('%s, the commits and the branch are those that git names', async (_, command, folder) => {
  const root = repository();
  inShell(root, command);
  await expectAgreement(join(root, folder));
});

test('GIT_DIR is obeyed', async () => {
  const [root, other] = [repository(), repository({ 'a.txt': '' })];
  vi.stubEnv('GIT_DIR', join(other, '.git'));
  await expectAgreement(root);
});

test.skipIf(process.platform === 'win32')('a plain checkout and its worktree are read without git', () => {
  const root = repository();
  git(root, 'worktree', 'add', '-q', 'side');
  const commit = git(root, 'rev-parse', 'HEAD');
  const side = join(root, 'side');
  expect([readCommit(root, 'HEAD'), readCommit(side, 'HEAD')]).toEqual([commit, commit]);
  expect([readCheckedOutRef(root), readCheckedOutRef(side)]).toEqual(['refs/heads/main', 'refs/heads/side']);
  expect(readCommit(root, 'refs/heads/absent')).toBeNull();
});
