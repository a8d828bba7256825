/** What code alone can tell of a codebase. */
import { posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { roleOf } from '../../formats/code/fileRoles';
import { type ImportResolver, importResolver } from '../../formats/code/imports';
import { JAVASCRIPT } from '../../formats/code/javascript';
import { languageName } from '../../formats/code/languages';
import type { ManifestFile } from '../../formats/code/manifests/formats';
import type { Route, Routes } from '../../formats/code/routes/routes';
import { hasSymbols, type Symbols } from '../../formats/code/symbols';
import { groupBy } from '../../model/lists';
import { lineCount, readNamedFile } from '../../project/sourceFiles';
import { readManifests } from '../../project/stack';
import { fileSymbols } from '../../project/symbols';
import { projectFiles, type ProjectFiles } from './projectFiles';

const MAX_SOURCE_LENGTH = 2_000_000;
const MAX_SCRIPT_LENGTH = 500_000;
const MAX_AVERAGE_LINE_LENGTH = 500;
/** Where no file imports it, a file ranks by its type. */
const RANKS: Record<string, number | undefined> = { 'entry-point': 0.5, module: 0.25 };

export interface IndexedFile extends Symbols {
  path: string;
  type: string;
}

export interface CodeSurvey {
  /** The most imported first. */
  files: IndexedFile[];
  manifests: ManifestFile[];
  routing: Routes;
  skipped: ProjectFiles['skipped'];
  /** Source files that are not text, minified or too large. */
  unread: string[];
}

export async function survey(root: string, signal: AbortSignal): Promise<CodeSurvey> {
  const { indexed, skipped } = await projectFiles(root, signal);
  const manifests = await readManifests(root, indexed);
  const files: IndexedFile[] = [];
  const unread: string[] = [];
  const texts = new Map<string, string>();
  for (const path of indexed) {
    signal.throwIfAborted();
    const read = languageName(path) ? await readNamedFile(root, path) : '';
    const isReadable = read !== null && !isMachineWritten(path, read);
    if (!isReadable) unread.push(path);
    const text = isReadable ? read : '';
    const type = roleOf(path, text);
    if (type !== 'test' && hasSymbols(path)) texts.set(path, text);
    files.push({ path, type, ...(await fileSymbols(root, path, text)) });
  }

  const goModules = manifests.flatMap(({ module, path }) =>
    module ? [[module, posix.dirname(path)] as const] : [],
  );
  const resolve = importResolver(indexed, new Map(goModules));
  // Loaded here, so that the editor does not set up the grammars of Python and Go when it starts.
  const { routesOf } = await import('../../formats/code/routes/routes');
  const routing = await routesOf({ texts, resolve }, async () => {
    await setImmediate();
    signal.throwIfAborted();
  });
  routing.routes.push(...indexed.flatMap(slashCommand));
  return { files: mostImportedFirst(files, resolve), manifests, routing, skipped, unread };
}

/** A bundle or a minified file, which would take seconds to parse and tell nothing. */
function isMachineWritten(path: string, text: string): boolean {
  if (!JAVASCRIPT.test(path)) return text.length > MAX_SOURCE_LENGTH;
  return text.length > MAX_SCRIPT_LENGTH || text.length > MAX_AVERAGE_LINE_LENGTH * (lineCount(text) + 10);
}

/** Agent tooling serves `commands/git/sync.md` as `/git:sync`. */
function slashCommand(file: string): Route[] {
  const name = /(?:^|\/)commands?\/(.+)\.md$/.exec(file)?.[1]?.replaceAll('/', ':');
  return name ? [{ method: 'command', path: `/${name}`, params: [], file, line: 1, mountedIn: [] }] : [];
}

function mostImportedFirst(files: readonly IndexedFile[], resolve: ImportResolver): IndexedFile[] {
  const targets = files.flatMap(({ path, imports }) => imports.flatMap((name) => resolve(path, name)));
  const importers = groupBy(targets, (path) => path);
  const rank = ({ path, type }: IndexedFile) => importers.get(path)?.length ?? RANKS[type] ?? 0;
  return files.toSorted((a, b) => rank(b) - rank(a));
}
