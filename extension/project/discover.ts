import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Root } from '../formats/taskLists/format';
import { TASK_FORMATS } from '../formats/taskLists/formats';
import { decode } from '../formats/text/encoding';
import { oneOf } from '../model/patterns';
import type { ProjectKind } from '../model/planning/basics';
import type { ProjectSource } from '../model/planning/project';
import { yieldToEventLoop } from '../system/eventLoop';
import { relativePath } from '../system/paths';
import { entriesOf, findName, listFolder } from './fileCache';
import { INVESTIGATIONS } from './notes';

const MAX_DEPTH = 4;
const OTHERS_FILES = oneOf`node_modules, vendor, third_party, dist, build, out, target, venv, __pycache__,
  coverage, fixtures, testdata`;
// .git   node_modules
const NOT_SEARCHED = new RegExp(String.raw`^(?:\..*|${OTHERS_FILES})$`);

/** Every project in or under `folder`, nearest first. Links to folders are not followed. */
export async function discover(folder: string): Promise<ProjectSource[]> {
  const sources: ProjectSource[] = [];
  let level = [folder];
  for (let depth = 0; depth <= MAX_DEPTH; depth++) {
    const below: string[] = [];
    for (const root of level) {
      await yieldToEventLoop();
      const entries = entriesOf(root);
      // A task list in docs/ was found with the folder above.
      const isDocs = depth > 0 && basename(root).toLowerCase() === 'docs';
      sources.push(
        ...sourcesAt(
          root,
          entries.map(({ name }) => name),
        ).filter(({ kind }) => !isDocs || kind !== 'checklist'),
      );
      for (const entry of entries)
        if (entry.isDirectory() && !NOT_SEARCHED.test(entry.name)) below.push(join(root, entry.name));
    }
    level = below;
  }
  return sources;
}

/** The projects of the nearest folder above that has any, looking no further than the repository. */
export function discoverAbove(folder: string): ProjectSource[] {
  const parent = dirname(folder);
  if (parent === folder || existsSync(join(folder, '.git'))) return [];
  const sources = sourcesAt(
    parent,
    entriesOf(parent).map(({ name }) => name),
  );
  return sources.some(({ kind }) => kind !== 'notes') ? sources : discoverAbove(parent);
}

export function sourceOf(
  root: string,
  kind: ProjectKind,
  path: string,
  workstream: string | null = null,
): ProjectSource {
  const part = workstream ?? (kind === 'planning' ? null : path);
  const label = part ? `${basename(root)} · ${part}` : basename(root);
  return { id: join(root, path), kind, root, path, workstream, label };
}

function asRoot(root: string, names = entriesOf(root).map(({ name }) => name)): Root {
  const namesIn = (path: string) => (path ? entriesOf(join(root, path)).map(({ name }) => name) : names);
  const locate = (...parts: string[]): string | undefined =>
    parts.reduce<string | undefined>((path, part) => {
      if (path === undefined) return undefined;
      const found = findName(namesIn(path), part);
      return found && (path ? `${path}/${found}` : found);
    }, '');
  return { locate, namesIn };
}

/** A feature's `tasks.md` belongs to the project at the top, and a template to none. */
function isOwnedAbove({ id, root }: ProjectSource): boolean {
  for (let above = root, depth = 0; depth <= MAX_DEPTH; depth++) {
    above = dirname(above);
    const path = relativePath(above, id);
    const owner = Object.values(TASK_FORMATS).find(({ owns }) => owns?.test(path));
    if (owner?.locate(asRoot(above)).some(Boolean)) return true;
  }
  return false;
}

function sourcesAt(root: string, names: string[]): ProjectSource[] {
  const folder = asRoot(root, names);
  const { locate } = folder;
  const lists = Object.values(TASK_FORMATS).flatMap((format) =>
    format.locate(folder).flatMap((path) => (path ? sourceOf(root, format.kind, path) : [])),
  );
  const planning = locate('.planning');

  return [
    ...(planning ? planningSources(root, planning) : []),
    ...lists.filter((list) => !isOwnedAbove(list)),
    ...((locate('planning', 'FEATURES.md') ?? locate('planning', 'features'))
      ? [sourceOf(root, 'notes', locate('planning') ?? '')]
      : []),
    ...(locate('.tasks', 'parallel') ? [sourceOf(root, 'notes', INVESTIGATIONS)] : []),
  ];
}

function planningSources(root: string, path: string): ProjectSource[] {
  const holder = findName(listFolder(join(root, path)).folders, 'workstreams');
  const workstreams = holder ? listFolder(join(root, path, holder)).folders : [];
  return [
    sourceOf(root, 'planning', path),
    ...workstreams.map((name) => sourceOf(root, 'planning', `${path}/${holder ?? ''}/${name}`, name)),
  ];
}

/** Where all work has moved into workstreams, the folder above them is no project of its own. */
function isBareHolder(source: ProjectSource, all: readonly ProjectSource[]): boolean {
  if (source.kind !== 'planning' || source.workstream !== null) return false;
  if (!all.some((other) => other.root === source.root && other.workstream !== null)) return false;
  const { files, folders } = listFolder(source.id);
  return !findName(files, 'ROADMAP.md') && !findName(folders, 'phases');
}

/** Of a planning folder and its workstreams, the active workstream; else the folder; else all its workstreams. */
export function activeSources(all: readonly ProjectSource[]): ProjectSource[] {
  return all.flatMap((source) => {
    if (source.kind !== 'planning') return source;
    if (source.workstream !== null) return [];
    const own = all.filter(({ root, workstream }) => root === source.root && workstream !== null);
    const active = own.filter(({ workstream }) => workstream === activeWorkstream(source));
    if (active.length) return active;
    return isBareHolder(source, all) ? own : source;
  });
}

function activeWorkstream({ id }: ProjectSource): string | undefined {
  const pointer = join(id, 'active-workstream');
  return statSync(pointer, { throwIfNoEntry: false })?.isFile()
    ? decode(readFileSync(pointer)).text.trim()
    : undefined;
}
