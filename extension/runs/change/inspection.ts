/** Applies the gates to the agent's work: undoes what is forbidden, and tells it once of each doubt. */
import { readNamedFile } from '../../project/sourceFiles';
import { manifestScripts } from '../../formats/code/manifest';
import type { ChangeContext } from './changeContext';
import { diffsOf } from './diffs';
import { type Doubt, doubtsAbout, whyForbidden } from './gates';
import type { Rejection, Report } from './request';

/** An agent that meets a new gate each time is not told for ever. */
const MAX_TELLINGS = 2;
const STAND_BY =
  'Take that back unless the task needs it. If it does, leave it and say why: the user will then decide.';

export class Inspection<T extends Report> {
  private readonly told = new Set<string>();
  private tellings = 0;

  constructor(private readonly change: ChangeContext<T>) {}

  /** Resolves to a sentence for each file. `gitFiles` have been put back already. */
  async undoForbidden(gitFiles: readonly string[]): Promise<string[]> {
    const { means, request, role, tracker, discarded, notes } = this.change;
    const forbidden = (await this.agentsChanges()).flatMap((change) => {
      const why = whyForbidden(change, role, request.scope);
      return why === null || tracker.savedOver.has(change.path) ? [] : { path: change.path, why };
    });
    await tracker.putBack(
      forbidden.map(({ path }) => path),
      discarded(),
    );

    const all = [...forbidden, ...gitFiles.map((path) => ({ path, why: "it is git's own data" }))];
    const sentences = all.map(({ path, why }) => `The change to ${path} was undone: ${why}.`);
    for (const sentence of sentences) {
      notes.add(sentence);
      means.journal.log(request.lane, 'note', sentence);
    }
    return sentences;
  }

  /** Something to tell the agent; or, where it has been told and stands by a doubtful change, a rejection. */
  async objection(undone: readonly string[]): Promise<string | Rejection | null> {
    const { request, backup } = this.change;
    const diffs = await diffsOf(await this.agentsChanges(), backup);
    const doubts = doubtsAbout(diffs, request.scope, await this.commandsBehindChecks());
    const sentences = [...undone, ...doubts.map(({ why }) => why)];

    if (this.tellings < MAX_TELLINGS && sentences.some((sentence) => !this.told.has(sentence))) {
      this.tellings++;
      for (const sentence of sentences) this.told.add(sentence);
      return [...sentences, ...(doubts.length ? [STAND_BY] : [])].join('\n');
    }
    return doubts.length ? heldFor(doubts) : null;
  }

  private async agentsChanges() {
    const { tracker } = this.change;
    return (await tracker.changes()).filter(({ path }) => tracker.authorOf(path) === 'agent');
  }

  /** The checks, and the package's scripts that they may lead to. */
  private async commandsBehindChecks(): Promise<string[]> {
    const { request, place } = this.change;
    const commands = request.checks.map(({ command }) => command);
    const scripts = manifestScripts((await readNamedFile(place.cwd, 'package.json')) ?? '');
    const isUsed = (name: string) =>
      name === 'test' || commands.some((command) => command.split(' ').includes(name));
    return [...commands, ...[...scripts].filter(([name]) => isUsed(name)).map(([, script]) => script)];
  }
}

/** Scripts know a secret by its reason, which makes it a failure. */
export function heldFor(doubts: readonly Doubt[]): Rejection {
  const reason = doubts.find((doubt) => doubt.reason)?.reason;
  return { status: reason ? 'failed' : 'stopped', why: doubts.map(({ why }) => why).join(' '), reason };
}
