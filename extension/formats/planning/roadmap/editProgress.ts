/** Writes into the roadmap what one step did. What the step did not touch stays, even where the disk disagrees. */
import { count } from '../../../model/lists';
import type { Box, RoadmapPhase } from '../../../model/planning/documents';
import { baseName } from '../../../model/planning/ids';
import { phaseProgress } from '../../../model/planning/lookup';
import type { Phase, Plan } from '../../../model/planning/project';
import type { PhaseEvent } from '../../../model/progress/position';
import { withStatus } from '../../taskLists/statusEdit';
import {
  fieldValue,
  insertLines,
  lastLineOf,
  type Replacement,
  replaceLines,
  replaceSpans,
} from '../../text/edits';
import {
  type MarkdownSection,
  blocks,
  field,
  type Line,
  listItem,
  plain,
  proseLines,
  unwrap,
} from '../../text/markdown';
import { inline } from '../../text/render';
import { taskStatusOf } from '../../text/statusWords';
import { phaseLine, progressRows } from './lines';
import { parseRoadmap } from './read';

// "TBD", "3 plans", "2/3 plans executed", "2/3 complete"
const PLAN_COUNT = /^(?:TBD|\d+(?:\/\d+)? plans?(?: (?:executed|complete))?|\d+\/\d+(?: complete)?)/i;
// "0/3", "0/?", "0/TBD", "-"
const CELL_COUNT = /^(?:\d+ ?\/ ?(?:\d+|\?|TBD)|TBD|[—–-]$|$)/i;
const COMPLETED = / \(completed \d{4}-\d\d-\d\d\)/;

export function tick(box: Box, ticked: boolean): Replacement[] {
  return box.ticked === ticked ? [] : [{ ...box, text: ticked ? 'x' : ' ' }];
}

export function recordInRoadmap(original: string, phase: Phase, event: PhaseEvent, today: string): string {
  if (event.kind === 'added') return original;
  const isComplete = event.kind === 'verified' && phase.status === 'verified';
  if (event.kind === 'verified' && !isComplete) return original;

  const text = event.kind === 'planned' ? listPlans(original, phase, event.plans) : original;
  const entry = entryOf(text, phase.id, phase.roadmap?.shipped);
  if (!entry) return original;
  const lines = proseLines(text);
  const ownBox = 'plan' in event ? entry.plans.find(({ id }) => id === event.plan)?.box : undefined;
  return replaceSpans(text, [
    ...(ownBox ? tick(ownBox, event.kind === 'executed') : []),
    ...planTally(lines, entry, phase, isComplete),
    ...(isComplete ? completion(lines, entry, today) : []),
    ...(event.kind === 'undone' ? reopening(lines, entry) : []),
    ...progressRow(lines, entry, phase, event, today),
  ]);
}

function planTally(lines: Line[], entry: RoadmapPhase, phase: Phase, isComplete: boolean): Replacement[] {
  const { done, total } = phaseProgress(phase);
  const line = blockOf(lines, entry)?.lines.find(({ text }) => PLAN_COUNT.test(plansField(text) ?? ''));
  if (!line || total === 0) return [];
  const tally = done
    ? `${done}/${total} plans ${isComplete ? 'complete' : 'executed'}`
    : count(total, 'plan');
  return [fieldValue(line, (plansField(line.text) ?? '').replace(PLAN_COUNT, tally))];
}

function completion(lines: Line[], { box }: RoadmapPhase, today: string): Replacement[] {
  if (!box || box.ticked) return [];
  const source = lines[box.line - 1]?.text.trimEnd() ?? '';
  const stamp = { line: box.line, column: source.length, length: 0, text: ` (completed ${today})` };
  return [...tick(box, true), ...(COMPLETED.test(source) ? [] : [stamp])];
}

function reopening(lines: Line[], { box }: RoadmapPhase): Replacement[] {
  if (!box?.ticked) return [];
  const dated = COMPLETED.exec(lines[box.line - 1]?.text ?? '');
  const stamp = dated ? { line: box.line, column: dated.index, length: dated[0].length, text: '' } : null;
  return [...tick(box, false), ...(stamp ? [stamp] : [])];
}

function progressRow(
  lines: Line[],
  entry: RoadmapPhase,
  phase: Phase,
  event: PhaseEvent,
  today: string,
): Replacement[] {
  const rows = progressRows(lines);
  const row = rows.find(({ status }) => status.line === entry.rowLine);
  const { done, total } = phaseProgress(phase);
  if (!row || total === 0) return [];
  const { status, plans, completed } = row;
  const edits = plans ? [{ ...plans, text: plans.text.replace(CELL_COUNT, `${done}/${total}`) }] : [];

  const said = /^[—–-]?$/.test(status.text) ? 'todo' : taskStatusOf(status.text);
  const others = rows.map((other) => other.status.text);
  const say = (text: string) => edits.push({ ...status, text });
  const hasDate = /\d/.test(completed?.text ?? '');
  if (event.kind === 'planned' && said === 'todo') say(withStatus(status.text, 'todo', 'Planned'));
  if (event.kind === 'executed' && said === 'todo')
    say(withStatus(status.text, 'active', 'In Progress', others));
  if (event.kind === 'verified' && (said === 'todo' || said === 'active')) {
    say(withStatus(status.text, 'done', 'Complete', others));
    if (completed && !/\w/.test(completed.text)) edits.push({ ...completed, text: today });
  }
  if (event.kind === 'undone' && (said === 'done' || said === 'active')) {
    say(
      done
        ? withStatus(status.text, 'active', 'In Progress', others)
        : withStatus(status.text, 'todo', 'Planned'),
    );
    if (completed && hasDate) edits.push({ ...completed, text: '-' });
  }
  return edits;
}

