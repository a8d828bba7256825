import { git, records } from './git';

/** When each file under `folder` was last committed, in milliseconds. Files changed since then are left out. */
export async function commitTimes(root: string, folder: string): Promise<Map<string, number>> {
  const [log, changed] = await Promise.all([
    git(root, [
      'log',
      '--format=%x01%ct',
      '--name-only',
      '--relative',
      '--no-renames',
      '--no-show-signature',
      '-z',
      '--',
      folder,
    ]),
    git(root, ['diff', '--no-ext-diff', '--name-only', '--relative', '-z', 'HEAD', '--', folder]),
  ]);
  const times = new Map<string, number>();
  let time = 0;
  for (const record of records(log).map((text) => text.replace(/^\n/, ''))) {
    if (record.startsWith('\x01')) time = Number(record.slice(1)) * 1000;
    else if (!times.has(record)) times.set(record, time);
  }
  for (const path of records(changed)) times.delete(path);
  return times;
}

/** Whether every commit of this branch is on a remote. False where git cannot tell. */
export async function isAllPushed(cwd: string): Promise<boolean> {
  const unpushed = await git(cwd, ['rev-list', '--max-count=1', 'HEAD', '--not', '--remotes']).catch(
    () => null,
  );
  return unpushed === '';
}
