/** What a planning folder holds besides its live phases. Only names are read here. */
import { kindOf } from '../formats/planning/fileKinds';
import { baseName, compareIds } from '../model/planning/ids';
import { versionKey } from '../model/planning/milestones';
import type { QuickTask } from '../model/planning/project';
import type { FileCache } from './fileCache';

export interface ArchiveFolder {
  name: string;
  /** The folder that holds the phase folders. */
  path: string;
  folderNames: string[];
  roadmap: string | undefined;
}

export function subfolders(cache: FileCache, folder: string | undefined): string[] {
  if (!folder) return [];
  return cache
    .list(folder)
    .folders.filter((name) => !name.startsWith('.'))
    .map((name) => `${folder}/${name}`);
}

/** `milestones/v1.0-phases/`, `milestones/name/phases/` and `archive/v1.1/phases/`, oldest first. */
export function archiveFolders(cache: FileCache, base: string): ArchiveFolder[] {
  return holders(cache, base)
    .flatMap((holder) =>
      subfolders(cache, holder).flatMap((folder) => {
        const name = baseName(folder).replace(/-phases$/i, '');
        const path =
          name === baseName(folder) && !/^phases$/i.test(name)
            ? cache.find(folder, 'phases', 'folders')
            : folder;
        const roadmap = cache.find(holder, `${name}-ROADMAP.md`) ?? cache.find(folder, 'ROADMAP.md');
        return path ? { name, path, roadmap, folderNames: subfolders(cache, path).map(baseName) } : [];
      }),
    )
    .sort((a, b) => compareIds(a.name, b.name));
}

/** Oldest first. */
export function archivedRequirementFiles(cache: FileCache, base: string): string[] {
  return holders(cache, base)
    .flatMap((holder) =>
      cache
        .list(holder)
        .files.filter((name) => /-REQUIREMENTS\.md$/i.test(name))
        .map((name) => `${holder}/${name}`),
    )
    .sort(compareIds);
}

/** The copy that was kept of a milestone's `ROADMAP` or `REQUIREMENTS`. */
export function archivedFile(
  cache: FileCache,
  base: string,
  version: string,
  kind: string,
): string | undefined {
  const isOwn = (name: string) =>
    versionKey(name.replace(new RegExp(`-${kind}\\.md$`, 'i'), '')) === versionKey(version);
  const copies = holders(cache, base).flatMap((holder) => {
    const { files, folders } = cache.list(holder);
    const inFolders = folders
      .filter(isOwn)
      .flatMap((name) => cache.find(`${holder}/${name}`, `${kind}.md`) ?? []);
    return [...files.filter(isOwn).map((name) => `${holder}/${name}`), ...inFolders];
  });
  return copies[0];
}

export function quickTasks(cache: FileCache, base: string): QuickTask[] {
  return subfolders(cache, cache.find(base, 'quick', 'folders')).flatMap((folder) => {
    const { files } = cache.list(folder);
    const [plan, summary] = ['plan', 'summary'].map((kind) => files.find((name) => kindOf(name) === kind));
    const name = baseName(folder)
      .replace(/^(\d{6}-[a-z\d]{3}|\d+)-/, '')
      .replaceAll('-', ' ');
    const file = plan ?? summary;
    return file ? { name, path: `${folder}/${file}`, line: 1, done: summary !== undefined } : [];
  });
}

export function debugFiles(cache: FileCache, base: string): string[] {
  const open = cache.find(base, 'debug', 'folders');
  const folders = open ? [open, cache.find(open, 'resolved', 'folders')] : [];
  return folders.flatMap((folder) => {
    const names = folder ? cache.list(folder).files : [];
    return names
      .filter((name) => /(?<!^knowledge-base)\.md$/i.test(name))
      .map((name) => `${folder ?? ''}/${name}`);
  });
}

function holders(cache: FileCache, base: string): string[] {
  return ['milestones', 'archive'].flatMap((name) => cache.find(base, name, 'folders') ?? []);
}
