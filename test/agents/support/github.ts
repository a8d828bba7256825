import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/**
 * As much of GitHub's API as gh needs for pull requests, on a socket for its `http_unix_socket`.
 * It answers for every host, and takes only `token`.
 */
export async function mockGitHub(token) {
  // The path of a socket must be short.
  const folder = mkdtempSync(join(tmpdir(), 'gh-'));
  const github = {
    socket: join(folder, 'api'),
    /** `{ repository, base, owner, branch, state, url }`, where `repository` is `host/owner/name`. */
    pullRequests: [],
    /** The host of each request. */
    hosts: [],
    /** Set it to have each new pull request refused with these words. */
    refusal: null,
    /** Set it to answer each request with this HTTP status. */
    outage: null,
    add(pullRequest) {
      const url = `https://${pullRequest.repository}/pull/${github.pullRequests.length + 1}`;
      github.pullRequests.push({ state: 'OPEN', ...pullRequest, url });
      return url;
    },
  };

  const server = createServer(async (request, response) => {
    const host = request.headers.host.replace(/^api\./, '');
    github.hosts.push(host);
    const body = await text(request);
    const reply = (status, json) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(json));
    if (github.outage) return reply(github.outage, { message: 'Server Error' });
    if (request.headers.authorization !== `token ${token}`) return reply(401, { message: 'Bad credentials' });
    return reply(200, request.url.endsWith('/graphql') ? answer(github, host, JSON.parse(body)) : {});
  });
  await once(server.listen(github.socket), 'listening');
  onTestFinished(() => {
    server.close();
    rmSync(folder, { recursive: true, force: true });
  });
  return github;
}

const error = (message) => ({ errors: [{ message }] });
const ownerOf = (repository) => repository.split('/')[1];

function answer(github, host, { query, variables }) {
  const operation = /(?:query|mutation) (\w+)/.exec(query)[1];
  const { owner, repo, name = repo } = variables ?? {};
  const repository = `${host}/${owner}/${name}`.toLowerCase();
  switch (operation) {
    case 'UserCurrent':
      return { data: { viewer: { login: 'ada' } } };
    case 'RepositoryInfo':
      return { data: { repository: described(host, owner, name) } };
    case 'RepositoryNetwork': {
      // repo_000: repository(owner: "team", name: "notes")
      const asked = [...query.matchAll(/(\w+): repository\(owner: "(.+?)", name: "(.+?)"\)/g)];
      return { data: Object.fromEntries(asked.map(([, key, ...names]) => [key, described(host, ...names)])) };
    }
    case 'PullRequestForBranch':
      return listing(github, { repository, branch: variables.headRefName, states: variables.states });
    case 'PullRequestList': {
      const { headBranch: branch, baseBranch: base, state: states } = variables;
      return listing(github, { repository, branch, base, states });
    }
    case 'PullRequestCreate':
      return create(github, variables.input);
    default:
      return error(`The mock does not know ${operation}.`);
  }
}

function described(host, owner, name) {
  const id = `${host}/${owner}/${name}`.toLowerCase();
  return { id, name, owner: { login: owner }, defaultBranchRef: { name: 'main' } };
}

function matching({ pullRequests }, { repository, branch, base = undefined, states }) {
  return pullRequests
    .filter((one) => one.repository === repository && one.branch === branch)
    .filter((one) => (!base || one.base === base) && (!states || states.includes(one.state)));
}

function listing(github, filter) {
  const nodes = matching(github, filter).map(({ repository, base, owner, branch, state, url }) => ({
    id: url,
    url,
    state,
    baseRefName: base,
    headRefName: branch,
    isCrossRepository: owner !== ownerOf(repository),
    headRepositoryOwner: { login: owner },
  }));
  return { data: { repository: { pullRequests: { nodes } } } };
}

function create(github, { repositoryId: repository, baseRefName: base, headRefName, title, body, draft }) {
  if (github.refusal) return error(github.refusal);
  // A head without an owner is a branch of the repository itself.
  const [branch, spelled = ownerOf(repository)] = headRefName.split(':').reverse();
  const owner = spelled.toLowerCase();
  const open = matching(github, { repository, branch, base, states: ['OPEN'] });
  if (open.some((one) => one.owner === owner))
    return error(`A pull request already exists for ${owner}:${branch}.`);
  const url = github.add({ repository, base, owner, branch, title, body, draft });
  return { data: { createPullRequest: { pullRequest: { id: url, url } } } };
}
