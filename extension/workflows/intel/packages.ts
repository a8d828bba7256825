/** The entries of the dependency graph: each package once, with the files and scripts that use it. */
import { posix } from 'node:path';
import { JAVASCRIPT } from '../../formats/code/javascript';
import { languageName } from '../../formats/code/languages';
import type { ManifestFile } from '../../formats/code/manifests/formats';
import { ANY_VERSION, type Dependency } from '../../formats/code/manifests/manifest';
import type { Entries } from '../../formats/planning/intel';
import { isTestPath } from '../../model/files/pathKinds';
import { groupBy, unique } from '../../model/lists';
import type { IndexedFile } from './survey';

const MAX_USERS = 4;
/** Beyond this many, each package names only one user, so that more packages fit into the limit. */
const FEW_PACKAGES = 20;
/** A package that is listed twice has the type that comes first here. */
const TYPES: Dependency['type'][] = ['production', 'peer', 'optional', 'development'];
/** Python packages that are imported by another name. Most others only gain a `python-` or a `py`. */
const PYTHON_MODULES: Record<string, string | undefined> = {
  pyyaml: 'yaml',
  pillow: 'pil',
  beautifulsoup4: 'bs4',
  scikit_learn: 'sklearn',
  opencv_python: 'cv2',
  djangorestframework: 'rest_framework',
};

/** Whether an import in the file at `path` is of the package `name`. */
function importTest(name: string): (path: string, imported: string) => boolean {
  const snake = name.toLowerCase().replace(/[-.]/g, '_');
  const modules = [snake, PYTHON_MODULES[snake] ?? snake.replace(/^python_|^py(?=jwt)|_binary$/, '')];
  // org.slf4j:slf4j-api is taken to hold org.slf4j, and com.google.code.gson:gson a package with `.gson.` in it.
  const [group = '', artifact = ''] = name.split(':');
  const owner = group.split('.').slice(0, 2).join('.');
  const words = artifact.split('-').filter((word) => !/^(api|core|ktx|android|jvm)$/.test(word));
  const holdsWords = (imported: string) => words.every((word) => imported.toLowerCase().includes(word));
  return (path, imported) => {
    if (path.endsWith('.py')) return modules.includes(imported.replace(/\..*/, '').toLowerCase());
    if (path.endsWith('.rs')) return imported === snake;
    if (path.endsWith('.cs')) return `${imported}.`.toLowerCase().startsWith(`${name.toLowerCase()}.`);
    if (/\.(java|kt)$/.test(path))
      return artifact !== '' && imported.startsWith(`${owner}.`) && holdsWords(imported);
    return (JAVASCRIPT.test(path) || path.endsWith('.go')) && `${imported}/`.startsWith(`${name}/`);
  };
}

export function usersOf(name: string, files: readonly IndexedFile[]): string[] {
  const isOfPackage = importTest(name);
  return files
    .filter(({ path, imports }) => imports.some((imported) => isOfPackage(path, imported)))
    .map(({ path }) => path);
}

/** `@playwright/test` is run as `playwright`, and `@biomejs/biome` as `biome`. `@tailwindcss/vite` is not `vite`. */
function commandOf(name: string): string {
  if (name === 'typescript') return 'tsc';
  const [, scope, own = ''] = /^@(.+)\/(.+)$/.exec(name) ?? [];
  if (!scope) return name;
  if (['test', 'cli'].includes(own)) return scope;
  return /^(vite|webpack|eslint|jest|node|esbuild|rollup)$/.test(own) ? name : own;
}

/** The npm scripts that run a package. */
function scriptsOf(name: string, { path, scripts = new Map<string, string>() }: ManifestFile): string[] {
  if (name.startsWith('@types/')) return [];
  const commands = [name, commandOf(name)];
  const folder = posix.dirname(path);
  const npm = folder === '.' ? 'npm' : `npm --prefix ${folder}`;
  return [...scripts]
    .filter(([, command]) => command.split(/[\s&|;]+/).some((word) => commands.includes(word)))
    .map(([script]) => `${npm} run ${script}`);
}

/** The most used come first. Packages of one name in two languages, such as `redis`, are two entries. */
export function packageEntries(manifests: readonly ManifestFile[], files: readonly IndexedFile[]): Entries {
  const listings = manifests.flatMap((manifest) =>
    manifest.dependencies.map((listed) => ({ ...listed, manifest })),
  );
  const packages = [...groupBy(listings, ({ name, manifest }) => `${manifest.language} ${name}`).values()]
    .flatMap((same) => describe(same, files))
    .sort((a, b) => b.weight - a.weight);
  const entries = new Map<string, unknown>();
  const shownUsers = packages.length > FEW_PACKAGES ? 1 : MAX_USERS;
  for (const { name, language, entry } of packages) {
    const key = entries.has(name) ? `${name} (${language})` : name;
    entries.set(key, { ...entry, used_by: entry.used_by.slice(0, shownUsers) });
  }
  return Object.fromEntries(entries);
}

function describe(listings: (Dependency & { manifest: ManifestFile })[], files: readonly IndexedFile[]) {
  const [first] = listings;
  if (!first) return [];
  const {
    name,
    manifest: { language },
  } = first;
  const types = listings.map(({ type, manifest }) => (isTestPath(manifest.path) ? 'development' : type));
  const type = TYPES.find((one) => types.includes(one));
  const version = listings.find((listed) => listed.version !== ANY_VERSION)?.version ?? ANY_VERSION;
  const users = usersOf(name, files).filter((path) => isWrittenFor(language, path));
  const scripts = unique(listings.flatMap(({ manifest }) => scriptsOf(name, manifest)));
  const entry = {
    version,
    type,
    used_by: [...users, ...scripts],
    invocation: users.length ? 'import' : (scripts[0] ?? 'implicit'),
  };
  const isIndirect = listings.every(({ indirect }) => indirect);
  const weight = users.length + scripts.length / 100 - Number(isIndirect);
  return [{ name, language, entry, weight }];
}

function isWrittenFor(manifestLanguage: string, path: string): boolean {
  if (JAVASCRIPT.test(path)) return manifestLanguage === 'JavaScript';
  return manifestLanguage === (path.endsWith('.kt') ? 'Java' : languageName(path));
}
