/** Which files a review covers. It is told, or reads it from the record, and never guesses. */
import ignore from 'ignore';
import { walk } from '../../agents/tools/walk';
import { changedBetween, commitsWith, head, ignoredAmong } from '../../git/commits';
import { git } from '../../git/git';
import { GsdError } from '../../model/errors';
import { isGeneratedPath, isPlanningPath } from '../../model/files/pathKinds';
import { unique } from '../../model/lists';
import { padded } from '../../model/planning/ids';
import type { Phase } from '../../model/planning/project';
import { withinRoot } from '../../model/progress/conflicts';
import { readNamedFile } from '../../project/sourceFiles';
import type { RunContext } from '../../runs/context';
import { refusal } from '../shared/preconditions';
import { filesOfListPhase } from './listCommits';

export interface SourceFile {
  path: string;
  text: string;
}

export async function reviewScope(
  context: RunContext,
  phase: Phase,
  { files, base }: { files?: string[]; base?: string },
): Promise<string[]> {
  const { root } = context.store;
  if (files)
    return (
      await Promise.all(files.flatMap((list) => list.split(',')).map((path) => filesAt(context, path)))
    ).flat();
  const summarised = await readAll(
    root,
    phase.folder?.summaries.flatMap(({ value }) => value.keyFiles.map((path) => withinRoot(path, root))) ??
      [],
  );
  if (summarised.length) return summarised.map(({ path }) => path);
  const isAskingGit = phase.section && base === undefined && context.journal.storage.repository;
  const committed = isAskingGit ? await filesOfListPhase(root, phase) : [];
  // The feature's own documents are not its code.
  const code = committed.filter(
    (path) => !isPlanningPath(path) && !path.startsWith(`${context.store.source.path}/`),
  );
  if (code.length) return code;
  const from = context.journal.storage.repository ? await diffBase(root, phase, base) : null;
  if (!from)
    throw refusal(
      `Nothing says which files belong to ${phase.title}. Name them with --files, or a commit with --base.`,
    );
  return changedBetween(root, from);
}

/** Reads the files that are worth a review. */
export async function reviewable(
  { store: { root }, journal }: RunContext,
  paths: readonly string[],
): Promise<SourceFile[]> {
  const rules = ignore({ allowRelativePaths: true });
  for (const file of ['.gitignore', '.claudeignore']) rules.add((await readNamedFile(root, file)) ?? '');
  const files = await readAll(
    root,
    paths.filter((path) => !isPlanningPath(path) && !isGeneratedPath(path) && !rules.ignores(path)),
  );
  const ignored = journal.storage.repository
    ? await ignoredAmong(
        root,
        files.map(({ path }) => path),
      )
    : [];
  return files.filter(
    ({ path, text }) =>
      !ignored.includes(path) && !/@generated|generated.{0,80}DO NOT EDIT/i.test(text.slice(0, 300)),
  );
}

async function readAll(root: string, paths: readonly string[]): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  for (const path of unique(paths).sort()) {
    const text = await readNamedFile(root, path);
    if (text !== null) files.push({ path, text });
  }
  return files;
}

async function filesAt({ store, signal }: RunContext, path: string): Promise<string[]> {
  const found: string[] = [];
  try {
    for await (const { relative } of walk(store.root, path, signal)) found.push(relative);
  } catch (cause) {
    throw cause instanceof GsdError
      ? cause
      : new GsdError('usage', `--files: there is no ${path} in this project.`);
  }
  return found;
}

async function diffBase(root: string, { id }: Phase, base: string | undefined): Promise<string | null> {
  if (base !== undefined) {
    const commit = await head(root, base);
    if (!commit) throw new GsdError('usage', `--base: ${base} is not a commit.`);
    return commit;
  }
  const scope = `(${padded(id)}-`;
  const first = (await commitsWith(root, scope)).find(
    ({ subject }) =>
      /^(feat|fix|test|refactor|perf|chore)\([^)]*-\d+[a-z]?\)/.test(subject) && subject.includes(scope),
  );
  // Before the very first commit there is only the empty tree.
  return first
    ? ((await head(root, `${first.hash}^`)) ??
        (await git(root, ['hash-object', '-t', 'tree', '--stdin'], { input: '' })).trim())
    : null;
}
