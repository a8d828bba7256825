import type { Box, Roadmap, RoadmapPhase } from '../model/documents';
import { padded, PHASE_ID, unpadded } from '../model/ids';
import {
  blocks,
  field,
  heading,
  type Item,
  type Line,
  listItem,
  plain,
  proseLines,
  unwrap,
  verbatim,
  withoutEmoji,
} from './markdown';
import { noProblems, type Parser } from './parsed';
import { phaseIds, requirementIds } from './references';
import { type Cell, column, tables } from './tables';
import { statusOf } from './words';

const ID = String.raw`(\d+-\d+(?=\s*:)|${PHASE_ID})`;
const PHASE = new RegExp(
  String.raw`^[^\p{L}\d]{0,8}(?:phase|fase|阶段)\s*${ID}(?![\w.]\w|\s?[-–]\d)[\s:：.—–-]*(.*)`,
  'iu',
);
const ROW = new RegExp(String.raw`^(?:phase\s*)?${ID}(?![-–]\d)(?:$|[.:\s])`, 'i');
const PLAN = new RegExp(String.raw`^(?:plan\s+)?(${PHASE_ID})-(\d{1,4}[a-z]?)\b\S*[\s:—–-]*(.*)`, 'i');
const RANGE = new RegExp(String.raw`phases? (${PHASE_ID})(?: ?[-–] ?(${PHASE_ID}))?`, 'i');
const SHIPPED = /✅|\bshipped\b|\bcompleted? milestones?\b/i;

/** The id and the rest of a line or heading that names a phase. */
export function phaseLine(text: string): { id: string; rest: string } | null {
  const [, id, rest = ''] = PHASE.exec(text.replace(/^\*\*(.*?)\*\*/, '$1 —')) ?? [];
  return id ? { id: unpadded(id), rest: plain(rest) } : null;
}

