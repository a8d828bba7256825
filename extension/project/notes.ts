/** Feature specs and investigations, shown as lists beside the projects. Nothing in them can be run or ticked. */
import { parseFeatures } from '../formats/specs/featureSpec';
import { parseInvestigation } from '../formats/specs/investigation';
import { type PlacedSection, sectionOf, type TaskLists } from '../formats/taskLists/format';
import { NO_TAGS } from '../formats/taskLists/taskTags';
import type { Place, TaskStatus } from '../model/planning/basics';
import { baseName } from '../model/planning/ids';
import type { FileCache } from './fileCache';
import { subfolders } from './layout';

export const INVESTIGATIONS = '.tasks/parallel';

type Entry = Place & { name: string; status: TaskStatus };

export function featureFiles(cache: FileCache, folder: string): string[] {
  const own = cache.find(folder, 'features', 'folders');
  const each = own
    ? cache
        .list(own)
        .files.filter((name) => /(?<!^readme)\.md$/i.test(name))
        .map((name) => `${own}/${name}`)
    : [];
  return [...[cache.find(folder, 'FEATURES.md') ?? []].flat(), ...each];
}

export async function readNotes(cache: FileCache, path: string): Promise<TaskLists> {
  if (path !== INVESTIGATIONS) {
    const files = await Promise.all(featureFiles(cache, path).map((file) => cache.read(file, parseFeatures)));
    const statusOf = (status: string) => {
      if (/^defined/i.test(status)) return 'done';
      return /^drafting/i.test(status) ? 'active' : 'skipped';
    };
    const entries = files
      .flatMap(({ value }) => value)
      .map((spec): Entry => ({
        ...spec,
        name: `${spec.name} (${spec.priority})`,
        status: statusOf(spec.status),
      }));
    return { files, sections: listOf('Feature specs', entries[0]?.path, entries) };
  }
  const runs = subfolders(cache, path)
    .toReversed()
    .map(async (folder) => {
      const names = cache.list(folder).files.filter((name) => name.endsWith('-result.md'));
      const results = await Promise.all(
        names.map((name) => cache.read(`${folder}/${name}`, parseInvestigation)),
      );
      const entries = results.map(({ path, value }): Entry => ({
        path,
        line: 1,
        name: value.question,
        status: value.status.startsWith('DONE') ? 'done' : 'blocked',
      }));
      return listOf(baseName(folder), cache.find(folder, 'SUMMARY.md') ?? entries[0]?.path, entries);
    });
  return { files: [], sections: (await Promise.all(runs)).flat() };
}

function listOf(title: string, path: string | undefined, entries: Entry[]): PlacedSection[] {
  const tasks = entries.map(({ name, path, line, status }) => ({
    name,
    path,
    line,
    status,
    endLine: line,
    mark: null,
    id: null,
    depth: 0,
    group: null,
    text: name,
    tags: NO_TAGS,
    dependsOn: [],
    isCriterion: false,
  }));
  return path && tasks.length ? [{ ...sectionOf(title, title, tasks), path }] : [];
}
