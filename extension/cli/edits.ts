/** The commands that change one value in one file. */
import { resolve } from 'node:path';
import { GsdError } from '../model/errors';
import { parsePlace, taskEntries } from '../model/lookup';
import type { Source } from '../model/project';
import { sourceOf } from '../project/discover';
import { sharedFolder } from '../project/reader';
import { getSetting, setSetting } from '../project/settings';
import { confine } from '../system/confine';
import { contains } from '../system/paths';
import { bare, type Output } from './output';
import type { Session } from './session';

export async function markTask(session: Session, target: string, status: 'done' | 'todo'): Promise<Output> {
  const { path, line } = parsePlace(target);
  const absolute = resolve(session.cwd, path);
  const root =
    (await session.sources(true)).find((source) => contains(source.root, absolute))?.root ?? session.cwd;
  const { relative } = await confine(root, absolute);
  const store = session.store(sourceOf(root, /\.json$/i.test(path) ? 'ultra' : 'checklist', relative));
  if ((await store.text(relative)) === null)
    throw new GsdError('task_not_found', `There is no file ${path}.`);
  const task = taskEntries((await store.read()).phases).find((entry) => entry.task.line === line)?.task;
  if (!task) throw new GsdError('task_not_found', `${target} holds no task.`);
  const changed = (await store.edit(store.taskEdit(task, status))).length > 0;
  const said = changed ? { done: 'Done', todo: 'Reopened' } : { done: 'Already done', todo: 'Already open' };
  return {
    json: { name: task.name, path, line, status, changed },
    lines: () => [`${said[status]}: ${task.name}`],
  };
}

export async function configGet(session: Session, key: string): Promise<Output> {
  const json = await getSetting(await planningSource(session), key);
  return { json, lines: () => [bare(json)] };
}

export async function configSet(session: Session, key: string, typed: string): Promise<Output> {
  const json = await setSetting(session.store(await planningSource(session)), key, typed);
  return { json, lines: () => [bare(json)] };
}

/** With several workstreams and none chosen, the config that they share. */
async function planningSource(session: Session): Promise<Source> {
  const [first, second] = (await session.sources()).filter(({ kind }) => kind === 'planning');
  if (!first) throw new GsdError('config_no_file', `There is no .planning/config.json in ${session.cwd}.`);
  return first.workstream !== null && second?.root === first.root
    ? sourceOf(first.root, 'planning', sharedFolder(first))
    : first;
}
