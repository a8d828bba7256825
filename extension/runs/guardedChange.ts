/** The one way in which a model alters a repository: work, compare, check, then commit or roll back. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z, type ZodType } from 'zod';
import type { Datum, Role } from '../agents/agent';
import { changedBetween, head, ignoredAmong, patchOf } from '../git/commits';
import type { Worktree } from '../git/worktree';
import { toGsdError } from '../model/errors';
import { slug } from '../model/ids';
import type { Project } from '../model/project';
import { Backup, type Change } from './backup';
import { runCheck } from './checks';
import { commitStep } from './commit';
import { consult, type Means } from './consult';
import { isAmong, type Objection, type Scope, violation } from './inspection';
import { OwnWork } from './ownWork';

const TRIES = 3;
const RETRY =
  'Your last attempt was not accepted, and its changes are still in place. Mend what the feedback shows.';

export const Report = z.object({ status: z.enum(['done', 'blocked']), summary: z.string().default('') });
export type Report = z.infer<typeof Report>;

export interface Work<T> {
  answer: T;
  changes: Change[];
  /** Changed, and not declared. */
  strays: string[];
  /** The command whose result was as it had to be; null where the work is unproven. */
  check: string | null;
  /** Files that held the user's uncommitted work beforehand. */
  dirty: readonly string[];
}

export interface Rejection extends Objection {
  /** `stopped` waits for the user. */
  status: 'failed' | 'stopped';
  output?: string;
  /** From a judge: the model may try again. */
  retry?: true;
  /** From a model that said it was blocked. */
  answer?: Report;
}

export interface ChangeRequest<T extends Report> extends Scope {
  /** Unique in the run. */
  key: string;
  lane: string;
  project: Project;
  /** Where to work; null for the user's own checkout. */
  worktree: Worktree | null;
  role: Role;
  schema: ZodType<T>;
  /** One agent runs for each, in order. */
  instructions: [string, ...string[]];
  data: Datum[];
  /** A command that the user has approved. */
  check: string | null;
  /** The check must fail, as a new test does before its code exists. */
  mustFail?: boolean;
  mayChangeNothing?: boolean;
  /** Files that must stay as they are, such as the test that the work is to pass. */
  frozen?: readonly string[];
  tries?: number;
  /** Further rules. Text is fed back for another try. It may set `check`, to say what proved the work. */
  judge?: (work: Work<T>, backup: Backup) => Promise<string | Rejection | null>;
  /** Runs once the work is accepted, and may run again after a crash. Null keeps the changes uncommitted. */
  finish: (
    work: Work<T>,
  ) => Promise<{ subject: string; alsoCommit?: string[]; undo?: () => Promise<unknown> } | null>;
}

export type ChangeResult<T> = ({ status: 'done'; commit: string | null } & Work<T>) | Rejection;

/** Carries a rejection out of a journal step, so that the step is not recorded. */
class Rejected extends Error {
  constructor(readonly rejection: Rejection) {
    super(rejection.why);
  }
}

export async function guardedChange<T extends Report>(
  means: Means,
  request: ChangeRequest<T>,
): Promise<ChangeResult<T>> {
  const { journal, signal } = means;
  const change = () =>
    journal.step(`${request.key}/done`, () => new GuardedChange(means, request).carryOut());
  try {
    return await (request.worktree ? change() : journal.exclusively(change, signal));
  } catch (error) {
    if (error instanceof Rejected) return error.rejection;
    throw error;
  }
}

class GuardedChange<T extends Report> {
  private readonly cwd: string;
  private readonly backupFolder: string;

  constructor(
    private readonly means: Means,
    private readonly request: ChangeRequest<T>,
  ) {
    this.cwd = request.worktree?.cwd ?? means.store.root;
    this.backupFolder = join(means.journal.folder, 'backups', slug(request.key, 100));
  }

  async carryOut(): Promise<ChangeResult<T>> {
    const { journal } = this.means;
    const { key, lane } = this.request;
    if (!journal.has(`${key}/work`)) await this.clearInterrupted();
    const backup = await Backup.load(this.cwd, this.backupFolder);
    let undoFinish: (() => Promise<unknown>) | undefined;
    try {
      const work = await journal.step(`${key}/work`, () => this.work(backup));
      const finish = await this.request.finish(work);
      undoFinish = finish?.undo;
      const paths = [...work.changes.map(({ path }) => path), ...(finish?.alsoCommit ?? [])];
      const commit = finish && (await commitStep(journal, key, this.cwd, paths, finish.subject));
      await backup.dispose();
      if (commit) journal.log(lane, 'diff', finish.subject, await patchOf(this.cwd, commit));
      else
        journal.log(lane, 'diff', `Changed ${work.changes.map(({ path }) => path).join(', ') || 'nothing'}`);
      return { status: 'done', commit, ...work };
    } catch (error) {
      journal.forget(`${key}/`);
      await undoFinish?.();
      await this.rollBack(backup);
      const { reason, message } = toGsdError(error);
      if (error instanceof Rejected || (reason !== 'model_failed' && reason !== 'unknown')) throw error;
      throw new Rejected({ status: 'failed', why: message });
    }
  }