/** Where a shipped milestone and the live one both have this id, the live phase is meant unless `shipped`. */
export function entryOf(text: string, id: string, shipped = false): RoadmapPhase | undefined {
  const namesakes = parseRoadmap(text, '').value.phases.filter((phase) => phase.id === id);
  return namesakes.find((phase) => phase.shipped === shipped) ?? namesakes[0];
}

export function detailsOf(text: string, id: string): MarkdownSection | undefined {
  const entry = entryOf(text, id);
  return entry ? blockOf(proseLines(text), entry) : undefined;
}

/** The phase's heading with its own lines, without those of any phase that is nested under it. */
export function blockOf(lines: Line[], entry: RoadmapPhase): MarkdownSection | undefined {
  const all = blocks(lines);
  const block = all.find(({ line }) => line === entry.line);
  const nested = all.find(({ line, text }) => line > entry.line && phaseLine(text))?.line ?? Infinity;
  return block ? { ...block, lines: block.lines.filter(({ number }) => number < nested) } : undefined;
}

function plansField(line: string): string | undefined {
  const found = field(line);
  return found?.name === 'plans' ? found.value : undefined;
}

/** Adds the lines of those plans that the roadmap does not list, in place of any "TBD". */
function listPlans(text: string, phase: Phase, paths: readonly string[]): string {
  const entry = entryOf(text, phase.id, phase.roadmap?.shipped);
  const details = entry ? blockOf(proseLines(text), entry) : undefined;
  if (!entry || !details) return text;
  const isStandIn = (line: Line) => /^(\S+ )?TBD\b/.test(plain(listItem(line)?.text ?? ''));
  const standIn = details.lines.find((line) => listItem(line)?.box && isStandIn(line));
  const isListed = (plan: Plan) =>
    entry.plans.some(({ id, box }) => id === plan.id && box.line !== standIn?.number);
  const missing = phase.plans.filter((plan) => paths.includes(plan.path) && !isListed(plan));
  if (missing.length === 0) return text;

  const added = missing.map((plan) => `- [ ] ${baseName(plan.path)} — ${inline(plan.title)}`).join('\n');
  if (standIn) return replaceLines(text, standIn.number, standIn.number, added);
  const lastListed = entry.plans.at(-1)?.box.line;
  if (lastListed) return insertLines(text, lastLineOfItem(proseLines(text), lastListed), added);
  const label = details.lines.find((line) => plansField(line.text) === '');
  if (label) return insertLines(text, label.number, added);
  const lastField = details.lines.findLast((line) => plansField(line.text) !== undefined)?.number;
  return insertLines(text, lastField ?? endOfDetails(text, details), `\nPlans:\n${added}`);
}

/** A list item goes on over the lines that wrap it, and over all that is indented under it. */
export function lastLineOfItem(lines: readonly Line[], number: number): number {
  const indent = lines[number - 1]?.text.search(/\S/) ?? 0;
  const wrapped = unwrap(lines, number - 1, '').last + 1;
  const below = lines.slice(wrapped).findIndex(({ text }) => text.search(/\S/) <= indent);
  return below < 0 ? lines.length : wrapped + below;
}

/** The last line that is the phase's own. What follows it only parts it from the next thing. */
export function endOfDetails(text: string, block: MarkdownSection): number {
  let depth = 0;
  const stop = block.lines.findIndex((line) => {
    if (line.text.includes('<details')) depth++;
    if (line.text.includes('</details>')) depth--;
    const item = listItem(line);
    // A fold closes around the phase, that of a milestone opens, or the checklist of phases goes on.
    return depth < 0 || /<summary>.*\bv\d/.test(line.text) || Boolean(item?.box && phaseLine(item.text));
  });
  let own = stop < 0 ? block.lines : block.lines.slice(0, stop);
  for (;;) {
    const last = lastLineOf(text, { ...block, lines: own });
    if (last === block.line || !SEPARATOR.test(text.split('\n')[last - 1] ?? '')) return last;
    own = own.filter(({ number }) => number < last);
  }
}

const FOOTER = String.raw`[*_]+(?:last |roadmap )?(?:updated|created)\b.*`;
// "---", "<details>", and a footer such as "*Last updated: 2026-03-02*"
const SEPARATOR = new RegExp(String.raw`^\s*(?:[-*_]{3,}|<details[^>]*>|${FOOTER})\s*$`, 'i');
