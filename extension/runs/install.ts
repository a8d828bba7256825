/** The command that installs what a manifest asks for. */
import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { manifestNeeds, manifestTool } from '../formats/code/manifest';
import { changedBetween } from '../git/commits';
import { tryGit } from '../git/git';
import { isManifest } from '../model/files/pathKinds';
import { unique } from '../model/lists';
import { baseName } from '../model/planning/ids';
import type { WorkingCopy } from './workingCopy';

/** Checks run with `CI=true`, under which pnpm and yarn would refuse to change their lock files. */
const NODE_INSTALLS: [tool: string, marks: string[], command: string][] = [
  ['pnpm', ['pnpm-lock.yaml', 'pnpm-workspace.yaml'], 'pnpm install --no-frozen-lockfile'],
  ['yarn', ['yarn.lock'], 'YARN_ENABLE_IMMUTABLE_INSTALLS=false yarn install'],
  ['bun', ['bun.lock', 'bun.lockb'], 'bun install'],
  ['npm', ['package-lock.json', 'npm-shrinkwrap.json'], 'npm install'],
];
const NODE_FILES = ['package.json', ...NODE_INSTALLS.flatMap(([, marks]) => marks)];

/** Go, Cargo, Gradle and .NET fetch what they need as they build. Nothing is installed outside the project. */
const OTHER_INSTALLS: [changed: RegExp, mark: string, command: string][] = [
  [/^(pyproject\.toml|uv\.lock)$/, 'uv.lock', 'uv sync --inexact'],
  [/^(pyproject\.toml|poetry\.lock)$/, 'poetry.lock', 'poetry install'],
  [/^requirements\.txt$/, '.venv/bin/pip', '.venv/bin/pip install -r requirements.txt'],
  [/^requirements\.txt$/, 'venv/bin/pip', 'venv/bin/pip install -r requirements.txt'],
  [/^Gemfile(\.lock)?$/, 'Gemfile.lock', 'bundle install'],
  [/^composer\.(json|lock)$/, 'composer.json', 'composer install'],
];

/** A new script or version number in a package.json needs no install. */
export function needsInstall({
  path,
  before,
  after,
}: {
  path: string;
  before: string;
  after: string;
}): boolean {
  if (!isManifest(path) || after === '') return false;
  return baseName(path) !== 'package.json' || manifestNeeds(before) !== manifestNeeds(after);
}

/** To be run in the project's folder. The manifests are relative to it, and need not exist yet. */
export function installCommands(workingCopy: WorkingCopy, manifests: readonly string[]): string[] {
  return unique(manifests.flatMap((path) => installCommand(workingCopy, path) ?? []));
}

/** The manifests in the project's own folder, for which an install may be needed after all. */
export function ownManifests({ cwd }: WorkingCopy): string[] {
  const usual = ['package.json', 'pyproject.toml', 'requirements.txt', 'Gemfile', 'composer.json'];
  return usual.filter((name) => existsSync(join(cwd, name)));
}

function installCommand(workingCopy: WorkingCopy, manifest: string): string | null {
  const [name, folder] = [baseName(manifest), posix.dirname(manifest)];
  if (NODE_FILES.includes(name)) return nodeInstall(workingCopy, folder);
  const [, , command] =
    OTHER_INSTALLS.find(
      ([changed, mark]) => changed.test(name) && existsSync(join(workingCopy.realCwd, folder, mark)),
    ) ?? [];
  return command ? within(folder, command) : null;
}

/** A workspace is installed from its root, which is where its lock file lies. */
function nodeInstall(workingCopy: WorkingCopy, start: string): string {
  const has = (folder: string, name: string) => existsSync(join(workingCopy.realCwd, folder, name));
  const manifestIn = (folder: string) =>
    has(folder, 'package.json')
      ? readFileSync(join(workingCopy.realCwd, folder, 'package.json'), 'utf8')
      : '';

  for (let folder = start; !workingCopy.toTop(folder).startsWith('..'); folder = posix.join(folder, '..')) {
    const manifest = manifestIn(folder);
    const isRoot =
      folder === start || manifest.includes('"workspaces"') || has(folder, 'pnpm-workspace.yaml');
    const named = manifestTool(manifest);
    const found = NODE_INSTALLS.find(
      ([tool, marks]) => tool === named || marks.some((mark) => has(folder, mark)),
    );
    if (isRoot && found) return within(folder, found[2]);
    if (manifest.includes('"workspaces"')) return within(folder, 'npm install');
  }
  return within(start, 'npm install');
}

function within(folder: string, command: string): string {
  if (folder === '.') return command;
  const quoted = /^[\w.][\w./-]*$/.test(folder) ? folder : `'./${folder.replaceAll("'", String.raw`'\''`)}'`;
  return `cd ${quoted} && ${command}`;
}

/** The manifests whose needs differ between a commit and the workplace's HEAD, from the project's folder. */
export async function manifestsChangedSince(workingCopy: WorkingCopy, base: string): Promise<string[]> {
  const { top } = workingCopy;
  if (top === null) return [];
  const textAt = async (commit: string, path: string) =>
    (await tryGit(top, ['show', `${commit}:${path}`])).stdout;
  const changed: string[] = [];
  for (const path of (await changedBetween(top, base)).filter(isManifest)) {
    const [before, after] = [await textAt(base, path), await textAt('HEAD', path)];
    if (needsInstall({ path, before, after })) changed.push(workingCopy.fromTop(path));
  }
  return changed;
}
