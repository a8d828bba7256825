/** Commits and branch switches that an agent makes by itself, which would go past every gate. */
import { randomBytes } from 'node:crypto';
import { resetIndex } from './commitPaths';
import { changedBetween, currentBranch, head } from './commits';
import { git, tryGit } from './git';
import type { Blob } from './status';

/** Tells the agent's moves of HEAD from the user's by a mark, which git copies into its reflog. */
export class HeadWatch {
  private readonly mark = `gsd-workbench-agent-${randomBytes(4).toString('hex')}`;

  private constructor(
    private readonly top: string,
    private readonly commit: string | null,
    private readonly branch: string | null,
  ) {}

  static async start(top: string): Promise<HeadWatch> {
    return new HeadWatch(top, ...(await Promise.all([head(top), currentBranch(top)])));
  }

  /** For the agent's processes. */
  get env(): NodeJS.ProcessEnv {
    return { GIT_REFLOG_ACTION: this.mark };
  }

  /**
   * Unmakes the agent's moves, keeps their files, and stages again what the user had staged. False where
   * the user has committed on top of them, since their history is never rewritten.
   */
  async takeBack(staged: ReadonlyMap<string, Blob>): Promise<boolean> {
    const { top, branch, mark } = this;
    const [tip, tipBranch] = await Promise.all([head(top), currentBranch(top)]);
    if (tip === null || (tip === this.commit && tipBranch === branch)) return true;

    const { stdout } = await tryGit(top, [
      'reflog',
      '--max-count=200',
      '--no-show-signature',
      '--format=%H %gs',
    ]);
    const latestFirst = stdout.split('\n').filter(Boolean);
    const moves = latestFirst.filter((line) => line.includes(mark)).length;
    if (moves === 0) return true;
    if (branch === null || !latestFirst.slice(0, moves).every((line) => line.includes(mark))) return false;

    const ref = `refs/heads/${branch}`;
    const earlier = latestFirst[moves]?.split(' ')[0];
    await git(top, ['symbolic-ref', 'HEAD', ref]);
    await git(top, earlier ? ['update-ref', ref, earlier] : ['update-ref', '-d', ref]);
    if (earlier) await resetIndex(top, await changedBetween(top, earlier, tip), staged);
    else await git(top, ['read-tree', '--empty']);
    return true;
  }
}
