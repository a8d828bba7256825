import type { TaskStatus } from '../../../model/planning/basics';
import type { Box, Roadmap, RoadmapPhase } from '../../../model/planning/documents';
import { padded, PHASE_ID, sharedWords, unpadded } from '../../../model/planning/ids';
import {
  type MarkdownSection,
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
} from '../../text/markdown';
import { noProblems, type Parser } from '../../text/parser';
import { phaseIds, requirementIds } from '../../text/references';
import { taskStatusOf } from '../../text/statusWords';
import { milestonesInRoadmap } from '../milestone/read';
import { phaseLine, progressRows, shippedLines, shippedRanges } from './lines';

// "03-01-PLAN.md — Store notes", "Plan 03-01: Store notes"
const PLAN = new RegExp(String.raw`^(?:plan\s+)?(${PHASE_ID})-(\d{1,4}[a-z]?)\b\S*[\s:—–-]*(.*)`, 'i');
// The second dash of "Oars (0 plans — later) — row the boat"
const DASH_OUTSIDE_BRACKETS = / [—–-]{1,2} (?![^()[\]]{0,200}[)\]])/;
// "2/2 plans complete"
const ALL_PLANS_COMPLETE = /^([1-9]\d*)\/\1(?: plans?)? complete/i;

/** What the status of a box or a row claims of its phase. */
const CLAIMS: Partial<Record<TaskStatus, RoadmapPhase['claimed']>> = { done: 'done', skipped: 'deferred' };

export const parseRoadmap: Parser<Roadmap> = (text, path) => {
  const lines = proseLines(text);
  const all = blocks(lines);
  const phases = new Phases(shippedLines(lines));
  readChecklist(lines, phases);
  readHeadings(all, phases);
  readProgress(lines, phases);
  readPlanLines(lines, phases);

  const title = all.find((block) => block.level === 1)?.text.replace(/^roadmap\W*/i, '');
  const value = {
    title: title ? plain(title) : null,
    phases: phases.all,
    shippedRanges: shippedRanges(lines),
    milestones: milestonesInRoadmap(lines, path),
  };
  return { value, problems: noProblems };
};

/** The phases found so far. Numbers may start again with a milestone, so one id can stand for two. */
class Phases {
  readonly all: RoadmapPhase[] = [];
  private readonly byId = new Map<string, RoadmapPhase[]>();

  constructor(private readonly shippedLines: ReadonlySet<number>) {}

  isShipped(line: number): boolean {
    return this.shippedLines.has(line);
  }

  /** Of two with this id, the one whose name is closer, or else the one in the same kind of milestone. */
  closest(id: string, line: number, name = ''): RoadmapPhase | undefined {
    const score = (phase: RoadmapPhase) =>
      2 * sharedWords(phase.name, name) + Number(phase.shipped === this.isShipped(line));
    const namesakes = this.byId.get(id) ?? [];
    return namesakes.length > 1 ? namesakes.toSorted((a, b) => score(b) - score(a))[0] : namesakes[0];
  }

  /** A shipped phase is often detailed outside its milestone's fold. Under another name, it is another phase. */
  named(id: string, line: number, name: string): RoadmapPhase {
    const known = this.closest(id, line, name);
    if (!known) return this.add(id, line);
    const isNamedOtherwise = name !== '' && known.name !== '' && sharedWords(known.name, name) === 0;
    return known.shipped !== this.isShipped(line) && isNamedOtherwise ? this.add(id, line) : known;
  }

  add(id: string, line: number): RoadmapPhase {
    const empty = {
      box: null,
      claimed: null,
      goal: null,
      dependsOnLine: null,
      requirementsLine: null,
      rowLine: null,
    };
    const lists = { dependsOn: [], requirements: [], criteria: [], plans: [] };
    const phase = { ...empty, ...lists, id, line, name: '', shipped: this.isShipped(line) };
    this.all.push(phase);
    this.byId.set(id, [...(this.byId.get(id) ?? []), phase]);
    return phase;
  }
}

function readChecklist(lines: Line[], phases: Phases): void {
  for (const [index, line] of lines.entries()) {
    const item = listItem(line);
    if (!item?.box) continue;
    const listed = phaseLine(item.text);
    if (!listed) continue;
    const [name = '', ...goal] = unwrap(lines, index, listed.rest).text.split(DASH_OUTSIDE_BRACKETS);
    const box = boxOf(item.box);
    const known = phases.named(listed.id, line.number, cleanName(name));
    if (known.box && !isAnotherPhase(known, box, phases)) continue;
    const entry = known.box ? phases.add(listed.id, line.number) : known;
    entry.name = cleanName(name);
    entry.goal = goalOf(goal);
    entry.box = box;
    entry.claimed = CLAIMS[item.box.status] ?? null;
  }
}

/** An open box in the live milestone is not the phase that a shipped one has ticked, whatever their names. */
function isAnotherPhase(known: RoadmapPhase, box: Box, phases: Phases): boolean {
  const isInOtherMilestone = known.shipped !== phases.isShipped(box.line);
  const knownBoxFits = known.box?.ticked === known.shipped;
  const newBoxDiffers = box.ticked !== known.shipped;
  return isInOtherMilestone && knownBoxFits && newBoxDiffers;
}

