/** Lets the agent work, and keeps track of what it does. */
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { PromptSection, Unwatched } from '../../agents/agent';
import { HeadWatch } from '../../git/agentCommits';
import type { Blob } from '../../git/status';
import { GsdError } from '../../model/errors';
import { staysInside } from '../../system/confine';
import { isSecretFile } from '../../system/secrets';
import { runAgent } from '../runAgent';
import type { Backup, Change } from './backup';
import type { ChangeContext } from './changeContext';
import { mayLieOutside, mayMakeSecretFile } from './gates';
import { GitSettings } from './gitSettings';
import type { AgentReport } from './request';
import { isAmong } from './scope';

const RETRY =
  'Your last attempt was not accepted, and its changes are still in place. Mend what the feedback shows.';
const ANSWERED = "The user has replied to that. Go on from your changes as the user's answer says.";
const UNFINISHED =
  'Files that you had begun to edit before a pause. Those edits are in place: read them, and go on';

export class AgentTurns<T extends AgentReport> {
  /** Files in git's own directory that it changed, and that were put back, since this was last emptied. */
  readonly gitFilesRestored: string[] = [];
  private data: PromptSection[] | undefined;
  /** The user's words on held work. */
  hint: string | undefined;
  /** What an earlier turn had edited when the run was paused. The next turn is told, once. */
  unfinishedFiles: string[] = [];
  /** What they answered before that, each with its question. */
  private settled: readonly string[] = [];
  private hasWorked = false;
  private turns = 0;

  constructor(private readonly change: ChangeContext<T>) {}

  /** The next turn goes on from held work. */
  goOnWith(hint: string, settled: readonly string[] = []): void {
    this.settled = settled;
    this.hint = hint;
    this.hasWorked = true;
  }

  /** The first turn follows every instruction. A later one is about its feedback. */
  async take(feedback: string | null): Promise<T> {
    const { instructions, data, lane } = this.change.request;
    this.change.context.journal.log(lane, 'try', this.tryTitle());
    const [first, ...further] = instructions;
    this.data ??= typeof data === 'function' ? await data() : data;
    const isRetry = this.hasWorked;
    this.hasWorked = true;

    const label = isRetry ? 'Feedback on your last attempt' : 'What fails';
    const unfinished = this.unfinishedFiles.splice(0).join('\n');
    const sections = [
      ...this.data,
      ...(unfinished ? [{ label: UNFINISHED, text: unfinished }] : []),
      ...(feedback === null ? [] : [{ label, text: feedback }]),
      ...this.settled.map((text) => ({ label: 'Settled with the user earlier', text })),
      ...(this.hint === undefined ? [] : [{ label: "The user's answer", text: this.hint }]),
    ];
    if (isRetry) return this.ask([first, RETRY, ...(this.hint ? [ANSWERED] : [])].join(' '), sections);
    const answer = await this.ask(first, sections);
    for (const instruction of answer.status === 'done' ? further : []) {
      const next = await this.ask(instruction, sections);
      if (next.status === 'blocked') return next;
    }
    return answer;
  }

  private tryTitle(): string {
    const { context, request } = this.change;
    const task = context.journal.run.lanes.find(({ name }) => name === request.lane)?.note;
    const attempt = `Try ${++this.turns}${this.hint === undefined ? '' : ', with your answer'}`;
    return task ? `${attempt} · ${task}` : attempt;
  }

  private ask(instruction: string, data: PromptSection[]): Promise<T> {
    const { context, request, role, workingCopy, tracker, own } = this.change;
    return runAgent(
      context,
      role,
      {
        cwd: workingCopy.cwd,
        lane: request.lane,
        instruction,
        data,
        approved: request.checks.map(({ command }) => command),
        async beforeWrite(path) {
          // An outside agent asks in the middle of its turn, and its commands may have changed this file.
          await tracker.catchUp();
          if (!workingCopy.worktree) await own.guardWrite(path);
          await tracker.beforeWrite(path);
        },
        afterWrite: (path) => tracker.claim(path, 'agent'),
        unwatched: this.unwatched,
        isGranted: (path) => this.isGranted(path),
      },
      request.schema,
    );
  }

  /** A file that is named like a secret is within reach only if this very work makes it. */
  private isGranted(path: string): boolean {
    const { request, workingCopy, tracker } = this.change;
    if (!staysInside(path)) {
      const isInRepository = workingCopy.top !== null && staysInside(workingCopy.toTop(path));
      return isInRepository && !isSecretFile(path) && mayLieOutside(path, request.scope);
    }
    const isNew = !existsSync(join(workingCopy.cwd, path)) || this.change.backup.wasAbsent(path);
    return isNew && !tracker.savedOver.has(path) && mayMakeSecretFile(path, request.scope);
  }

  private readonly unwatched: Unwatched = async (work, mayHaveWritten = () => true) => {
    const { context, workingCopy, tracker, discarded } = this.change;
    const { repository } = context.journal.storage;
    const watch = workingCopy.top === null ? null : await HeadWatch.start(workingCopy.top);
    const settings = repository ? await GitSettings.read(repository.commonDir) : null;

    const watched = async () => {
      try {
        return await work({ ...workingCopy.env, ...watch?.env });
      } finally {
        const restored = await settings?.restore(discarded(), (changedAt) =>
          mayHaveWritten('.git', changedAt),
        );
        this.gitFilesRestored.push(...(restored ?? []));
        await takeBackCommits(watch, tracker.staged);
      }
    };
    return tracker.during('agent', watched, (changes) => this.ownAmong(changes, mayHaveWritten));
  };

  private async ownAmong(changes: Change[], mayHaveWritten: (path: string, at: number) => boolean) {
    const { request, workingCopy, tracker, backup } = this.change;
    const own: Change[] = [];
    for (const change of changes) {
      const { path } = change;
      const isListed = isAmong(path, request.scope.taskFiles);
      if (tracker.leftOver.has(path) && !isListed) continue;
      if (workingCopy.worktree || isListed || mayHaveWritten(path, await changedAt(backup, path)))
        own.push(change);
    }
    return own;
  }
}

async function takeBackCommits(watch: HeadWatch | null, staged: ReadonlyMap<string, Blob>): Promise<void> {
  if (!watch || (await watch.takeBack(staged))) return;
  throw new GsdError(
    'unknown',
    'The model committed by itself, past all checks, and other commits have followed. Look at them with "git reflog".',
  );
}

/** A file that is gone left its mark on the nearest folder that is still there. */
async function changedAt(backup: Backup, path: string): Promise<number> {
  const stats = await backup.stats(path);
  if (stats) return stats.ctimeMs;
  let folder = dirname(join(backup.root, path));
  while (!existsSync(folder)) folder = dirname(folder);
  return (await stat(folder)).ctimeMs;
}
