/** Opens what a task, a plan, a run or held work has changed, in the editor's own multi-file diff. */
import { join, posix } from 'node:path';
import * as vscode from 'vscode';
import { decode } from '../../formats/text/encoding';
import { bytesAt, type Commit, filesOf } from '../../git/commits';
import { GsdError } from '../../model/errors';
import { isPlanningPath } from '../../model/files/pathKinds';
import type { HeldWork, Run } from '../../model/journal/runs';
import type { ProjectSource } from '../../model/planning/project';
import type { ChangesTarget } from '../../protocol';
import { isOfStep, runCommits } from '../../runs/commit';
import { type FileVersions, heldFiles } from '../../runs/held/files';
import { type RunStorage, storageOf } from '../../runs/storage';
import { requireTrust } from './runner';

const SCHEME = 'gsd-workbench-changes';
/** The texts of this many diffs are kept, for their editors to ask for. */
const KEPT = 20;

export class ChangesView implements vscode.Disposable {
  private readonly diffs = new Map<string, Map<string, string>>();
  private shown = 0;
  private readonly registration = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: ({ authority, path, query }) =>
      this.diffs.get(authority)?.get(`${query} ${path}`) ?? 'This diff is no longer kept. Open it again.',
  });

  async show(source: ProjectSource, run: Run, target: ChangesTarget): Promise<void> {
    requireTrust({ access: 'edits' });
    const storage = await storageOf(source);
    const held = run.held.find(({ ref }) => ref === target.ref);
    const files = held ? await heldWithOutput(storage, held) : await committedFiles(storage, run, target);
    const title = held ? `Held work of ${held.lane}` : `Changes of ${nameOf(run, target)}`;
    if (files.length === 0) throw new GsdError('sdk_fail_fast', `${title}: there are none to show.`);

    const texts = new Map<string, string>();
    const authority = `${Date.now()}-${++this.shown}`;
    this.diffs.set(authority, texts);
    for (const old of [...this.diffs.keys()].slice(0, -KEPT)) this.diffs.delete(old);
    const side = (path: string, query: string, bytes: Buffer | null) => {
      if (!bytes) return undefined;
      const uri = vscode.Uri.from({ scheme: SCHEME, authority, path: posix.join('/', path), query });
      texts.set(
        `${query} ${uri.path}`,
        bytes.includes(0) ? `A binary file of ${bytes.length} bytes` : decode(bytes).text,
      );
      return uri;
    };
    const resources = files.map(({ path, before, after }) => [
      vscode.Uri.file(join(source.root, path)),
      side(path, 'before', before),
      side(path, 'after', after),
    ]);
    await vscode.commands.executeCommand('vscode.changes', title, resources);
  }

  dispose(): void {
    this.registration.dispose();
  }
}

function nameOf(run: Run, { lane, key }: ChangesTarget): string {
  return (
    run.proved.find((task) => task.key === key)?.name ?? lane ?? [`/${run.workflow}`, ...run.args].join(' ')
  );
}

/** Why it was held, and what the check printed, stand first among its files. */
async function heldWithOutput(storage: RunStorage, held: HeldWork): Promise<FileVersions[]> {
  const after = Buffer.from([held.why, held.output].filter(Boolean).join('\n\n'));
  return [{ path: 'Why it is held', before: null, after }, ...(await heldFiles(storage, held))];
}

/** Other plans' commits may lie between these, so each file is shown from before its first commit to its last. */
async function committedFiles(
  { repository }: RunStorage,
  run: Run,
  target: ChangesTarget,
): Promise<FileVersions[]> {
  if (!repository) return [];
  const { top, prefix } = repository;
  const commits = await runCommits(top, run.id, '', '--branches');
  const spans = new Map<string, { first: string; last: string }>();
  for (const { hash } of commits.filter(isWanted(run, target))) {
    for (const path of await filesOf(top, hash))
      spans.set(path, { first: spans.get(path)?.first ?? hash, last: hash });
  }
  const files: FileVersions[] = [];
  for (const [path, { first, last }] of spans) {
    const [before, after] = [await bytesAt(top, `${first}^`, path), await bytesAt(top, last, path)];
    if (before ?? after) files.push({ path: posix.relative(`/${prefix}`, `/${path}`), before, after });
  }
  // The code is what the user came for.
  return files.sort((a, b) => Number(isPlanningPath(a.path)) - Number(isPlanningPath(b.path)));
}

function isWanted(run: Run, { lane, key }: ChangesTarget): (commit: Commit) => boolean {
  if (key) return (commit) => [key, `${key}/red`].some((one) => isOfStep(commit, run.id, one));
  if (!lane) return () => true;
  const keys = run.lanes.find(({ name }) => name === lane)?.log.flatMap((entry) => entry.key ?? []) ?? [];
  const isOfPlan = ({ message }: Commit) =>
    message.includes(`${run.id} ${lane}/`) && !message.includes('/docs;');
  return (commit) => isOfPlan(commit) || keys.some((one) => isOfStep(commit, run.id, one));
}
