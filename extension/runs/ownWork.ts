import { dirtyPaths } from '../git/commits';
import { GsdError } from '../model/errors';
import type { Means } from './consult';

/** In the user's own checkout, their uncommitted work is touched only with their consent. */
export class OwnWork {
  private readonly agreed = new Set<string>();

  private constructor(
    private readonly means: Means,
    readonly dirty: readonly string[],
  ) {}

  static async of(means: Means, inPlace: boolean): Promise<OwnWork> {
    return new OwnWork(
      means,
      inPlace && means.journal.home.repository ? await dirtyPaths(means.store.root) : [],
    );
  }

  /** Asks about the uncommitted files that `touches` picks out, each once. */
  async mayTouch(touches: (path: string) => boolean): Promise<boolean> {
    const paths = this.dirty.filter((path) => touches(path) && !this.agreed.has(path));
    if (paths.length === 0) return true;
    const detail = `${paths.join('\n')}\n\nIf you go on, your changes to them are committed with the task's.`;
    const may = await this.means.user.confirm({
      text: 'This work touches files with uncommitted changes.',
      detail,
      yes: 'Go On',
      recommended: false,
    });
    if (may) for (const path of paths) this.agreed.add(path);
    return may;
  }

  /** Refuses a write by our tools. The model is told why. */
  async guardWrite(path: string): Promise<void> {
    if (this.means.store.isUnsaved(path))
      throw new GsdError('file_changed', `${path} has unsaved changes in the editor.`);
    if (!(await this.mayTouch((dirty) => dirty === path)))
      throw new GsdError('file_changed', `${path} holds uncommitted work of the user's.`);
  }
}
