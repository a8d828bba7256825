/** Milestones, as MILESTONES.md tells of them and as a roadmap lists them. */
import type { MilestoneEntry } from '../../../model/planning/documents';
import {
  type MarkdownSection,
  blocks,
  field,
  heading,
  type Line,
  listItem,
  plain,
  proseLines,
  unwrap,
  withoutEmoji,
} from '../../text/markdown';
import { noProblems, type Parser } from '../../text/parser';
import { isShipped, phaseRange } from '../roadmap/lines';

// "v1.2 Usage Dashboard (shipped 2026-07-13)", "Milestone v2: Menu"
const TITLE = /^(?:milestone:? )?(v\d+(?:\.\d+)*[a-z]?)\b[\s:—–-]*(.*)/i;
// Where the name ends: " — Phases 1-4", " (Shipped: 2026-03-04)"
const AFTER_NAME = /\s*(?:\(|\s[—–-]{1,2}\s|\bphases? \d|\bshipped\b).*/i;
const DATE = /\d{4}-\d\d-\d\d/;
const SUMMARY = /^(delivered|what was (built|delivered)|goal)$/i;
const ACCOMPLISHMENTS = /^(key )?(accomplishments|delivered)$/i;

export const parseMilestones: Parser<MilestoneEntry[]> = (text, path) => {
  const entries = blocks(proseLines(text)).flatMap((block) => {
    const entry = block.level > 1 ? entryOf(block.text, path, block.line) : undefined;
    return entry ? withDetails(entry, block) : [];
  });
  return { value: entries, problems: noProblems };
};

/** From bullets, folds and headings. One milestone often stands in several. */
export function milestonesInRoadmap(lines: readonly Line[], path: string): MilestoneEntry[] {
  return lines.flatMap((line) => {
    if (!/\bv\d/.test(line.text)) return [];
    const item = listItem(line);
    const fold = /<summary>(.*)/.exec(line.text)?.[1]?.replace(/<[^<>]*>/g, '');
    const title = fold ?? heading(line.text)?.text;
    const entry = entryOf(title ?? item?.text ?? '', path, line.number);
    if (!entry) return [];
    const shipped = isShipped(line.text) || item?.box?.status === 'done';
    // A bullet such as "v2 of the API comes later" is no milestone.
    const isMarked = shipped || entry.range !== null || /^[^\w]*(\*\*|🚧|📋)/u.test(item?.text ?? '');
    return title !== undefined || isMarked ? { ...entry, shipped, date: shipped ? entry.date : null } : [];
  });
}

function entryOf(title: string, path: string, line: number): MilestoneEntry | null {
  const words = withoutEmoji(plain(title));
  const [, version, rest = ''] = TITLE.exec(words) ?? [];
  if (!version) return null;
  const name = rest.replace(AFTER_NAME, '');
  return {
    path,
    line,
    version,
    name: /^milestone$/i.test(name) ? '' : name,
    shipped: !/🚧|in progress/iu.test(title),
    date: DATE.exec(rest)?.[0] ?? null,
    range: phaseRange(rest),
    planCount: null,
    summary: null,
    accomplishments: [],
  };
}

function withDetails(entry: MilestoneEntry, { lines }: MarkdownSection): MilestoneEntry {
  const sizes = lines.filter(({ text }) => /^(phases|plans)/.test(field(text)?.name ?? ''));
  const said = plain(sizes.map(({ text }) => text).join(' '));
  // "12 plans", "8 active plans", "Plans: 15"
  const [, before, after] = /(\d+) (?:\w+ )?plans?\b|plans: (\d+)/i.exec(said) ?? [];
  return {
    ...entry,
    date: entry.date ?? DATE.exec(paragraphAt(lines, /^(shipped|date|completed)$/i) ?? '')?.[0] ?? null,
    planCount: Number(before ?? after) || null,
    summary: paragraphAt(lines, SUMMARY),
    accomplishments: listAt(lines, ACCOMPLISHMENTS),
  };
}

/** The index of the first field or heading with such a name. */
function labelAt(lines: readonly Line[], name: RegExp): number {
  return lines.findIndex(({ text }) => name.test(field(text)?.name ?? heading(text)?.text ?? ''));
}

function paragraphAt(lines: readonly Line[], name: RegExp): string | null {
  const at = labelAt(lines, name);
  if (at < 0) return null;
  const own = field(lines[at]?.text ?? '')?.value;
  if (own) return plain(unwrap(lines, at, own).text);
  const start = lines.findIndex((line, index) => index > at && line.text.trim());
  const first = lines[start];
  return first && !listItem(first) ? plain(unwrap(lines, start, first.text).text) : null;
}

function listAt(lines: readonly Line[], name: RegExp): string[] {
  const at = lines.findIndex((line) => labelAt([line], name) === 0 && !field(line.text)?.value);
  const items: string[] = [];
  for (let index = at + 1, line = lines[index]; at >= 0 && line; line = lines[++index]) {
    const item = listItem(line);
    if (!item && /^\S/.test(line.text)) break;
    if (item?.indent === 0) items.push(plain(unwrap(lines, index, item.text).text));
  }
  return items;
}
