/** A todo: one file in `todos/pending/`, and one line of STATE.md. */
import type { Todo } from '../../model/planning/documents';
import { baseName, unpadded } from '../../model/planning/ids';
import { setFrontKey } from '../text/edits';
import { FrontMatter } from '../text/frontMatter';
import { blocks, plain, proseLines } from '../text/markdown';
import { noProblems, type Parser } from '../text/parser';
import { day, inline, prose, section, withFrontMatter } from '../text/render';

export const parseTodo: Parser<Todo> = (text, path) => {
  const front = new FrontMatter(text);
  const firstHeading = () => blocks(proseLines(front.body)).find(({ level }) => level === 1)?.text;
  const name = baseName(path)
    .replace(/^[\d-]+|\.md$/gi, '')
    .replaceAll('-', ' ');
  const phase = front.text('resolves_phase');
  const value: Todo = {
    path,
    line: 1,
    title: front.text('title') ?? plain(firstHeading() ?? name),
    created: /\d{4}-\d\d-\d\d/.exec(front.text('created') ?? baseName(path))?.[0] ?? '',
    area: front.text('area') ?? 'general',
    files: front.list('files'),
    resolvesPhase: phase ? unpadded(phase) : null,
    text,
  };
  return { value, problems: noProblems };
};

export interface NewTodo {
  title: string;
  problem: string;
  area: string;
  severity: string;
  files: string[];
}

export function renderTodo({ title, problem, area, severity, files }: NewTodo, at: Date): string {
  return withFrontMatter(
    { created: at.toISOString(), title, area, severity, files },
    section('## Problem', prose(problem)),
    section('## Solution', 'TBD'),
  );
}

/** Sets keys also in a todo that was written without front matter. */
export function withTodoKeys(text: string, keys: Record<string, string | number>): string {
  if (!new FrontMatter(text).present) return withFrontMatter(keys, text.trim());
  return Object.entries(keys).reduce((edited, [key, value]) => setFrontKey(edited, key, value), text);
}

export function asCompleted(text: string, at: Date): string {
  return withTodoKeys(text, { completed: day(at), status: 'completed' });
}

export function todoLine({ created, area, title, path }: Todo): string {
  return `- [${created || 'undated'}] [${inline(area)}] ${inline(title)} — [todo file](${path.replaceAll(' ', '%20')})`;
}
