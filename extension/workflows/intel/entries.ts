/** A survey as the entries of the intel files, within their limits. */
import { contentFormatOf, languageName } from '../../formats/code/languages';
import type { Route } from '../../formats/code/routes/routes';
import { stackOf } from '../../formats/code/stack';
import {
  CHARS_PER_TOKEN,
  type Entries,
  INTEL_FILES,
  type IntelContent,
  type IntelKind,
  renderIntelFile,
} from '../../formats/planning/intel';
import { isRecord } from '../../model/config/config';
import { isLockFile } from '../../model/files/pathKinds';
import { unique } from '../../model/lists';
import type { Intel } from '../../project/intel';
import { notIndexed, tally } from './notIndexed';
import { packageEntries, usersOf } from './packages';
import type { CodeSurvey, IndexedFile } from './survey';

const MAX_PATHS = 6;
/** Of `not_indexed` in the stack. The outcome of the run has it all. */
const MAX_GAPS_LENGTH = 1200;

export type Changes = Partial<Record<IntelKind, Entries>>;

const fileEntries = (files: readonly IndexedFile[]): Entries =>
  Object.fromEntries(files.map(({ path, exports, imports, type }) => [path, { exports, imports, type }]));

/** Two servers in one project may both have `GET /health`. The key of the second then names its file. */
function routeEntries(routes: readonly Route[], kept: [string, unknown][] = []): Entries {
  const entries = new Map(kept);
  for (const { method, path, params, file, line } of routes) {
    const key = `${method} ${path}`;
    const entry = { method, path, params, file, description: `Declared at line ${line}` };
    entries.set(entries.has(key) ? `${key} (${file})` : key, entry);
  }
  return Object.fromEntries(entries);
}

export function stackEntries(survey: CodeSurvey) {
  const { files, manifests, skipped } = survey;
  const paths = files.map(({ path }) => path);
  const testImports = files.filter(({ type }) => type === 'test').flatMap(({ imports }) => imports);
  const allPaths = [...paths, ...skipped.generated.filter(isLockFile), ...skipped.otherKinds];
  const stack = stackOf(manifests, allPaths, testImports);
  const languages = tally(paths, languageName);
  const entryPoints = files.filter(({ type }) => type === 'entry-point').map(({ path }) => path);
  const depth = (path: string) => path.split('/').length;
  return {
    ...stack,
    languages: languages.length ? languages.map(([name]) => name) : stack.languages,
    content_formats: tally(paths, contentFormatOf)
      .map(([name]) => name)
      .sort(),
    files_by_language: Object.fromEntries(languages),
    not_indexed: notIndexed(survey, stack.frameworks),
    entry_points: entryPoints.sort((a, b) => depth(a) - depth(b)).slice(0, MAX_PATHS),
    manifests: manifests.map(({ path }) => path).slice(0, MAX_PATHS),
  };
}

export function allEntries(survey: CodeSurvey): Changes {
  const { files, manifests, routing } = survey;
  const stack = stackEntries(survey);
  const fits = (_gap: string, index: number, all: string[]) =>
    all.slice(0, index + 1).join().length <= MAX_GAPS_LENGTH;
  const gaps = stack.not_indexed.filter(fits);
  const more = stack.not_indexed.length - gaps.length;
  return {
    stack: { ...stack, not_indexed: more ? [...gaps, `And ${more} more`] : gaps },
    files: fileEntries(files),
    routes: routeEntries(routing.routes),
    dependencies: packageEntries(manifests, files),
  };
}

/** The entries as they are, but for what the `named` files contribute. A file that is gone loses its own. */
export function changedEntries(
  { files: before }: Intel,
  named: readonly string[],
  survey: CodeSurvey,
): Changes {
  const old = (kind: IntelKind) => Object.entries(before[kind].content?.entries ?? {});
  const isNamed = (path: unknown) => named.includes(String(path));
  const files = survey.files.filter(({ path }) => isNamed(path));
  const withUsers = ([name, entry]: [string, unknown]): [string, unknown] => {
    if (!isRecord(entry) || !Array.isArray(entry['used_by'])) return [name, entry];
    const users = usersOf(name.replace(/ \(.*/, ''), files);
    const kept = entry['used_by'].map(String).filter((user) => !isNamed(user) || users.includes(user));
    return [name, { ...entry, used_by: unique([...kept, ...users]) }];
  };
  // A new prefix in a named file moves the routes that it mounts.
  const { routes } = survey.routing;
  const mounted = routes.filter(({ mountedIn }) => mountedIn.some(isNamed)).map(({ file }) => file);
  const isRerouted = (file: unknown) => isNamed(file) || mounted.includes(String(file));
  return {
    files: { ...fileEntries(files), ...Object.fromEntries(old('files').filter(([path]) => !isNamed(path))) },
    routes: routeEntries(
      routes.filter(({ file }) => isRerouted(file)),
      old('routes').filter(([, route]) => !(isRecord(route) && isRerouted(route['file']))),
    ),
    dependencies: Object.fromEntries(old('dependencies').map(withUsers)),
  };
}

/** Keeps entries, in their order, while they fit into that share of the limit. */
export function withinLimit(kind: IntelKind, content: IntelContent, share: number): IntelContent {
  const { name, tokens } = INTEL_FILES[kind];
  const size = (entries: Entries) => renderIntelFile(name, { ...content, omitted: 99_999, entries }).length;
  const empty = size({});
  let room = tokens * CHARS_PER_TOKEN * share - empty;
  const all = Object.entries(content.entries);
  const kept = all.filter(([key, value]) => {
    const cost = size({ [key]: value }) - empty + ',\n'.length;
    if (cost <= room) room -= cost;
    else return false;
    return true;
  });
  return {
    ...content,
    entries: Object.fromEntries(kept),
    omitted: content.omitted + all.length - kept.length,
  };
}
