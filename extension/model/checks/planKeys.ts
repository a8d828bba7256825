import type { Place } from '../planning/basics';
import type { Plan } from '../planning/project';
import type { Diagnostic } from './diagnostic';

/** Where a front matter key stands, or the top of the plan. */
export function keyPlace({ path, document }: Plan, key: string): Place {
  return { path, line: document.lineOf(key) ?? 1 };
}

/** The fix that gives a key another value, and keeps a comment after it. */
export function setKey({ document }: Plan, key: string, value: string): Diagnostic['fix'] {
  const line = document.lineOf(key);
  const [, lead, old] = /^([^:]*:\s*)([^\s#]+)/.exec(document.text.split('\n')[(line ?? 0) - 1] ?? '') ?? [];
  return line && lead && old
    ? { title: `Set ${key} to ${value}`, line, column: lead.length, length: old.length, text: value }
    : undefined;
}
