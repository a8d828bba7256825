/** The elements of a plan that hold checks. */
import type { PlanDocument } from '../../model/planning/documents';
import { element } from '../planning/plan/tasks';

const AUTOMATED_START = /(?<!`)(?=<automated(?:\s[^<>]{0,200})?>)/i;
const WRAPPER_TAG = /<\/?(?:manual|human|human-check|automated|verify)>/gi;

/** The text of each `<automated>` block, and all that stands outside them. */
export function automatedBlocks(check: string): { blocks: string[]; rest: string } {
  const blocks: string[] = [];
  const outside: string[] = [];
  for (const part of withoutComments(check).split(AUTOMATED_START)) {
    const block = /^<automated/i.test(part) ? element(part, 'automated') : null;
    if (block === null) outside.push(part);
    else {
      blocks.push(block);
      outside.push(part.split(/<\/automated>/i)[1] ?? '');
    }
  }
  const rest = outside.map((part) => part.replace(WRAPPER_TAG, '').trim()).filter(Boolean);
  return { blocks, rest: rest.join('\n') };
}

/** Only a comment that opens a line or an element goes: `grep "<!-- x -->" a.md` keeps its own. */
function withoutComments(text: string): string {
  return text.replace(/(^[ \t]{0,20}|<automated>)<!--(?:(?!<!--)[^]){0,1000}?-->/gim, '$1');
}

/** The plan's own `<verification>`. A checkpoint task may have one too. */
export function verificationText(plan: Pick<PlanDocument, 'text' | 'tasks'>): string | null {
  return element(outsideTasks(plan), 'verification');
}

/** The plan with the lines of its tasks blanked. */
export function outsideTasks({ text, tasks }: Pick<PlanDocument, 'text' | 'tasks'>): string {
  const lines = text.split('\n');
  for (const { line, endLine, type, text: own } of tasks) {
    // A task that is never closed runs to the end of the file, and so does the last one under a heading.
    const isClosed = type !== 'heading' && /<\/tasks?>$/i.test(own.trimEnd());
    if (isClosed) lines.fill('', line - 1, endLine);
  }
  return lines.join('\n');
}
