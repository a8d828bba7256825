/** Opens a pull request with GitHub's `gh`, and tells its answers apart. */
import { z } from 'zod';
import { remoteNames } from '../../git/remote';
import { GsdError } from '../../model/errors';
import { type ProcessResult, runProcess } from '../../system/process';
import { fullName, isSameName, ownerOf, type Address } from './address';
import { type Destination, headName, isFork, type Repositories } from './destination';

export type GhAnswer =
  | { kind: 'opened'; link: string }
  | { kind: 'exists'; link: string }
  /** gh is not the way to open this one. `why` starts a sentence. */
  | { kind: 'unavailable'; why: string }
  | { kind: 'failed'; why: string };

interface PullRequest {
  title: string;
  bodyFile: string;
  draft: boolean;
}

interface Where {
  cwd: string;
  signal: AbortSignal;
}

const TIMEOUT_SECONDS = 120;
const SIGNED_OUT_CODE = 4;
/** The user's settings for a terminal would change the words that are read here. */
const PLAIN_OUTPUT = { GH_FORCE_TTY: undefined, CLICOLOR_FORCE: undefined, GH_PROMPT_DISABLED: '1' };

/** `a pull request for branch "work" into branch "main" already exists:`, with the link on the next line */
const EXISTS_WITH_LINK = /already exists:\s+(https?:\/\/\S+)/;
/** `pull request create failed: GraphQL: A pull request already exists for ada:work.` */
const EXISTS = /A pull request already exists/;
/** `HTTP 401: Bad credentials (https://api.github.com/graphql)` */
const SIGN_IN_REJECTED = /\bHTTP 401\b/;
/** `none of the git remotes configured for this repository point to a known GitHub host` */
const NO_GITHUB_REMOTE = /none of the git remotes|set the GH_HOST/;
/** `Hostname "gitlab.com" not found among authenticated GitHub hosts`, or `You are not logged into any …` */
const UNKNOWN_HOST = /not found among authenticated|not logged into any/;

const LISTED = z.array(
  z.object({ url: z.string(), headRepositoryOwner: z.object({ login: z.string() }).nullable() }),
);

const unavailable = (why: string): GhAnswer => ({ kind: 'unavailable', why });
const NOT_ON_GITHUB = 'The remote is not on GitHub';

export async function createPullRequest(
  destination: Destination,
  request: PullRequest,
  where: Where,
): Promise<GhAnswer> {
  try {
    return (await obstacle(destination, where)) ?? (await create(destination, request, where));
  } catch (error) {
    if (!(error instanceof GsdError) || error.reason === 'cancelled') throw error;
    const isMissing = (error.cause as NodeJS.ErrnoException | undefined)?.code === 'ENOENT';
    return isMissing ? unavailable('gh is not installed') : { kind: 'failed', why: error.message };
  }
}

/** Why gh must not be asked, as the pull request or a token could go somewhere else than the user agreed to. */
async function obstacle({ repositories }: Destination, where: Where): Promise<GhAnswer | null> {
  if (!repositories) {
    // With no repository to name, gh picks a remote by itself.
    const hasChoice = (await remoteNames(where.cwd)).length > 1;
    return hasChoice ? unavailable(NOT_ON_GITHUB) : null;
  }
  const { source, target } = repositories;
  // To GitHub, `team:work` is the branch of the target itself.
  if (isFork(repositories) && isSameName(ownerOf(source), ownerOf(target)))
    return unavailable('gh cannot name a fork that has the same owner as its target');
  return target.host === 'github.com' ? null : hostObstacle(target, where);
}

/** Told a repository, gh takes any host for a GitHub Enterprise, and sends it GH_ENTERPRISE_TOKEN. */
async function hostObstacle({ host }: Address, where: Where): Promise<GhAnswer | null> {
  const status = await gh(['auth', 'status', '--hostname', host], where);
  const report = `${status.stdout}\n${status.stderr}`;
  // A host that gh knows is a heading of its report, even while it cannot be reached.
  if (status.code === 0 || report.split(/\r?\n/).includes(host)) return null;
  return UNKNOWN_HOST.test(report) ? unavailable(`gh is not signed in to ${host}`) : failure(status);
}

async function create(destination: Destination, request: PullRequest, where: Where): Promise<GhAnswer> {
  const { base, repositories } = destination;
  const args = [
    ...['pr', 'create', '--title', request.title, '--body-file', request.bodyFile],
    ...['--base', base, '--head', headName(destination)],
    ...(repositories ? ['--repo', fullName(repositories.target)] : []),
    ...(request.draft ? ['--draft'] : []),
  ];
  const result = await gh(args, where);
  const { code, stdout, stderr } = result;
  if (code === 0) return { kind: 'opened', link: stdout.trim().split('\n').at(-1) || 'the pull request' };

  let link = EXISTS_WITH_LINK.exec(stderr)?.[1];
  if (repositories && EXISTS.test(stderr)) link ??= await findOpen(destination, repositories, where);
  if (link) return { kind: 'exists', link };
  if (code === SIGNED_OUT_CODE) return unavailable('gh is signed out (see gh auth login)');
  if (SIGN_IN_REJECTED.test(stderr))
    return unavailable("gh's sign-in was rejected (HTTP 401; see gh auth login)");
  if (NO_GITHUB_REMOTE.test(stderr)) return unavailable(NOT_ON_GITHUB);
  return failure(result);
}

/** gh overlooks an open pull request when the remote spells its owner in another case. GitHub then refuses, with no link. */
async function findOpen(
  { branch, base }: Destination,
  { source, target }: Repositories,
  where: Where,
): Promise<string | undefined> {
  const filters = ['--repo', fullName(target), '--head', branch, '--base', base, '--state', 'open'];
  const { stdout } = await gh(
    ['pr', 'list', ...filters, '--limit', '100', '--json', 'url,headRepositoryOwner'],
    where,
  );
  try {
    const open = LISTED.parse(JSON.parse(stdout));
    return open.find((one) => isSameName(one.headRepositoryOwner?.login ?? '', ownerOf(source)))?.url;
  } catch {
    // The caller then reports GitHub's refusal.
    return undefined;
  }
}

function failure({ code, timedOut, stdout, stderr }: ProcessResult): GhAnswer {
  if (timedOut) return { kind: 'failed', why: `It gave no answer in ${TIMEOUT_SECONDS} seconds.` };
  const ending = code === null ? 'It was ended by a signal.' : `It exited with code ${code}.`;
  return { kind: 'failed', why: stderr.trim() || stdout.trim() || ending };
}

function gh(args: string[], where: Where): Promise<ProcessResult> {
  const env = { ...process.env, ...PLAIN_OUTPUT };
  return runProcess('gh', args, { ...where, env, timeoutMs: TIMEOUT_SECONDS * 1000 });
}
