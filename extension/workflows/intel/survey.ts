/** What code alone can tell of a codebase. */
import { walk } from '../../agents/tools/walk';
import { resolveImport } from '../../formats/code/imports';
import { type Route, routesOf } from '../../formats/code/routes';
import type { Symbols } from '../../formats/code/symbols';
import { isRecord } from '../../model/config';
import { groupBy, unique } from '../../model/lists';
import { isGeneratedPath, isPlanningPath, isTestPath } from '../../model/pathKinds';
import { readNamedFile } from '../../project/sourceFiles';
import { type Dependency, readManifest } from '../../project/stack';
import { fileSymbols, isNamedForSecrets } from '../../project/symbols';

const CODE = /\.([cm]?[jt]sx?|py|go|rs|java|kt|swift|rb|php|cs|c|cc|cpp|h|sh|vue|svelte)$/;
const OTHER =
  /\.(s?css|less|html|hbs|ejs|jinja2?|json|ya?ml|toml|sql|csv|prisma)$|(^|\/)(Dockerfile|Makefile)$/;
/** Where agent tooling is installed. It is the project's own only if the project is such tooling. */
const INSTALLED = /^\.(claude|kilo|agents|codex|cursor|gemini|opencode)\//;
const TOOLING = /(^|\/)(agents?|commands?|skills|workflows|references)\/.*\.md$/;

const TYPES: [type: string, pattern: RegExp][] = [
  ['type-def', /\.d\.[cm]?ts$|\.pyi$/],
  [
    'config',
    /(^|\/)(\.[\w.-]+|[\w.-]*config[\w.-]*\.json|[\w-]+\.config\.\w+|package\.json|Dockerfile|Makefile)$|\.(ya?ml|toml)$/,
  ],
  ['style', /\.(s?css|less)$/],
  ['template', /\.(md|html|hbs|ejs|jinja2?)$/],
  ['data', /\.(json|sql|csv|prisma)$/],
  ['script', /(^|\/)(scripts|hooks)\/.*\.(sh|py|[cm]js)$|^scripts\/|\.sh$/],
  [
    'entry-point',
    /^((src|cmd\/[^/]+)\/)?(index|main|app|server|cli|extension|__main__)\.\w+$|(^|\/)bin\/[^/]+$|(^|\/)main\.\w+$/,
  ],
];

export interface Surveyed extends Symbols {
  path: string;
  type: string;
  routes: Route[];
}

export async function projectFiles(root: string, signal: AbortSignal): Promise<string[]> {
  const all: string[] = [];
  for await (const { relative } of walk(root, '.', signal)) all.push(relative);
  const own = all.filter(
    (path) => !isPlanningPath(path) && !isGeneratedPath(path) && !isNamedForSecrets(path),
  );
  const outside = own.filter((path) => !INSTALLED.test(path));
  const isTooling =
    !outside.some((path) => CODE.test(path) && !isTestPath(path) && typeOf(path) !== 'script') ||
    /get-shit-done|gsd-core/.test(String((await readManifest(root))['name']));
  return (isTooling ? own : outside).filter(
    (path) => CODE.test(path) || OTHER.test(path) || TOOLING.test(path),
  );
}

function typeOf(path: string): string {
  return isTestPath(path) ? 'test' : (TYPES.find(([, pattern]) => pattern.test(path))?.[0] ?? 'module');
}

/** The most imported files come first. */
export async function survey(
  root: string,
  paths: readonly string[],
  signal: AbortSignal,
): Promise<Surveyed[]> {
  const files: Surveyed[] = [];
  for (const path of paths) {
    signal.throwIfAborted();
    const text = CODE.test(path) ? ((await readNamedFile(root, path)) ?? '') : '';
    const type = typeOf(path);
    const symbols = await fileSymbols(root, path, text);
    const command = /(?:^|\/)commands?\/(.+)\.md$/.exec(path)?.[1]?.replaceAll('/', ':');
    const routes = command
      ? [{ method: 'command', path: `/${command}`, params: [] }]
      : type === 'test'
        ? []
        : routesOf(text, path, symbols);
    files.push({ path, type, routes, exports: symbols.exports, imports: symbols.imports });
  }
  const known = new Set(paths);
  // A Go import names a folder.
  const packages = groupBy(
    paths.filter((path) => path.endsWith('.go') && !isTestPath(path)),
    (path) => path.replace(/\/?[^/]*$/, ''),
  );
  const targets = files.flatMap(({ path, imports }) =>
    imports.flatMap(
      (name) =>
        resolveImport(path, name, known) ??
        [...packages].flatMap(([folder, members]) => (name.endsWith(`/${folder}`) ? members : [])),
    ),
  );
  const importers = groupBy(targets, (path) => path);
  const rank = ({ path, type }: Surveyed) =>
    importers.get(path)?.length ?? (type === 'entry-point' ? 0.5 : type === 'module' ? 0.25 : 0);
  return files.sort((a, b) => rank(b) - rank(a));
}

export function usersOf({ name }: Pick<Dependency, 'name'>, files: readonly Surveyed[]): string[] {
  const module = name.toLowerCase().replaceAll('-', '_');
  const names = (path: string, imported: string) =>
    path.endsWith('.py')
      ? imported.split('.')[0]?.toLowerCase() === module
      : `${imported}/`.startsWith(`${name}/`);
  return files
    .filter(({ path, imports }) => imports.some((imported) => names(path, imported)))
    .map(({ path }) => path);
}

/** The npm scripts that run a package. */
export function scriptsOf({ name }: Dependency, manifest: Record<string, unknown>): string[] {
  const words =
    name === 'typescript'
      ? ['tsc']
      : unique([name, ...name.replace('@', '').split('/')]).filter(
          (word) => word !== 'test' && word !== 'node',
        );
  return Object.entries(
    isRecord(manifest['scripts']) && !name.startsWith('@types/') ? manifest['scripts'] : {},
  )
    .filter(([, command]) =>
      String(command)
        .split(/[\s&|;]+/)
        .some((word) => words.includes(word)),
    )
    .map(([script]) => `npm run ${script}`);
}
