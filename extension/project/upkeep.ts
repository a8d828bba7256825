/** What a planning folder holds for the upkeep of a project: todos, a handoff, and audits of milestones. */
import { parseContinueHere, parseHandoffJson } from '../formats/planning/handoff';
import { parseAudit } from '../formats/planning/milestone/audit';
import { parseTodo } from '../formats/planning/todo';
import type { Todo } from '../model/planning/documents';
import type { PhaseFolder, Project, ProjectSource } from '../model/planning/project';
import { FileCache } from './fileCache';

type Upkeep = Pick<Project, 'todos' | 'handoff' | 'audits' | 'files'>;

export function markdownIn(cache: FileCache, folder: string | undefined): string[] {
  const names = folder ? cache.list(folder).files : [];
  return names
    .filter((name) => /\.md$/i.test(name) && !/^readme\.md$/i.test(name))
    .map((name) => `${folder ?? ''}/${name}`);
}

export async function readUpkeep(
  cache: FileCache,
  source: ProjectSource,
  shared: string,
  phases: readonly PhaseFolder[],
): Promise<Upkeep> {
  const todosFolder = cache.find(shared, 'todos', 'folders');
  const todos: Todo[] = [];
  for (const path of markdownIn(
    cache,
    todosFolder ? cache.find(todosFolder, 'pending', 'folders') : undefined,
  ))
    todos.push((await cache.read(path, parseTodo)).value);

  const audits: Upkeep['audits'] = [];
  for (const name of cache.list(source.path).files) {
    const version = /^(.+)-MILESTONE-AUDIT\.md$/i.exec(name)?.[1];
    if (version)
      audits.push({ version, audit: (await cache.read(`${source.path}/${name}`, parseAudit)).value });
  }

  const firstIn = (folders: string[], name: string) =>
    folders.map((folder) => cache.find(folder, name)).find(Boolean);
  const jsonPath = firstIn([source.path, shared], 'HANDOFF.json');
  const json = jsonPath ? await cache.read(jsonPath, parseHandoffJson) : null;
  const notePath = firstIn(
    [...phases.map(({ path }) => path).toReversed(), source.path, shared],
    '.continue-here.md',
  );
  const note = !json?.value && notePath ? await cache.read(notePath, parseContinueHere) : null;
  return {
    todos,
    audits,
    handoff: json?.value ?? note?.value ?? null,
    files: json && !json.value ? [json] : [],
  };
}
