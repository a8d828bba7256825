/** Applies the gates to the agent's work: undoes what is forbidden, and tells it once of each doubt. */
import { manifestScripts } from '../../formats/code/manifest';
import { readNamedFile } from '../../project/sourceFiles';
import type { ChangeContext } from './changeContext';
import { diffsOf } from './diffs';
import { type GateWarning, gateWarnings, whyForbidden } from './gates';
import type { Rejection, AgentReport } from './request';

/** An agent that meets a new gate each time is not told for ever. */
const MAX_REPORTS = 2;
const STAND_BY =
  'Take that back unless the task needs it. If it does, leave it and say why: the user will then decide.';

export class Inspection<T extends AgentReport> {
  private readonly reported = new Set<string>();
  private reports = 0;

  constructor(private readonly change: ChangeContext<T>) {}

  /** Resolves to a sentence for each file. `gitFiles` have been put back already. */
  async undoForbidden(gitFiles: readonly string[]): Promise<string[]> {
    const { context, request, role, tracker, discarded, notes } = this.change;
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
      context.journal.log(request.lane, 'note', sentence);
    }
    return sentences;
  }

  /** Something to tell the agent; or, where it has been told and stands by a doubtful change, a rejection. */
  async objection(undone: readonly string[]): Promise<string | Rejection | null> {
    const { request, backup } = this.change;
    const diffs = await diffsOf(await this.agentsChanges(), backup);
    const warnings = gateWarnings(diffs, request.scope, await this.commandsBehindChecks());
    const sentences = [...undone, ...warnings.map(({ why }) => why)];

    if (this.reports < MAX_REPORTS && sentences.some((sentence) => !this.reported.has(sentence))) {
      this.reports++;
      for (const sentence of sentences) this.reported.add(sentence);
      return [...sentences, ...(warnings.length ? [STAND_BY] : [])].join('\n');
    }
    return warnings.length ? heldFor(warnings) : null;
  }

  private async agentsChanges() {
    const { tracker } = this.change;
    return (await tracker.changes()).filter(({ path }) => tracker.authorOf(path) === 'agent');
  }

  /** The checks, and the package's scripts that they may lead to. */
  private async commandsBehindChecks(): Promise<string[]> {
    const { request, workingCopy } = this.change;
    const commands = request.checks.map(({ command }) => command);
    const scripts = manifestScripts((await readNamedFile(workingCopy.cwd, 'package.json')) ?? '');
    const isUsed = (name: string) =>
      name === 'test' || commands.some((command) => command.split(' ').includes(name));
    return [...commands, ...[...scripts].filter(([name]) => isUsed(name)).map(([, script]) => script)];
  }
}

/** Scripts know a secret by its reason, which makes it a failure. */
export function heldFor(warnings: readonly GateWarning[]): Rejection {
  const reason = warnings.find((warning) => warning.reason)?.reason;
  return { status: reason ? 'failed' : 'stopped', why: warnings.map(({ why }) => why).join(' '), reason };
}
