import type { Span, Task } from '../model/documents';

export interface Replacement extends Span {
  text: string;
}

/** Changes the given spans and nothing else. They must not overlap. */
export function replaceSpans(text: string, replacements: readonly Replacement[]): string {
  const lines = text.split('\n');
  for (const { line, column, length, text } of replacements.toSorted((a, b) => b.column - a.column)) {
    const old = lines[line - 1];
    if (old !== undefined) lines[line - 1] = old.slice(0, column) + text + old.slice(column + length);
  }
  return lines.join('\n');
}

const MARKS = {
  box: { done: 'x', todo: ' ' },
  word: { done: 'Done', todo: 'Todo' },
  json: { done: '"completed"', todo: '"pending"' },
  attribute: { done: ' status="done"', todo: '' },
};

/** Records a task's status in the way that its file does. */
export function markTask(text: string, mark: NonNullable<Task['mark']>, status: 'done' | 'todo'): string {
  const old = text.split('\n')[mark.line - 1]?.slice(mark.column, mark.column + mark.length) ?? '';
  const boxed = mark.style === 'word' && /^\[.\]$/.test(old);
  return replaceSpans(text, [
    { ...mark, text: boxed ? `[${MARKS.box[status]}]` : MARKS[mark.style][status] },
  ]);
}
