import { posix } from 'node:path';
import { groupBy } from '../../model/lists';

const ENDINGS = ['', '.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '/index.ts', '/index.tsx', '/index.js'];
const JVM = /\.(java|kt)$/;

/** The project's file that an import names, or null for a package. */
export function resolveImport(from: string, specifier: string, files: ReadonlySet<string>): string | null {
  return resolveCandidates(from, specifier).find((path) => files.has(path)) ?? null;
}

/** The paths that an import may mean, the likeliest first. */
export function resolveCandidates(from: string, specifier: string): string[] {
  if (from.endsWith('.py')) return pythonCandidates(from, specifier);
  const stems = scriptBases(from, specifier).flatMap((base) => [base, base.replace(/\.[cm]?jsx?$/, '')]);
  return stems.flatMap((stem) => ENDINGS.map((ending) => posix.normalize(stem + ending)));
}

/** `.`, `a` and `a/b` for `a/b/c.py`. */
function foldersAbove(path: string): string[] {
  const parts = path.split('/');
  return parts.map((_part, depth) => parts.slice(0, depth).join('/') || '.');
}

function scriptBases(from: string, specifier: string): string[] {
  if (specifier.startsWith('.')) return [posix.join(posix.dirname(from), specifier)];
  // By custom, `@/routes`, `~/routes` and `@routes/users` start at the package's `src`.
  if (!/^[@~]/.test(specifier)) return [];
  const inner = specifier.replace(/^[@~]\/?/, '');
  return foldersAbove(from)
    .reverse()
    .map((folder) => posix.join(folder, 'src', inner));
}

/** An absolute import may start at any folder above the file, since a project may lie in `backend/`. */
function pythonCandidates(from: string, specifier: string): string[] {
  const [, dots = '', module = ''] = /^(\.*)(.*)$/.exec(specifier) ?? [];
  const starts = dots
    ? [posix.join(posix.dirname(from), '../'.repeat(dots.length - 1))]
    : foldersAbove(from).flatMap((folder) => [folder, `${folder}/src`]);
  const stems = starts.map((start) => posix.join(start, ...module.split('.')));
  return stems.flatMap((stem) => [posix.join(stem, '__init__.py'), `${stem}.py`]);
}

/** The project's files that an import names: none for a package, and several for a folder of Go. */
export type ImportResolver = (from: string, specifier: string) => readonly string[];

/** `goModules` gives the folder of each module that a go.mod names. */
export function importResolver(
  paths: readonly string[],
  goModules: ReadonlyMap<string, string>,
): ImportResolver {
  const known = new Set(paths);
  const goFiles = paths.filter((path) => path.endsWith('.go') && !path.endsWith('_test.go'));
  const goPackages = groupBy(goFiles, (path) => posix.dirname(path));
  const classFiles = groupBy(
    paths.filter((path) => JVM.test(path)),
    (path) => posix.parse(path).name,
  );

  const goPackage = (specifier: string) =>
    [...goModules]
      .filter(([module]) => `${specifier}/`.startsWith(`${module}/`))
      .flatMap(
        ([module, folder]) => goPackages.get(posix.join(folder, specifier.slice(module.length))) ?? [],
      );
  const classFile = (specifier: string) => {
    const parts = specifier.split('.');
    const named = classFiles.get(parts.at(-1) ?? '') ?? [];
    return named.filter((path) => path.replace(JVM, '').endsWith(parts.join('/')));
  };
  return (from, specifier) => {
    if (from.endsWith('.go')) return goPackage(specifier);
    if (JVM.test(from)) return classFile(specifier);
    const file = resolveImport(from, specifier, known);
    return file === null ? [] : [file];
  };
}