export const parseRoadmap: Parser<Roadmap> = (text) => {
  const lines = proseLines(text);
  const phases = new Map<string, RoadmapPhase>();
  const phase = (id: string, line: number) => phases.get(id) ?? added(phases, id, line);
  const shippedAt = shippedLines(lines);
  const all = blocks(lines);

  for (const [index, line] of lines.entries()) {
    const item = listItem(line);
    const listed = item?.box && phaseLine(item.text);
    if (!item?.box || !listed || phases.get(listed.id)?.box) continue;
    const [name = '', ...goal] = unwrap(lines, index, listed.rest).text.split(/ [—–-]{1,2} /);
    const box = boxOf(item.box);
    Object.assign(phase(listed.id, line.number), {
      name: cleanName(name),
      goal:
        goal
          .filter((part) => !/^(completed|shipped|\d{4}-)/i.test(part))
          .join(' — ')
          .replace(/^[—–-] /, '') || null,
      box,
      claimed: box.ticked ? 'done' : item.box.status === 'skipped' ? 'deferred' : null,
      shipped: shippedAt.has(line.number),
    });
  }

  const detailed = new Set<string>();
  for (const block of all) {
    const named = phaseLine(block.text);
    if (!named || block.level === 1) continue;
    const entry = phase(named.id, block.line);
    if (!detailed.has(named.id))
      Object.assign(entry, { line: block.line, name: cleanName(named.rest) || entry.name });
    detailed.add(named.id);
    entry.shipped ||= shippedAt.has(block.line);
    if (/✅|[(—–-] ?(completed?|done|closed)\b/i.test(block.text)) entry.claimed ??= 'done';
    const nested = block.lines.findIndex((line) => phaseLine(heading(line.text)?.text ?? ''));
    readDetails(entry, block.lines.slice(0, nested < 0 ? undefined : nested));
  }

  for (const { id, status } of progressRows(lines)) {
    const entry = phases.get(id);
    const claim = statusOf(status.text);
    if (entry && (claim === 'done' || claim === 'skipped'))
      entry.claimed ??= claim === 'done' ? 'done' : 'deferred';
  }
  readPlanLines(lines, phases);

  const title = all.find((block) => block.level === 1)?.text.replace(/^roadmap\W*/i, '');
  const value = {
    title: title ? plain(title) : null,
    phases: [...phases.values()],
    shippedRanges: shippedRanges(lines),
  };
  return { value, problems: noProblems };
};

/** The rows of the progress table, which is the one with both a Phase and a Status column. */
export function progressRows(lines: Line[]): { id: string; status: Cell; plans?: Cell; completed?: Cell }[] {
  return tables(lines).flatMap((table) => {
    const [phase, status] = [column(table, /^(phase|fase|阶段)/), column(table, /^(status|estado|状态)/)];
    if (column(table, /^req/) === 0) return [];
    return table.rows.flatMap((row) => {
      const id = ROW.exec(plain(row[phase]?.text ?? ''))?.[1];
      const [plans, completed] = [row[column(table, /^plans/)], row[column(table, /^completed/)]];
      return id && row[status] ? { id: unpadded(id), status: row[status], plans, completed } : [];
    });
  });
}

function added(phases: Map<string, RoadmapPhase>, id: string, line: number): RoadmapPhase {
  const empty = { box: null, claimed: null, shipped: false, goal: null, requirementsLine: null };
  const entry = { ...empty, id, line, name: '', dependsOn: [], requirements: [], criteria: [], plans: [] };
  phases.set(id, entry);
  return entry;
}

export function boxOf({ line, column, length, status }: NonNullable<Item['box']>): Box {
  return { line, column, length, ticked: status === 'done' };
}

function cleanName(text: string): string {
  return withoutEmoji(text)
    .replace(/ ?\((?:inserted|backlog|completed?|\d+(?:\/\w+)? (?:plans?|active))[^()]*\)/gi, '')
    .replace(/ (?:COMPLETED?|DONE)$/, '')
    .replace(/ [—–-]{1,2}(?: (?:completed?|done|closed|shipped)\b.*)?$/i, '')
    .trim();
}

function readDetails(entry: RoadmapPhase, lines: Line[]): void {
  const seen = new Set<string>();
  for (const [index, line] of lines.entries()) {
    const found = field(line.text);
    if (!found || seen.has(found.name)) continue;
    seen.add(found.name);
    const value = () => plain(unwrap(lines, index, found.value).text);
    if (found.name === 'goal') entry.goal = verbatim(unwrap(lines, index, found.value).text) || entry.goal;
    else if (found.name === 'depends on') entry.dependsOn = phaseIds(value());
    else if (found.name === 'success criteria') entry.criteria = itemsAfter(lines, index);
    else if (/^requirements?( ids| covered)?$/.test(found.name)) {
      const below = () =>
        itemsAfter(lines, index).flatMap((item) => requirementIds(plain(item).split(/:| [—–-] /)[0] ?? ''));
      entry.requirements = value() ? listedRequirements(value()) : below();
      entry.requirementsLine = line.number;
    } else if (found.name === 'status' && statusOf(found.value) === 'done') entry.claimed ??= 'done';
  }
}

/** "TBD (see AUTH-01)" and "None" name no requirement of this phase. */
function listedRequirements(value: string): string[] {
  return /^\W*(tbd|none|n\/a)\b/i.test(value) ? [] : requirementIds(value);
}

function itemsAfter(lines: Line[], index: number): string[] {
  const items: string[] = [];
  for (let at = index + 1, line = lines[at]; line; line = lines[++at]) {
    const item = listItem(line);
    if (!item && line.text.trim()) break;
    if (!item) continue;
    const { text, last } = unwrap(lines, at, item.text);
    items.push(verbatim(text));
    at = last;
  }
  return items;
}

/** A plan's line belongs to the phase in its own id, wherever it stands. */
function readPlanLines(lines: Line[], phases: Map<string, RoadmapPhase>): void {
  for (const line of lines) {
    const item = listItem(line);
    const [, phase = '', number = '', title = ''] = (item?.box && PLAN.exec(plain(item.text))) ?? [];
    const id = `${padded(unpadded(phase))}-${padded(number)}`;
    if (item?.box)
      phases.get(unpadded(phase))?.plans.push({ id, title: withoutEmoji(title), box: boxOf(item.box) });
  }
}

/** The lines under a `<summary>` or a milestone heading that says it has shipped. A fold alone proves nothing. */
function shippedLines(lines: Line[]): Set<number> {
  const shipped = new Set<number>();
  let [fold, level]: [boolean | null, number] = [null, 0];
  for (const { number, text } of lines) {
    const title = heading(text);
    if (text.includes('<summary')) fold = isShipped(text);
    else if (text.includes('</details>')) fold = null;
    else if (title && title.level > 1 && !phaseLine(title.text) && (!level || title.level <= level)) {
      level = isShipped(title.text) ? title.level : 0;
    }
    if (fold ?? level) shipped.add(number);
  }
  return shipped;
}

function isShipped(text: string): boolean {
  return SHIPPED.test(text) && !/🚧|📋|in progress|not (yet )?shipped/iu.test(text);
}

function shippedRanges(lines: Line[]): [string, string][] {
  return lines.flatMap(({ text }) => {
    const [, from, to = from] =
      (/\bv\d/.test(text) && isShipped(text) && !text.includes('|') && RANGE.exec(text)) || [];
    return from && to && !phaseLine(heading(text)?.text ?? '')
      ? [[unpadded(from), unpadded(to)] as [string, string]]
      : [];
  });
}
