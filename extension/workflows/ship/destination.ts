/** Where a pull request goes. The confirmation, gh and the compare page are all given this one answer. */
import { currentBranch } from '../../git/commits';
import { askDefaultBranch, defaultBranch, gitSetting, pushRemote, remoteNames } from '../../git/remote';
import { findRepository } from '../../git/repository';
import { setting } from '../../model/config/config';
import type { Project } from '../../model/planning/project';
import { type Address, isSameRepository, ownerOf, remoteAddress } from './address';

export interface Repositories {
  /** Receives the push. */
  source: Address;
  /** Receives the pull request. It differs from `source` when that is a fork. */
  target: Address;
  /** The remote that knows the branches of `target`. */
  targetRemote: string;
}

export interface Destination {
  branch: string;
  /** The remote that `branch` is pushed to. */
  remote: string;
  base: string;
  /** Null where `remote` is on no web host. */
  repositories: Repositories | null;
}

export const isFork = ({ source, target }: Repositories): boolean => !isSameRepository(source, target);

/** `work`, or `ada:work` from Ada's fork. */
export function headName({ branch, repositories }: Destination): string {
  return repositories && isFork(repositories) ? `${ownerOf(repositories.source)}:${branch}` : branch;
}

export async function findDestination(
  project: Project,
  branch: string,
  remote: string,
  signal: AbortSignal,
): Promise<Destination> {
  const { root, config } = project;
  const repositories = await findRepositories(root, remote);
  // Git notes the default branch of the remote that was cloned, but not of one that was added.
  const mustAsk = repositories && isFork(repositories) && !setting(config, 'git.base_branch');
  const answered = mustAsk ? await askDefaultBranch(root, repositories.targetRemote, signal) : null;
  const base = answered ?? (await ownBaseBranch(project, repositories?.targetRemote ?? remote));
  return { branch, remote, base, repositories };
}

/** The base branch, as far as it can be told without the network. */
export async function baseBranch(project: Project): Promise<string> {
  const { root, config } = project;
  if (!(await findRepository(root))) return setting(config, 'git.base_branch') || 'main';
  const remote = await pushRemote(root, await currentBranch(root));
  const repositories = remote ? await findRepositories(root, remote) : null;
  return ownBaseBranch(project, repositories?.targetRemote ?? remote);
}

/** What a pull request within this one remote would go into. */
export async function ownBaseBranch({ root, config }: Project, remote: string | null): Promise<string> {
  return setting(config, 'git.base_branch') || defaultBranch(root, remote ?? 'origin');
}

async function findRepositories(cwd: string, remote: string): Promise<Repositories | null> {
  const source = (await remoteAddress(cwd, remote, 'push')) ?? (await remoteAddress(cwd, remote, 'fetch'));
  if (!source) return null;

  const names = await remoteNames(cwd);
  const usual = ['upstream', 'origin', remote].filter((name) => names.includes(name));
  const candidates = [...(await chosenWithGh(cwd, names)), ...usual.map((name) => ({ name, path: null }))];
  for (const { name, path } of candidates) {
    const address = await remoteAddress(cwd, name, 'fetch');
    // No pull request crosses from one host to another.
    if (address?.host !== source.host) continue;
    return { source, target: { ...address, path: path ?? address.path }, targetRemote: name };
  }
  return { source, target: source, targetRemote: remote };
}

/** `gh repo set-default` marks a remote with `base`, or with the `owner/name` of a repository that has no remote. */
async function chosenWithGh(cwd: string, names: string[]): Promise<{ name: string; path: string | null }[]> {
  const chosen = [];
  for (const name of names) {
    const mark = await gitSetting(cwd, `remote.${name}.gh-resolved`);
    if (mark === 'base') chosen.push({ name, path: null });
    else if (mark?.includes('/')) chosen.push({ name, path: mark.split('/').slice(-2).join('/') });
  }
  return chosen;
}
