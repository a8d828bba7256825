import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder } from './files';

export const git = (root, ...args) =>
  execFileSync('git', args, { cwd: root, encoding: 'utf8', stdio: 'pipe' }).trimEnd();

export function commitAll(root, message = 'A commit', date = undefined) {
  git(root, 'add', '-A');
  const env = { ...process.env, ...(date && { GIT_COMMITTER_DATE: date }) };
  execFileSync('git', ['commit', '-q', '--allow-empty', '-m', message], { cwd: root, env });
}

/** In the repository's own settings, where a test can take them out again. */
const IDENTITY = `[user]
\tname = Test
\temail = test@example.invalid
[commit]
\tgpgsign = false
`;

function initRepository(root) {
  git(root, 'init', '-q', '-b', 'main');
  appendFileSync(join(root, '.git/config'), IDENTITY);
  commitAll(root, 'Start');
  return root;
}

/** A real repository with `files` committed. */
export const repository = (files = {}) => initRepository(folder(files));

/** Commit subjects, oldest first, without the first. */
export const subjects = (root, ref = 'HEAD') =>
  git(root, 'log', '--reverse', '--topo-order', '--format=%s', ref).split('\n').slice(1);

const ourBranches = (root) =>
  git(root, 'for-each-ref', '--format=%(refname:short)', 'refs/heads/gsd-workbench')
    .split('\n')
    .filter(Boolean);

export const heldBranches = (root) => ourBranches(root).filter((name) => name.includes('/held-'));

/** How many worktrees of ours there are, and how many branches besides those of held work. */
export const leftovers = (root) => [
  git(root, 'worktree', 'list').split('\n').length - 1,
  ourBranches(root).length - heldBranches(root).length,
];
