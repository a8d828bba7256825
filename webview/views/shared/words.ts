import type { Place } from '../../../extension/model/planning/basics';
import type { CardView, ProjectView } from '../../../extension/protocol';

/** "1 plan", "2 plans". */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function placeText({ path, line }: Place): string {
  return `${path}:${line}`;
}

export function fileName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function moment(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

/** What a phase is made of, and what covers a requirement. */
export function workNoun(kind: ProjectView['kind']): 'plan' | 'task' {
  return kind === 'planning' ? 'plan' : 'task';
}

/** A task's name may begin with its id, which its card shows anyway. */
export function titleWithoutId({ id, title }: CardView): string {
  const isPrefixed = title.startsWith(`${id} `) || title.startsWith(`${id}. `);
  return isPrefixed ? title.slice(id.length + 1).trim() : title;
}
