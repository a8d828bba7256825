import { chmod, readdir, readFile, rm, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { readBytes } from '../../project/writer';
import { writeAtomic } from '../../system/atomic';

interface File {
  bytes: Buffer;
  mode: number;
}

// [branch "main"], and the lines under it. Editors and we ourselves write those all the time.
const BRANCH_SECTION = /^\[(branch|remote|submodule) .*\n(?:[ \t].*\n)*/gm;
// hooksPath = .husky/_, which installing husky sets. The hooks themselves are ordinary files of the project.
const HUSKY = /^\s*hooksPath = .*\.husky.*\n/gim;

/** The files in git's own directory that decide what git runs and what it sees: its config, hooks and excludes. */
export class GitSettings {
  private constructor(
    private readonly gitDir: string,
    private readonly files: ReadonlyMap<string, File>,
  ) {}

  static async read(gitDir: string): Promise<GitSettings> {
    const hooks = await readdir(join(gitDir, 'hooks')).catch(() => []);
    const paths = [
      'config',
      'info/exclude',
      ...hooks.filter((name) => !name.endsWith('.sample')).map((name) => `hooks/${name}`),
    ];
    const files = new Map<string, File>();
    for (const path of paths) {
      const stats = await stat(join(gitDir, path)).catch(() => null);
      if (stats?.isFile()) files.set(path, { bytes: await readFile(join(gitDir, path)), mode: stats.mode });
    }
    return new GitSettings(gitDir, files);
  }

  /** Puts back those that differ and that `isOwn` blames on the agent, and names them. */
  async restore(discarded: string, isOwn: (changedAt: number) => boolean): Promise<string[]> {
    const now = await GitSettings.read(this.gitDir);
    const restored: string[] = [];
    for (const path of new Set([...this.files.keys(), ...now.files.keys()])) {
      const [before, after] = [this.files.get(path), now.files.get(path)];
      if (essence(path, before) === essence(path, after)) continue;
      const absolute = join(this.gitDir, path);
      const changedAt = (await stat(absolute).catch(() => null))?.ctimeMs ?? Date.now();
      if (!isOwn(changedAt)) continue;

      const present = await readBytes(absolute);
      if (present) await writeAtomic(join(discarded, `git-${basename(path)}`), present);
      if (before) await writeAtomic(absolute, before.bytes).then(() => chmod(absolute, before.mode));
      else await rm(absolute);
      restored.push(`.git/${path}`);
    }
    return restored;
  }
}

function essence(path: string, file: File | undefined): string | undefined {
  const text = file?.bytes.toString();
  if (path === 'config') return text?.replace(BRANCH_SECTION, '').replace(HUSKY, '');
  return file ? `${file.mode} ${text ?? ''}` : undefined;
}
