/** The page of each kind of host on which a person opens a pull request. */
import { type Address, isSameName, nameOf, ownerOf } from './address';
import { type Destination, isFork, type Repositories } from './destination';

/** Null for a remote that is on no web host. `pushOutput` gives away a GitLab whose name does not. */
export function comparePage({ repositories, ...names }: Destination, pushOutput: string): string | null {
  if (!repositories) return null;
  const { source, target } = repositories;
  const branch = encoded(names.branch);
  const base = encoded(names.base);

  // These three start from the repository that has the branch.
  if (isGitLab(source, pushOutput)) {
    const query = `merge_request%5Bsource_branch%5D=${branch}&merge_request%5Btarget_branch%5D=${base}`;
    return `${homePage(source)}/-/merge_requests/new?${query}`;
  }
  if (source.host === 'bitbucket.org') {
    const into = isFork(repositories) ? `${target.path}::${base}` : base;
    return `${homePage(source)}/pull-requests/new?source=${branch}&dest=${into}`;
  }
  if (source.path.includes('/_git/'))
    return `${homePage(source)}/pullrequestcreate?sourceRef=${branch}&targetRef=${base}`;

  // GitHub's form, which Gitea and Forgejo share.
  return `${homePage(target)}/compare/${base}...${forkPrefix(repositories)}${branch}?expand=1`;
}

const homePage = ({ site, path }: Address) => `${site}/${path}`;
const encoded = (branch: string) => branch.split('/').map(encodeURIComponent).join('/');

function isGitLab({ host }: Address, pushOutput: string): boolean {
  // remote:   https://code.example.com/team/notes/-/merge_requests/new?…
  return host.split(/[.-]/).includes('gitlab') || pushOutput.includes('/-/merge_requests/');
}

/** `ada:` for Ada's fork, and `team:copy:` for a fork that has the same owner as its target. */
function forkPrefix(repositories: Repositories): string {
  if (!isFork(repositories)) return '';
  const { source, target } = repositories;
  const owner = ownerOf(source);
  return isSameName(owner, ownerOf(target)) ? `${owner}:${nameOf(source)}:` : `${owner}:`;
}