/** What follows a phase's name on its line, without a note such as "completed 2026-03-03". */
function goalOf(parts: readonly string[]): string | null {
  const kept = parts.filter((part) => !/^(completed|shipped|\d{4}-)/i.test(part));
  return kept.join(' — ').replace(/^[—–-] /, '') || null;
}

function readHeadings(all: readonly MarkdownSection[], phases: Phases): void {
  const detailed = new Set<RoadmapPhase>();
  for (const block of all) {
    const named = phaseLine(block.text);
    if (!named || block.level === 1) continue;
    const name = cleanName(named.rest);
    const entry = phases.named(named.id, block.line, name);
    if (!detailed.has(entry)) Object.assign(entry, { line: block.line, name: name || entry.name });
    detailed.add(entry);
    entry.shipped ||= phases.isShipped(block.line);
    if (/✅|[(—–-] ?(completed?|done|closed)\b/i.test(block.text)) entry.claimed ??= 'done';
    const nested = block.lines.findIndex((line) => phaseLine(heading(line.text)?.text ?? ''));
    readDetails(entry, block.lines.slice(0, nested < 0 ? undefined : nested));
  }
}

function readProgress(lines: Line[], phases: Phases): void {
  for (const { id, name, status } of progressRows(lines)) {
    const entry = phases.closest(id, status.line, name);
    if (!entry) continue;
    const claim = taskStatusOf(status.text);
    const hasOtherName = name !== '' && sharedWords(entry.name, name) === 0;
    const isAccountedFor = entry.rowLine !== null || entry.box?.ticked === false;
    // The table may still hold a row of a shipped phase that had this number.
    if (hasOtherName && isAccountedFor && claim === 'done') continue;
    entry.rowLine = status.line;
    if (claim) entry.claimed ??= CLAIMS[claim] ?? null;
  }
}

export function boxOf({ line, column, length, status }: NonNullable<Item['box']>): Box {
  return { line, column, length, ticked: status === 'done' };
}

function cleanName(text: string): string {
  return (
    withoutEmoji(text)
      // "(INSERTED)", "(3/4 plans)"
      .replace(/ ?\((?:inserted|backlog|completed?|\d+(?:\/\w+)? (?:plans?|active))[^()]*\)/gi, '')
      .replace(/ (?:COMPLETED?|DONE)$/, '')
      .replace(/ [—–-]{1,2}(?: (?:completed?|done|closed|shipped)\b.*)?$/i, '')
      .trim()
  );
}

function readDetails(entry: RoadmapPhase, lines: Line[]): void {
  const seen = new Set<string>();
  for (const [index, line] of lines.entries()) {
    const found = field(line.text);
    if (!found || seen.has(found.name)) continue;
    seen.add(found.name);
    readField(entry, found, lines, index);
  }
}

function readField(
  entry: RoadmapPhase,
  found: { name: string; value: string },
  lines: Line[],
  index: number,
): void {
  const wholeValue = () => unwrap(lines, index, found.value).text;
  switch (found.name) {
    case 'goal':
      entry.goal = verbatim(wholeValue()) || entry.goal;
      break;
    case 'plans':
      if (ALL_PLANS_COMPLETE.test(plain(wholeValue()))) entry.claimed ??= 'done';
      break;
    case 'status':
      if (taskStatusOf(found.value) === 'done') entry.claimed ??= 'done';
      break;
    case 'depends on':
      entry.dependsOn = phaseIds(plain(wholeValue()));
      entry.dependsOnLine = lines[index]?.number ?? null;
      break;
    case 'success criteria':
      entry.criteria = itemsAfter(lines, index);
      break;
    default: {
      if (!/^requirements?( ids| covered)?$/.test(found.name)) break;
      const onItsLine = plain(wholeValue());
      entry.requirements = onItsLine ? listedRequirements(onItsLine) : requirementsBelow(lines, index);
      entry.requirementsLine = lines[index]?.number ?? null;
    }
  }
}

/** From items such as "- AUTH-01: Sign in". Ids in what follows the colon are only mentioned. */
function requirementsBelow(lines: Line[], index: number): string[] {
  return itemsAfter(lines, index).flatMap((item) => {
    const [label = ''] = plain(item).split(/:| [—–-] /);
    return requirementIds(label);
  });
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
function readPlanLines(lines: Line[], phases: Phases): void {
  for (const line of lines) {
    const item = listItem(line);
    if (!item?.box) continue;
    const [, phase, number = '', title = ''] = PLAN.exec(plain(item.text)) ?? [];
    if (!phase) continue;
    phases.closest(unpadded(phase), line.number)?.plans.push({
      id: `${padded(unpadded(phase))}-${padded(number)}`,
      title: withoutEmoji(title),
      box: boxOf(item.box),
      skipped: item.box.status === 'skipped' || /^\W*(DEFERRED|SKIPPED|DROPPED)\b/.test(title),
    });
  }
}
