import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { run } from '../../scripts/lib/commands.mjs';

/** The open folder as another program sees it: on disk, behind the editor's back. */
export class Folder {
  constructor(readonly root: string) {}

  read(path: string): string {
    return readFileSync(join(this.root, path), 'utf8');
  }

  write(path: string, content: string): void {
    mkdirSync(dirname(join(this.root, path)), { recursive: true });
    writeFileSync(join(this.root, path), content);
  }

  /** `git status` would otherwise lock the index, and make a commit of the extension's fail. */
  git(...args: string[]): string {
    return run('git', ['--no-optional-locks', ...args], { cwd: this.root }).trimEnd();
  }
}
