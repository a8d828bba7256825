/** The edits that add and close todos. STATE.md's list follows. */
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { withTodoLines } from '../formats/planning/state/lists';
import { asCompleted } from '../formats/planning/todo';
import { GsdError } from '../model/errors';
import type { Todo } from '../model/planning/documents';
import type { Project } from '../model/planning/project';
import { listFolder } from './fileCache';
import type { FileEdit } from './writer';

export function todoListEdit({ state }: Project, todos: readonly Todo[]): FileEdit[] {
  return state
    ? [{ path: state.path, change: (text) => (text === null ? null : withTodoLines(text, todos)) }]
    : [];
}

export function closeTodos(project: Project, closed: readonly Todo[], at: Date): FileEdit[] {
  if (closed.length === 0) return [];
  const moves = closed.flatMap(({ path, text }): FileEdit[] => [
    { path, change: () => null },
    { path: closedPath(project, path), change: () => asCompleted(text, at) },
  ]);
  return [
    ...moves,
    ...todoListEdit(
      project,
      project.todos.filter((todo) => !closed.includes(todo)),
    ),
  ];
}

/** In `done/` where the project has that, and otherwise in `completed/`. */
function closedPath({ root }: Project, path: string): string {
  const todos = posix.dirname(posix.dirname(path));
  const { folders } = listFolder(join(root, todos));
  const folder = `${todos}/${folders.includes('done') && !folders.includes('completed') ? 'done' : 'completed'}`;
  return unusedPath(root, `${folder}/${posix.basename(path)}`);
}

/** `a.md`, or else `a-2.md`, and so on. */
export function unusedPath(root: string, path: string): string {
  for (let number = 1; ; number++) {
    const candidate = number === 1 ? path : path.replace(/\.md$/i, `-${number}.md`);
    if (!existsSync(join(root, candidate))) return candidate;
  }
}

/** By its path, its file's name, or words that only its title holds. */
export function requireTodo({ todos }: Project, wanted: string): Todo {
  const named = todos.find(({ path }) =>
    [path, posix.basename(path), posix.basename(path, '.md')].includes(wanted),
  );
  const [only, another] = named
    ? [named]
    : todos.filter(({ title }) => title.toLowerCase().includes(wanted.toLowerCase()));
  if (only && !another) return only;
  const known = todos.map(({ path }) => posix.basename(path, '.md')).join(', ') || 'none';
  throw new GsdError(
    'usage',
    `${only ? 'Several todos match' : 'No pending todo matches'} "${wanted}". Pending are: ${known}.`,
  );
}