  private async work(backup: Backup): Promise<Work<T>> {
    const { worktree, declared, tries = TRIES } = this.request;
    const own = await OwnWork.of(this.means, !worktree);
    const refused = new Rejected({
      status: 'stopped',
      why: 'It would touch files with uncommitted changes. Commit them, and run it again.',
    });
    if (!(await own.mayTouch((path) => isAmong(path, declared ?? [])))) throw refused;

    let feedback: Datum | null = null;
    for (let attempt = 1; ; attempt++) {
      const answer = await this.letAgentWork(backup, own, feedback);
      const changes = await backup.changes();
      const broken = await violation(changes, this.request.role, this.request, backup);
      if (broken) throw new Rejected({ status: 'failed', ...broken });
      if (answer.status === 'blocked')
        throw new Rejected({
          status: 'stopped',
          why: `The model could not go on: ${answer.summary}`,
          answer,
        });
      if (!(await own.mayTouch((path) => changes.some((change) => change.path === path)))) throw refused;

      const strays = declared
        ? changes.map(({ path }) => path).filter((path) => !isAmong(path, declared))
        : [];
      const work = { answer, changes, strays, check: this.request.check, dirty: own.dirty };
      const objection = await backup.apart(() => this.objection(work, backup));
      if (!objection) return work;
      if (attempt >= tries) throw new Rejected(objection);
      feedback = {
        label: 'Feedback on your last attempt',
        text: [objection.why, objection.output].filter(Boolean).join('\n\n'),
      };
    }
  }

  private async letAgentWork(backup: Backup, own: OwnWork, feedback: Datum | null): Promise<T> {
    const { means, cwd } = this;
    const { role, schema, lane, worktree, instructions, data, declared, check } = this.request;
    const start = means.journal.home.repository && (await head(cwd));
    const ask = (instruction: string) =>
      consult(
        means,
        role,
        {
          cwd,
          lane,
          instruction,
          approved: check,
          data: feedback ? [...data, feedback] : data,
          async beforeWrite(path) {
            if (!worktree) await own.guardWrite(path);
            await backup.keep(path);
          },
          beforeUnwatched: () => backup.keepAll(declared ?? []),
        },
        schema,
      );
    let answer: T;
    try {
      answer = await ask(feedback ? `${instructions[0]} ${RETRY}` : instructions[0]);
      for (const instruction of feedback ? [] : instructions.slice(1)) {
        const further = answer.status === 'done' ? await ask(instruction) : answer;
        if (further.status === 'blocked') answer = further;
      }
    } finally {
      if (worktree && start && backup.isWhole) await worktree.pin(start);
    }
    if (!worktree && start && backup.isWhole) await this.refuseOwnCommits(start, backup);
    return answer;
  }

  /** The user's branch is never reset, so a commit that went past our checks can only be pointed out. */
  private async refuseOwnCommits(start: string, backup: Backup): Promise<void> {
    const committed = new Set(await changedBetween(this.cwd, start));
    if (!(await backup.changes()).some(({ path }) => committed.has(path))) return;
    await backup.dispose();
    throw new Rejected({
      status: 'failed',
      why: `Files were committed while the model worked, past all checks. Look at the commits after ${start.slice(0, 10)}.`,
    });
  }

  private async objection(work: Work<T>, backup: Backup): Promise<Rejection | null> {
    const { project, lane, check, mustFail = false, mayChangeNothing, worktree, judge } = this.request;
    const failed = (why: string, output?: string): Rejection => ({ status: 'failed', why, output });
    const paths = work.changes.map(({ path }) => path);
    if (paths.length === 0 && !mayChangeNothing) return failed('No file was changed.');
    const altered = paths.find((path) => this.request.frozen?.includes(path));
    if (altered) return failed(`${altered} is the test that must pass as it stands. Put it back.`);
    const ignored = worktree ? await ignoredAmong(this.cwd, paths) : [];
    if (ignored.length)
      return failed(`Git ignores ${ignored.join(', ')}, so that work would be lost. Do without it.`);
    if (check) {
      const { passed, timedOut, output } = await runCheck(this.means, project, lane, this.cwd, check);
      if (timedOut || (!passed && !mustFail)) return failed(`The check failed: ${check}`, output);
      if (passed && mustFail)
        return failed('The new test passes before its code exists, so it proves nothing.', output);
    }
    const verdict = (await judge?.(work, backup)) ?? null;
    if (typeof verdict === 'string') return failed(verdict);
    if (verdict && !verdict.retry) throw new Rejected(verdict);
    return verdict;
  }

  /** After a crash the user may have gone on working, so their checkout is put back only as they agree. */
  private async clearInterrupted(): Promise<void> {
    if (!existsSync(this.backupFolder)) return;
    const backup = await Backup.load(this.cwd, this.backupFolder);
    const { worktree, declared } = this.request;
    const mine = (path: string) =>
      worktree !== null || !backup.isWhole || declared === null || isAmong(path, declared);
    const paths = (await backup.changes()).map(({ path }) => path).filter(mine);
    const question = {
      text: 'A run was interrupted while it changed these files. Put them back?',
      detail: paths.join('\n'),
      yes: 'Put Back',
      recommended: true,
    };
    if (paths.length && (worktree || (await this.means.user.confirm(question))))
      await this.rollBack(backup, mine);
    await backup.dispose();
  }

  private async rollBack(backup: Backup, only?: (path: string) => boolean): Promise<void> {
    const { journal } = this.means;
    const discarded = join(journal.folder, 'discarded', `${slug(this.request.key, 100)}-${Date.now()}`);
    const undone = await backup.restore(discarded, only);
    await backup.dispose();
    if (undone.length)
      journal.log(
        this.request.lane,
        'note',
        `Rolled back ${undone.map(({ path }) => path).join(', ')}`,
        `The discarded versions are in ${discarded}`,
      );
  }
}
