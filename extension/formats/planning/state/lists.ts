/** The lists and tables of STATE.md: todos, quick tasks, and what was put off. */
import type { Todo } from '../../../model/planning/documents';
import { slug } from '../../../model/planning/ids';
import {
  appendToSection,
  insertBeforeSection,
  insertLines,
  lastLineOf,
  removeLines,
  replaceSection,
} from '../../text/edits';
import { blocks, plain, proseLines } from '../../text/markdown';
import { phaseIds } from '../../text/references';
import { table, tableRow } from '../../text/render';
import { type Table, tables } from '../../text/tables';
import { todoLine } from '../todo';
import { under } from './edit';

const QUICK = /^quick tasks completed/i;
const DEFERRED_ITEMS = /^deferred items/i;
const DEFERRED_PROOF = /^deferred verification/i;

type Row = Record<string, string | undefined>;

function tableUnder(text: string, title: RegExp): Table | undefined {
  return tables(under(title)(proseLines(text)))[0];
}

/** Each row by its lower-case headers. */
function rowsUnder(text: string, title: RegExp): { line: number; row: Row }[] {
  const { headers = [], rows = [] } = tableUnder(text, title) ?? {};
  return rows.map((cells) => ({
    line: cells[0]?.line ?? 0,
    row: Object.fromEntries(headers.map((header, index) => [header, plain(cells[index]?.text ?? '')])),
  }));
}

/** Follows the columns of a table that is there. `start` makes the section where there is none. */
function withRow(
  text: string,
  title: RegExp,
  row: Record<string, string>,
  start: (table: string) => string,
): string {
  const existing = tableUnder(text, title);
  const fresh = table(Object.keys(row), [Object.values(row)]);
  if (!existing)
    return under(title)(proseLines(text)).length ? appendToSection(text, title, fresh) : start(fresh);
  const valueOf = (header: string) =>
    Object.entries(row).find(([name]) => name.toLowerCase() === header)?.[1] ?? '—';
  const lastLine = under(title)(proseLines(text)).findLast((line) => line.text.trimStart().startsWith('|'));
  return insertLines(text, lastLine?.number ?? 0, tableRow(existing.headers.map(valueOf)));
}

function afterBlockers(text: string, added: string): string {
  const blockers = blocks(proseLines(text)).find((block) => /^blockers/i.test(plain(block.text)));
  return blockers
    ? insertLines(text, lastLineOf(text, blockers), `\n${added}`)
    : beforeContinuity(text, added);
}

const beforeContinuity = (text: string, added: string) =>
  insertBeforeSection(text, /^session continuity/i, added);

export function withTodoLines(text: string, todos: readonly Todo[]): string {
  const body = todos.map(todoLine).join('\n') || 'None yet.';
  const hasSection = blocks(proseLines(text)).some((block) => /^pending todos/i.test(plain(block.text)));
  if (!hasSection) return beforeContinuity(text, `### Pending Todos\n\n${body}`);
  // Lines that somebody wrote there by hand stand for no file, and would be lost.
  const byHand = under(/^pending todos/i)(proseLines(text))
    .map((line) => line.text)
    .filter((line) => line.trim() && !/todos\/pending\/|^\W*none\b/i.test(line));
  return replaceSection(text, /^pending todos/i, [...byHand, ...todos.map(todoLine)].join('\n') || body);
}

export interface QuickRow {
  id: string;
  description: string;
  date: string;
  commit: string;
  /** Only where it was verified. */
  status?: string;
  folderName: string;
}

export function withQuickRow(
  text: string,
  { id, description, date, commit, status, folderName }: QuickRow,
): string {
  const row = {
    '#': id,
    Description: description,
    Date: date,
    Commit: commit,
    ...(status && { Status: status }),
    Directory: `[${folderName}](./quick/${folderName}/)`,
  };
  return withRow(withoutQuickRows(text, id), QUICK, row, (fresh) =>
    afterBlockers(text, `### Quick Tasks Completed\n\n${fresh}`),
  );
}

/** That of one id, or all. The header stays. */
export function withoutQuickRows(text: string, id?: string): string {
  const gone = rowsUnder(text, QUICK).filter(({ row }) => id === undefined || row['#'] === id);
  return removeLines(
    text,
    gone.map(({ line }) => line),
  );
}

export interface DeferredItem {
  category: string;
  item: string;
  status: string;
}

export function deferredItems(text: string): DeferredItem[] {
  const all = rowsUnder(text, DEFERRED_ITEMS).map(({ row: { category = '', item = '', status = '' } }) => ({
    category,
    item,
    status,
  }));
  return all.filter(
    ({ item, status }) => /\p{L}/u.test(item) && !/^(done|resolved|closed|complete)/i.test(status),
  );
}

export function withDeferredItems(
  original: string,
  items: readonly DeferredItem[],
  date: string,
  version: string,
): string {
  const known = deferredItems(original).map(({ item }) => slug(item, 400));
  const fresh = items.filter(({ item }) => !known.includes(slug(item, 400)));
  return fresh.reduce((text, { category, item, status }) => {
    const row = { Category: category, Item: item, Status: status, 'Deferred At': date, Milestone: version };
    return withRow(text, DEFERRED_ITEMS, row, (added) =>
      beforeContinuity(text, `## Deferred Items\n\n${added}`),
    );
  }, original);
}

/** The ids of the phases whose verification was put off. */
export function deferredVerifications(text: string): string[] {
  return rowsUnder(text, DEFERRED_PROOF).flatMap(({ row }) => phaseIds(row['phase'] ?? ''));
}

export interface DeferredVerification {
  phase: string;
  state: 'verification_deferred_human' | 'verification_deferred_gaps';
  resume: string;
}

/** Takes out the rows of `settled` phases, and adds the new ones. */
export function withDeferredVerifications(
  original: string,
  added: readonly DeferredVerification[],
  settled: readonly string[],
): string {
  const ids = [...settled, ...added.map(({ phase }) => phase)];
  const gone = rowsUnder(original, DEFERRED_PROOF).filter(({ row }) =>
    phaseIds(row['phase'] ?? '').some((id) => ids.includes(id)),
  );
  return added.reduce(
    (text, { phase, state, resume }) =>
      withRow(text, DEFERRED_PROOF, { Phase: phase, State: state, Resume: resume }, (fresh) =>
        beforeContinuity(text, `## Deferred Verification\n\n${fresh}`),
      ),
    removeLines(
      original,
      gone.map(({ line }) => line),
    ),
  );
}
