import { head } from './commits';
import { git, tryGit } from './git';

/** `origin`, or else the first remote. */
export async function defaultRemote(cwd: string): Promise<string | null> {
  const names = (await git(cwd, ['remote'])).split('\n').filter(Boolean);
  return names.find((name) => name === 'origin') ?? names[0] ?? null;
}

/** The branch that the remote calls its default, or else the usual one that exists. */
export async function defaultBranch(cwd: string): Promise<string> {
  const remote = (await defaultRemote(cwd)) ?? 'origin';
  const { code, stdout } = await tryGit(cwd, ['symbolic-ref', '--short', `refs/remotes/${remote}/HEAD`]);
  if (code === 0) return stdout.trim().slice(remote.length + 1);
  for (const name of ['main', 'master', 'trunk']) {
    if ((await head(cwd, `refs/remotes/${remote}/${name}`)) ?? (await head(cwd, `refs/heads/${name}`)))
      return name;
  }
  return 'main';
}

/** Where a pull request can be opened by hand. Null for a remote that is no web host. Credentials are left out. */
export async function comparePage(
  cwd: string,
  remote: string,
  base: string,
  branch: string,
): Promise<string | null> {
  const url = (await git(cwd, ['config', '--get', `remote.${remote}.url`])).trim();
  const [, host, path] =
    /^(?:(?:https?|ssh|git):\/\/)?(?:[^@/]+@)?([\w-]+(?:\.[\w-]+)+)(?::\d+)?[:/](.+?)(?:\.git)?\/?$/.exec(
      url,
    ) ?? [];
  const encoded = (name: string) => name.split('/').map(encodeURIComponent).join('/');
  return host && path
    ? `https://${host}/${path}/compare/${encoded(base)}...${encoded(branch)}?expand=1`
    : null;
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
