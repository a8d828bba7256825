/** Which repository, on which web host, a remote's URL stands for. */
import { isIP } from 'node:net';
import { remoteUrls } from '../../git/remote';
import { runProcess } from '../../system/process';

export interface Address {
  /** `github.com` */
  host: string;
  /** Where its pages are, with a port if it has one: `https://github.com`. It never holds credentials. */
  site: string;
  /** `team/notes`, or longer on a host with nested groups. */
  path: string;
}

/** The web host behind each name under which a public service takes connections. */
const PUBLIC_HOSTS = new Map([
  ['github.com', 'github.com'],
  ['www.github.com', 'github.com'],
  ['ssh.github.com', 'github.com'],
  ['gitlab.com', 'gitlab.com'],
  ['altssh.gitlab.com', 'gitlab.com'],
  ['bitbucket.org', 'bitbucket.org'],
  ['altssh.bitbucket.org', 'bitbucket.org'],
  ['ssh.dev.azure.com', 'dev.azure.com'],
]);

/** `git@github.com:team/notes.git`. A host has two characters or more, as `C:/notes` is a folder. */
const SHORT_SSH = /^(?:[^@/]+@)?(?<host>[\w.-]{2,}):(?!\/\/)\/?(?<path>.+)$/;
/** A host never starts with a dash, which ssh or gh would take for a flag. */
const HOST = /^\w[\w.-]*$/;
const WEB_PROTOCOLS = ['https:', 'http:'];
const SSH_PROTOCOLS = ['ssh:', 'git+ssh:', 'ssh+git:'];

export const fullName = ({ host, path }: Address): string => `${host}/${path}`;
export const ownerOf = ({ path }: Address): string => path.slice(0, path.lastIndexOf('/'));
export const nameOf = ({ path }: Address): string => path.slice(path.lastIndexOf('/') + 1);

/** Hosts ignore the case of owners and repositories. */
export const isSameName = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase();
export const isSameRepository = (one: Address, other: Address): boolean =>
  isSameName(fullName(one), fullName(other));

/** Null for a remote that is on no web host, such as a folder. */
export async function remoteAddress(
  cwd: string,
  remote: string,
  use: 'fetch' | 'push',
): Promise<Address | null> {
  for (const url of await remoteUrls(cwd, remote, use)) {
    const address = await addressOf(cwd, url);
    if (address) return address;
  }
  return null;
}

async function addressOf(cwd: string, text: string): Promise<Address | null> {
  const inFull = text.replace(SHORT_SSH, 'ssh://$<host>/$<path>');
  if (!URL.canParse(inFull)) return null;
  const { protocol, hostname, port, pathname } = new URL(inFull);
  const isWeb = WEB_PROTOCOLS.includes(protocol);
  const isSsh = SSH_PROTOCOLS.includes(protocol);
  if (!(isWeb || isSsh || protocol === 'git:') || !HOST.test(hostname)) return null;

  const reached = (isSsh ? await behindSshAlias(cwd, hostname) : hostname).toLowerCase();
  const host = PUBLIC_HOSTS.get(reached) ?? reached;
  const path = webPath(host, pathname);
  if (!host.includes('.') || !path.includes('/')) return null;
  const site = isWeb ? `${protocol}//${host}${port ? `:${port}` : ''}` : `https://${host}`;
  return { host, site, path };
}

/** People with two accounts write `git@work:team/notes`, and give `work` its real name in ssh's settings. */
async function behindSshAlias(cwd: string, alias: string): Promise<string> {
  if (PUBLIC_HOSTS.has(alias.toLowerCase())) return alias;
  // With -G, ssh prints its settings for a host and does not connect.
  const settings = await runProcess('ssh', ['-G', alias], { cwd, timeoutMs: 5000 }).catch(() => null);
  const name = /^hostname (\S+)/m.exec(settings?.stdout ?? '')?.[1] ?? alias;
  return HOST.test(name) && !isIP(name) ? name : alias;
}

function webPath(host: string, pathname: string): string {
  const path = pathname.replace(/^\/+|\/+$/g, '').replace(/\.git$/, '');
  if (host !== 'dev.azure.com') return path;
  // Its SSH path `v3/team/project/notes` is `team/project/_git/notes` on the web.
  return path.replace(/^v3\/(.+)\/([^/]+)$/, '$1/_git/$2');
}
