/** What Spec Kit, Kiro and OpenSpec share: a folder for each piece of work, with a `tasks.md` in it. */
import type { Requirement, Section } from '../../../model/planning/documents';
import { baseName, slug, unpadded } from '../../../model/planning/ids';
import type { ParsedFile } from '../../../model/planning/project';
import type { Parser } from '../../text/parser';
import { type ListFiles, type PlacedSection, sectionOf, type TaskLists } from '../format';

export interface FeatureLayout {
  parse: Parser<Section[]>;
  /** The files beside `tasks.md` that may state what is wanted. The first that is there counts. */
  specs: string[];
  parseRequirements?: Parser<Requirement[]>;
  /** What each task's brief is given. */
  documents: (files: ListFiles, folder: string) => (string | undefined)[];
}

export function foldersIn(files: ListFiles, holder: string): string[] {
  const names = files.list(holder).folders.filter((name) => !/^[._]|^templates?$/i.test(name));
  return names.map((name) => `${holder}/${name}`);
}

export function markdownIn(files: ListFiles, folder: string): string[] {
  return files
    .list(folder)
    .files.filter((name) => /\.md$/i.test(name))
    .map((name) => `${folder}/${name}`);
}

/** `001-buoys` is 1, and `fold-case` keeps its name, as does one that starts with a date. */
export function featureId(folder: string): string {
  const number = /^(\d{1,3})-\D/.exec(baseName(folder))?.[1];
  return number ? unpadded(number) : slug(baseName(folder), 100);
}

/** A folder with a spec and no tasks yet is a phase too. */
export async function readFeatures(
  files: ListFiles,
  folders: readonly string[],
  layout: FeatureLayout,
): Promise<TaskLists> {
  const sections: PlacedSection[] = [];
  const read: ParsedFile<unknown>[] = [];
  for (const folder of folders) {
    const tasksPath = files.find(folder, 'tasks.md');
    const specPath = layout.specs.map((name) => files.find(folder, name)).find(Boolean);
    const path = tasksPath ?? specPath;
    if (!path) continue;
    const list = tasksPath ? await files.read(tasksPath, layout.parse) : null;
    const spec =
      specPath && layout.parseRequirements ? await files.read(specPath, layout.parseRequirements) : null;
    read.push(...[list, spec].filter((file) => file !== null));
    sections.push({
      ...sectionOf(featureId(folder), baseName(folder), list?.value[0]?.tasks ?? []),
      path,
      key: folder,
      order: 'waves',
      commitScope: slug(baseName(folder), 30),
      requirements: spec?.value ?? [],
      documents: layout.documents(files, folder).filter((document) => document !== undefined),
    });
  }
  return { sections, files: read };
}

export function requirementAt(
  path: string,
  line: number,
  id: string,
  text: string,
  written: string,
): Requirement {
  return { id, path, line, text, written, box: null, deferred: false, phases: [], row: null };
}

const MAX_RANGE = 100;

/** From `T013` to `T015` is those two and `T014`, and from `2.1` to `2.3` likewise. */
export function idRange(first: string, last: string | undefined): string[] {
  const [, stem = '', from = ''] = /^(.*\D|)(\d+)$/.exec(first) ?? [];
  const length = Number(last?.slice(stem.length)) - Number(from) + 1;
  if (!last?.startsWith(stem) || !(length > 1 && length <= MAX_RANGE)) return last ? [first, last] : [first];
  return Array.from({ length }, (_, step) => stem + String(Number(from) + step).padStart(from.length, '0'));
}
