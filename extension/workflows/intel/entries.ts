/** A survey as the entries of the intel files, within their limits. */
import { extname } from 'node:path';
import {
  CHARS_PER_TOKEN,
  type Entries,
  INTEL_FILES,
  type IntelContent,
  type IntelKind,
  renderIntelFile,
} from '../../formats/intel';
import { isRecord } from '../../model/config';
import { unique } from '../../model/lists';
import type { Intel } from '../../project/intel';
import { dependencies, detectStack, readManifest } from '../../project/stack';
import { scriptsOf, type Surveyed, usersOf } from './survey';

const MAX_USERS = 4;
const LANGUAGES: Record<string, string | undefined> = {
  '.ts': 'TypeScript',
  '.tsx': 'TypeScript',
  '.js': 'JavaScript',
  '.py': 'Python',
  '.go': 'Go',
  '.rs': 'Rust',
  '.swift': 'Swift',
  '.sh': 'Shell',
};
const FORMATS: Record<string, string | undefined> = {
  '.md': 'Markdown',
  '.json': 'JSON',
  '.yml': 'YAML',
  '.yaml': 'YAML',
  '.toml': 'TOML',
  '.html': 'HTML',
  '.css': 'CSS',
  '.sql': 'SQL',
};

export type Changes = Partial<Record<IntelKind, Entries>>;

const fileEntries = (files: readonly Surveyed[]): Entries =>
  Object.fromEntries(files.map(({ path, exports, imports, type }) => [path, { exports, imports, type }]));

const routeEntries = (files: readonly Surveyed[]): Entries =>
  Object.fromEntries(
    files.flatMap(({ path: file, routes }) =>
      routes.map((route) => [
        `${route.method} ${route.path}`,
        { ...route, file, description: `Declared in ${file}` },
      ]),
    ),
  );

export async function allEntries(root: string, files: readonly Surveyed[]): Promise<Changes> {
  const named = (names: typeof LANGUAGES) => files.flatMap(({ path }) => names[extname(path)] ?? []);
  const stack = await detectStack(root);
  const manifest = await readManifest(root);
  const packages = (await dependencies(root))
    .map((dependency) => ({
      ...dependency,
      users: usersOf(dependency, files),
      scripts: scriptsOf(dependency, manifest),
    }))
    .sort((a, b) => b.users.length - a.users.length || b.scripts.length - a.scripts.length);
  return {
    stack: {
      ...stack,
      languages: unique([...stack.languages, ...named(LANGUAGES)]),
      content_formats: unique(named(FORMATS)).sort(),
    },
    files: fileEntries(files),
    routes: routeEntries(files),
    dependencies: Object.fromEntries(
      packages.map(({ name, version, type, users, scripts }) => [
        name,
        {
          version,
          type,
          used_by: [...users, ...scripts].slice(0, MAX_USERS),
          invocation: users.length ? 'import' : (scripts[0] ?? 'implicit'),
        },
      ]),
    ),
  };
}

/** The entries as they are, but for what the `named` files contribute. A file that is gone loses its own. */
export function changedEntries(
  { files: before }: Intel,
  named: readonly string[],
  files: readonly Surveyed[],
): Changes {
  const old = (kind: IntelKind) => Object.entries(before[kind].content?.entries ?? {});
  const isNamed = (path: unknown) => named.includes(String(path));
  const withUsers = ([name, entry]: [string, unknown]): [string, unknown] => {
    if (!isRecord(entry) || !Array.isArray(entry['used_by'])) return [name, entry];
    const users = usersOf({ name }, files);
    const kept = entry['used_by'].map(String).filter((user) => !isNamed(user) || users.includes(user));
    return [name, { ...entry, used_by: unique([...kept, ...users]) }];
  };
  return {
    files: { ...fileEntries(files), ...Object.fromEntries(old('files').filter(([path]) => !isNamed(path))) },
    routes: {
      ...routeEntries(files),
      ...Object.fromEntries(
        old('routes').filter(([, route]) => !(isRecord(route) && isNamed(route['file']))),
      ),
    },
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
