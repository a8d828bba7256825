/** What was noted for later: todos, seeds, threads and deferred items. */
import { deferredItems } from '../../formats/planning/state/lists';
import { FrontMatter } from '../../formats/text/frontMatter';
import { blocks, plain, proseLines } from '../../formats/text/markdown';
import { anyWord } from '../../model/patterns';
import { baseName } from '../../model/planning/ids';
import type { Project } from '../../model/planning/project';
import { FileCache } from '../../project/fileCache';
import { sharedFolder } from '../../project/reader';
import { markdownIn } from '../../project/upkeep';
import type { RunContext } from '../../runs/context';
import { fileSections } from './briefs/projectSections';

export interface ParkedItem {
  category: 'todo' | 'seed' | 'thread' | 'deferred';
  item: string;
  status: string;
  /** What a roadmapper needs to know of it. */
  text: string;
  /** Where it has a file of its own. */
  path?: string;
}

const SETTLED = anyWord`resolved, closed, done, completed?, implemented, sprouted, shipped, dropped, rejected`;

export async function parkedItems({ store }: RunContext, project: Project): Promise<ParkedItem[]> {
  const cache = new FileCache(project.root);
  const notesIn = async (name: string, category: ParkedItem['category']) => {
    const paths = markdownIn(cache, cache.find(sharedFolder(project), name, 'folders'));
    const notes = (await fileSections(project.root, paths)).map(({ label, text }) =>
      noteOf(category, label, text),
    );
    return notes.filter(({ status }) => !SETTLED.test(status));
  };
  const todos = project.todos.map(({ title, text, path }): ParkedItem => ({
    category: 'todo',
    item: title,
    status: 'pending',
    text,
    path,
  }));
  const withFiles = [...todos, ...(await notesIn('seeds', 'seed')), ...(await notesIn('threads', 'thread'))];

  const state = project.state ? await store.text(project.state.path) : null;
  // A row for a todo, a seed or a thread only repeats its file, and outlives it.
  const rows = deferredItems(state ?? '').filter(({ category }) => !/^(todo|seed|thread)/i.test(category));
  return [
    ...withFiles,
    ...rows.map(({ item, status }): ParkedItem => ({ category: 'deferred', item, status, text: item })),
  ];
}

function noteOf(category: ParkedItem['category'], path: string, text: string): ParkedItem {
  const front = new FrontMatter(text);
  const heading = blocks(proseLines(front.body)).find(({ level }) => level === 1)?.text;
  const title = front.text('title') ?? plain(heading ?? baseName(path));
  const trigger = front.text('trigger_when');
  return {
    category,
    item: trigger ? `${title} (when: ${trigger})` : title,
    status: front.text('status') ?? 'open',
    text,
    path,
  };
}
