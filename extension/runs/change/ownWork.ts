import { GsdError } from '../../model/errors';
import { userFor } from '../asking';
import type { RunContext } from '../context';
import type { ChangeTracker } from './tracker';

/** In the user's own checkout, their uncommitted work is touched only with their consent. */
export class OwnWork {
  readonly agreed = new Set<string>();

  constructor(
    private readonly context: RunContext,
    private readonly tracker: ChangeTracker,
    private readonly lane: string,
  ) {}

  /** Asks about the uncommitted files that `touches` picks out, each once. Resolves to those that are refused. */
  async refused(touches: (path: string) => boolean): Promise<string[]> {
    const paths = [...this.tracker.usersFiles].filter((path) => touches(path) && !this.agreed.has(path));
    if (paths.length === 0) return [];
    const may = await userFor(this.context, this.lane).confirm({
      text: 'This work touches files with uncommitted changes.',
      detail: `${paths.join('\n')}\n\nIf you go on, your changes to them are committed with the task's.`,
      yes: 'Go On',
      recommended: false,
    });
    if (!may) return paths;
    for (const path of paths) this.agreed.add(path);
    return [];
  }

  /** Refuses a write by our tools. The model is told why. */
  async guardWrite(path: string): Promise<void> {
    if (this.context.store.isUnsaved(path))
      throw new GsdError('file_changed', `${path} has unsaved changes in the editor.`);
    await this.tracker.lookAt(path);
    if ((await this.refused((other) => other === path)).length)
      throw new GsdError('file_changed', `${path} holds uncommitted work of the user's.`);
  }
}
