/** The commands that change one value in one file. */
import { resolve } from 'node:path';
import { formatOf } from '../formats/taskLists/formats';
import { GsdError } from '../model/errors';
import type { Task } from '../model/planning/documents';
import { findTask, parsePlace } from '../model/planning/lookup';
import type { ProjectSource } from '../model/planning/project';
import { sourceOf } from '../project/discover';
import { sharedFolder } from '../project/reader';
import { getSetting, setSetting } from '../project/settings';
import type { ProjectStore } from '../project/store';
import { confine } from '../system/confine';
import { contains, relativePath } from '../system/paths';
import { asPlainValue, type Output } from './output';
import type { Session } from './session';

export async function markTask(session: Session, target: string, status: 'done' | 'todo'): Promise<Output> {
  const { path, line } = parsePlace(target);
  const { store, task } = await locateTask(session, path, line);
  const changed = (await store.edit(store.taskEdit(task, status))).length > 0;
  const said = changed ? { done: 'Done', todo: 'Reopened' } : { done: 'Already done', todo: 'Already open' };
  return {
    json: { name: task.name, path, line, status, changed },
    lines: () => [`${said[status]}: ${task.name}`],
  };
}

interface StoredTask {
  store: ProjectStore;
  task: Task;
}

/** Any file can be read as a list of tasks. A plan may hold checkboxes as well as its own tasks. */
async function locateTask(session: Session, path: string, line: number): Promise<StoredTask> {
  const absolute = resolve(session.cwd, path);
  const around = (await session.sources(true)).filter((source) => contains(source.root, absolute));
  const owner = around.findLast((source) => formatOf(source.kind) && contains(source.id, absolute));
  const root = (owner ?? around[0])?.root ?? session.cwd;
  const { relative } = await confine(root, absolute);
  // A file of another tool is ticked as that tool would.

  const store = session.store(
    owner ?? sourceOf(root, /\.json$/i.test(path) ? 'ultra' : 'checklist', relative),
  );
  if ((await store.text(relative)) === null)
    throw new GsdError('task_not_found', `There is no file ${path}.`);

  const listed = findTask(await store.read({ withArchives: true }), { path: relative, line })?.task;
  if (listed?.mark) return { store, task: listed };
  const planned = await planTask(session, around, absolute, line);
  if (planned) return planned;
  if (listed) return { store, task: listed };
  throw new GsdError('task_not_found', `${path}:${line} holds no task.`);
}

async function planTask(
  session: Session,
  sources: ProjectSource[],
  absolute: string,
  line: number,
): Promise<StoredTask | undefined> {
  for (const source of sources.filter(({ kind }) => kind === 'planning')) {
    const store = session.store(source);
    const project = await store.read({ withArchives: true });
    const entry = findTask(project, { path: relativePath(source.root, absolute), line });
    if (entry) return { store, task: entry.task };
  }
  return undefined;
}

export async function configGet(session: Session, key: string): Promise<Output> {
  const json = await getSetting(await planningSource(session), key);
  return { json, lines: () => [asPlainValue(json)] };
}

export async function configSet(session: Session, key: string, typed: string): Promise<Output> {
  const json = await setSetting(session.store(await planningSource(session)), key, typed);
  return { json, lines: () => [asPlainValue(json)] };
}

/** With several workstreams and none chosen, the config that they share. */
async function planningSource(session: Session): Promise<ProjectSource> {
  const [first, second] = (await session.sources()).filter(({ kind }) => kind === 'planning');
  if (!first) throw new GsdError('config_no_file', `There is no .planning/config.json in ${session.cwd}.`);
  return first.workstream !== null && second?.root === first.root
    ? sourceOf(first.root, 'planning', sharedFolder(first))
    : first;
}
