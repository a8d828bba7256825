import { throwIfCancelled } from '../system/cancellation';
import { head } from './commits';
import { git, tryGit } from './git';

const ASKING_TIMEOUT_MS = 15_000;

export async function remoteNames(cwd: string): Promise<string[]> {
  return (await git(cwd, ['remote'])).split('\n').filter(Boolean);
}

/** The remote that git is set to push this branch to, or `origin`, or else the first. `upstream` comes last. */
export async function pushRemote(cwd: string, branch: string | null): Promise<string | null> {
  const names = await remoteNames(cwd);
  const forBranch = branch === null ? null : await gitSetting(cwd, `branch.${branch}.pushRemote`);
  const forAll = await gitSetting(cwd, 'remote.pushDefault');
  const others = names.filter((name) => name !== 'upstream');
  const inOrder = [forBranch, forAll, 'origin', ...others, 'upstream'];
  return inOrder.find((name) => name !== null && names.includes(name)) ?? null;
}

/** A remote's URL as git uses it, after `insteadOf`, and then as it is written. */
export async function remoteUrls(cwd: string, remote: string, use: 'fetch' | 'push'): Promise<string[]> {
  const flags = use === 'push' ? ['--push'] : [];
  const { stdout: used } = await tryGit(cwd, ['remote', 'get-url', ...flags, '--', remote]);
  const written = await gitSetting(cwd, `remote.${remote}.${use === 'push' ? 'pushurl' : 'url'}`);
  return [used.trim(), written ?? ''].filter(Boolean);
}

export async function gitSetting(cwd: string, key: string): Promise<string | null> {
  const { stdout } = await tryGit(cwd, ['config', '--get', key]);
  return stdout.trim() || null;
}

/** The branch that the remote called its default when it was cloned, or else the usual one that exists. */
export async function defaultBranch(cwd: string, remote: string): Promise<string> {
  const { code, stdout } = await tryGit(cwd, ['symbolic-ref', '--short', `refs/remotes/${remote}/HEAD`]);
  if (code === 0) return stdout.trim().slice(remote.length + 1);
  for (const place of [`refs/remotes/${remote}`, 'refs/heads']) {
    for (const name of ['main', 'master', 'trunk']) {
      if (await head(cwd, `${place}/${name}`)) return name;
    }
  }
  return 'main';
}

/** Asks the remote itself for its default branch. Null where it does not answer. */
export async function askDefaultBranch(
  cwd: string,
  remote: string,
  signal: AbortSignal,
): Promise<string | null> {
  const inTime = AbortSignal.any([signal, AbortSignal.timeout(ASKING_TIMEOUT_MS)]);
  const asking = tryGit(cwd, ['ls-remote', '--symref', '--', remote, 'HEAD'], { signal: inTime });
  const answer = await asking.catch(() => null);
  throwIfCancelled(signal);
  // ref: refs/heads/develop<tab>HEAD
  return /^ref: refs\/heads\/(\S+)\tHEAD$/m.exec(answer?.stdout ?? '')?.[1] ?? null;
}

/** The lines that the commits which no remote has yet would publish. */
export async function unpublishedLines(cwd: string): Promise<{ path: string; text: string }[]> {
  const patch = await git(cwd, [
    'log',
    '-p',
    '--format=',
    '--unified=0',
    '--no-ext-diff',
    '--no-color',
    '--no-prefix',
    'HEAD',
    '--not',
    '--remotes',
  ]);
  return patch.split(/^diff --git /m).map((part) => ({
    path: /^\+\+\+ (.*)/m.exec(part)?.[1]?.trim() ?? '',
    text: part
      .split('\n')
      .filter((line) => line.startsWith('+'))
      .join('\n'),
  }));
}
