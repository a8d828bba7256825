/** The decisions that a document records: one for an ADR, and one for each entry of a log. */
import { FrontMatter } from '../../formats/text/frontMatter';
import {
  type MarkdownSection,
  blocks,
  heading,
  type Line,
  plain,
  proseLines,
} from '../../formats/text/markdown';
import { column, tables } from '../../formats/text/tables';
import { oneOf } from '../../model/patterns';
import { baseName } from '../../model/planning/ids';
import { type DecisionStatus, STATUS_LABEL, statusField, decisionStatusOf } from './status';

export interface DecisionRecord {
  path: string;
  /** Its first and last line. */
  line: number;
  lastLine: number;
  /** It is one of several in its file. */
  isEntry: boolean;
  title: string;
  status: DecisionStatus | null;
  /** Its status as it is written, or what replaced it. */
  why: string;
  /** What it says about itself before its first section: front matter, fields and status. */
  header: string;
  body: string;
}

// `ADR-3: Use SQLite`, `D-012 Use SQLite`, `Decision 4`, `DEC-20240501-storage`.
export const DECISION_ID = /^\W*(?:ADR|AD|DR|DEC|D|Decision)[-_ #]?(\d+)\b/i;
const ABOUT_DECISIONS = /\b(?:decisions?|adrs?)\b/i;
// The end of `Use SQLite (Superseded)` or of `Use SQLite [Status: Accepted]`.
const STATUS_IN_TITLE = /[([](?:status:\s*)?([^()[\]]+)[)\]]\s*$/i;
const PART_NAME = oneOf`status, metadata, context, consequences, (?:considered )?(?:options?|alternatives?)`;
// "Considered options". A status in such a section is that of the decision, or of an option that it weighs.
const PART_OF_DECISION = new RegExp(String.raw`^\W*${PART_NAME}\b`, 'i');
// `Status`, `2. Status` or `Status: Accepted`, but not `Status codes`.
const STATUS_HEADING = new RegExp(String.raw`^[\W\d]*${STATUS_LABEL}(?::|$)`, 'i');
// `[Storage](0003-storage.md)`
const LINK_TO_DOCUMENT = /\]\([^)\s]+\.md[)#]/;

export function decisionsIn(path: string, text: string): DecisionRecord[] {
  const front = new FrontMatter(text);
  const lines = proseLines(text, front.present ? front.bodyLine : 1);
  const sections = blocks(lines);
  const entries = [...headedEntries(path, sections), ...tableEntries(path, lines, sections)];

  const [first] = sections;
  const isTitled = first !== undefined && !PART_OF_DECISION.test(first.text);
  const firstSection = sections[isTitled ? 1 : 0]?.line ?? Infinity;
  const outsideEntries = lines.filter(({ number }) => !entries.some((entry) => holds(entry, number)));
  const opening = outsideEntries.filter(({ number }) => number < firstSection);
  const title = front.text('title') ?? plain(isTitled ? first.text : baseName(path));
  // A log without a title starts with an entry, whose status is not the log's.
  const ownTitle = entries.some(({ line }) => line === first?.line) ? '' : title;
  const stated = front.text('status') ?? statusIn(opening, outsideEntries) ?? statusInTitle(ownTitle) ?? '';
  const whole: DecisionRecord = {
    path,
    line: 1,
    lastLine: text.split('\n').length,
    isEntry: false,
    title,
    status: decisionStatusOf(stated),
    why: plain(stated),
    header: [...relationsIn(front), stated, textOf(opening)].join('\n'),
    body: textOf(outsideEntries),
  };
  // An entry that states no status has that of its log, or is a part of the entry around it.
  const isPart = (entry: DecisionRecord) =>
    entries.some((other) => other !== entry && holds(other, entry.line));
  const own = entries.filter((entry) => entry.status !== null || !isPart(entry));
  return [
    whole,
    ...own.map((entry) => (entry.why ? entry : { ...entry, status: whole.status, why: whole.why })),
  ];
}

function holds({ line, lastLine }: DecisionRecord, number: number): boolean {
  return line <= number && number <= lastLine;
}

function textOf(lines: readonly Line[]): string {
  return lines.map(({ text }) => text).join('\n');
}

/** `supersedes: [3]` as the sentence "Supersedes ADR-3", so that it is read like one. */
function relationsIn(front: FrontMatter): string[] {
  const asReference = (value: string) => {
    if (/^\d+$/.test(value)) return `ADR-${value}`;
    return /^\S+\.md$/.test(value) ? `[](${value})` : value;
  };
  return [
    ...front.list('supersedes', 'replaces').map((value) => `Supersedes ${asReference(value)}`),
    ...front.list('superseded_by', 'replaced_by').map((value) => `Superseded by ${asReference(value)}`),
  ];
}

/** A field among the opening lines, or else a section named Status, or a field in one named Metadata. */
function statusIn(opening: readonly Line[], all: readonly Line[]): string | undefined {
  const named = (title: RegExp) => blocks(all).find(({ text }) => title.test(plain(text)));
  const section = named(STATUS_HEADING);
  const inSection = section
    ? [plain(section.text).replace(STATUS_HEADING, ''), textOf(ownLines(section))].join(' ')
    : undefined;
  return statusField(opening) ?? inSection ?? statusField(named(/^metadata$/i)?.lines ?? []);
}

function statusInTitle(title: string): string | undefined {
  const remark = STATUS_IN_TITLE.exec(title)?.[1];
  return remark && decisionStatusOf(remark) ? remark : undefined;
}

/** The lines before the first heading under it. */
function ownLines({ lines }: MarkdownSection): Line[] {
  const end = lines.findIndex(({ text }) => heading(text));
  return end < 0 ? lines : lines.slice(0, end);
}

/** Whether the file's name, or a heading over this line, says that decisions stand here. */
function isAmongDecisions(path: string, line: number, sections: readonly MarkdownSection[]): boolean {
  const above = sections.filter((block) => block.line < line && line <= block.line + block.lines.length);
  if (above.slice(1).some(({ text }) => PART_OF_DECISION.test(text))) return false;
  const names = [baseName(path).replaceAll('_', ' '), ...above.map(({ text }) => text)];
  // A file or a heading such as "ADR-7" is one decision, not a list of them.
  return names.some((name) => ABOUT_DECISIONS.test(name) && !DECISION_ID.test(name) && !/^\d/.test(name));
}

function headedEntries(path: string, sections: readonly MarkdownSection[]): DecisionRecord[] {
  const entries = sections.flatMap((block): DecisionRecord[] => {
    const title = plain(block.text);
    const isDecision = DECISION_ID.test(title) || isAmongDecisions(path, block.line, sections);
    if (!isDecision || (PART_OF_DECISION.test(title) && title.split(' ').length < 3)) return [];
    const children = blocks(block.lines).filter(({ level }) => level === block.level + 1);
    const hasStatusSection = children.some(({ text }) => STATUS_HEADING.test(plain(text)));
    const opening = ownLines(block);
    const stated = statusIn(opening, hasStatusSection ? block.lines : []) ?? statusInTitle(title) ?? '';
    const status = decisionStatusOf(stated);
    const isNumberedInLog = DECISION_ID.test(title) && isAmongDecisions(path, block.line, sections);
    if (!status && !isNumberedInLog) return [];
    const place = { path, line: block.line, lastLine: block.line + block.lines.length };
    const header = `${stated}\n${textOf(opening)}`;
    return [
      { ...place, isEntry: true, title, status, why: plain(stated), header, body: textOf(block.lines) },
    ];
  });
  // The heading over all others is the document's own, and so is its status.
  const last = sections.at(-1)?.line ?? 0;
  return entries.filter((entry) => entry.line !== sections[0]?.line || !holds(entry, last));
}

/** The rows of a table of decisions. Those of an index are none: the documents that they link to speak. */
function tableEntries(
  path: string,
  lines: readonly Line[],
  sections: readonly MarkdownSection[],
): DecisionRecord[] {
  return tables(lines).flatMap((table) => {
    const [statusAt, titleAt] = [column(table, /^status$/), column(table, /^decision$/, /title|summary/)];
    return table.rows.flatMap((row): DecisionRecord[] => {
      const [stated, title] = [row[statusAt], row[titleAt]];
      if (!stated || !title || !isAmongDecisions(path, stated.line, sections)) return [];
      const status = decisionStatusOf(stated.text);
      const cells = row.map(({ text }) => text);
      const linksOut = cells.some((cell, index) => index !== statusAt && LINK_TO_DOCUMENT.test(cell));
      if (!status || (linksOut && status !== 'retired')) return [];
      const id = cells.find((cell) => cell !== title.text && DECISION_ID.test(cell));
      const place = { path, line: stated.line, lastLine: stated.line };
      const said = cells.join('\n');
      const named = plain([id, title.text].filter(Boolean).join(' '));
      return [
        { ...place, isEntry: true, title: named, status, why: plain(stated.text), header: said, body: said },
      ];
    });
  });
}

/** A document's text without the decisions that no longer hold, and with every line where it was. */
export function textInForce(text: string, decisions: readonly DecisionRecord[]): string {
  const retired = decisions.filter(({ status }) => status === 'retired');
  return text
    .split('\n')
    .map((line, index) => (retired.some((decision) => holds(decision, index + 1)) ? '' : line))
    .join('\n');
}

/** `docs/adr/0003-storage.md`, or `DECISIONS.md:40` for an entry of a log. */
export function decisionPlace({ path, line, isEntry }: DecisionRecord): string {
  return isEntry ? `${path}:${line}` : path;
}
