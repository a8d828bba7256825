/** Edits that change what the roadmap holds: phases, and the scope of one. */
import type { RoadmapPhase } from '../../../model/planning/documents';
import { compareIds, isBacklog } from '../../../model/planning/ids';
import { fieldValue, insertLines, removeLines, replaceLines, replaceSpans } from '../../text/edits';
import { blocks, field, listItem, proseLines, unwrap } from '../../text/markdown';
import { numbered, tableRow } from '../../text/render';
import { tables } from '../../text/tables';
import { checklistLine, phaseDetails, type PhaseOutline } from '../newProject';
import { blockOf, detailsOf, endOfDetails, entryOf, lastLineOfItem } from './editProgress';
import { progressRows } from './lines';
import { parseRoadmap } from './read';

/** Writes a phase's details, checklist line and progress row, each between those of its neighbours. */
export function addPhase(original: string, phase: PhaseOutline): string {
  // A step that is repeated after a crash finds its phase there.
  if (livePhases(original).some(({ id }) => id === phase.id)) return original;
  const hasChecklist = livePhases(original).some(({ box }) => box);
  const listed = hasChecklist ? withChecklistLine(original, phase) : original;
  return withProgressRow(withDetails(listed, phase, original, hasChecklist), phase);
}

/** What has shipped is folded away, and the backlog stands apart. A new phase belongs in neither. */
function livePhases(text: string): RoadmapPhase[] {
  return parseRoadmap(text, '').value.phases.filter(({ shipped, id }) => !shipped && !isBacklog(id));
}

/** The nearest items below and above an id. */
function neighbours<T extends { id: string }>(items: readonly T[], id: string): { before?: T; after?: T } {
  const sorted = items.filter((item) => !isBacklog(item.id)).sort((a, b) => compareIds(a.id, b.id));
  return {
    before: sorted.findLast((item) => compareIds(item.id, id) < 0),
    after: sorted.find((item) => compareIds(item.id, id) > 0),
  };
}

function withChecklistLine(text: string, phase: PhaseOutline): string {
  const boxed = livePhases(text).flatMap(({ id, box }) => (box ? { id, line: box.line } : []));
  const { before, after } = neighbours(boxed, phase.id);
  const at = before ? lastLineOfItem(proseLines(text), before.line) : (after?.line ?? 1) - 1;
  return insertLines(text, at, checklistLine(phase, phase.id.includes('.')));
}

function withDetails(text: string, phase: PhaseOutline, original: string, isListed: boolean): string {
  const lines = proseLines(text);
  const detailed = livePhases(text).flatMap((entry) => {
    const block = blockOf(lines, entry);
    return block ? { id: entry.id, block } : [];
  });
  const { before, after } = neighbours(detailed, phase.id);
  const dependency = neighbours(parseRoadmap(original, '').value.phases, phase.id).before?.id;
  const details = phaseDetails(phase, dependency, (before ?? after)?.block.level);
  // A roadmap of headings alone stays one.
  const added =
    isListed || detailed.length ? details : `${checklistLine(phase, phase.id.includes('.'))}\n\n${details}`;

  if (before) return insertLines(text, endOfDetails(text, before.block), `\n${added}`);
  const lastBox = Math.max(0, ...livePhases(text).map(({ box }) => box?.line ?? 0));
  const closing = blocks(lines).find(
    (block) => block.line > lastBox && /^(progress|backlog)/i.test(block.text),
  );
  const following = after?.block ?? closing;
  if (following) return insertLines(text, following.line - 1, `${added}\n`);
  return `${text}${text.endsWith('\n') ? '' : '\n'}${text.endsWith('\n\n') ? '' : '\n'}${added}\n`;
}

export function withProgressRow(text: string, phase: PhaseOutline): string {
  const lines = proseLines(text);
  const rows = progressRows(lines).map(({ id, status }) => ({ id, line: status.line }));
  const liveLines = livePhases(text).map(({ rowLine }) => rowLine);
  const live = rows.filter(({ line }) => liveLines.includes(line));
  const { before, after } = neighbours(live.length ? live : rows, phase.id);
  const beside = (before ?? after)?.line;
  const table = tables(lines).find((one) => one.rows.some(([cell]) => cell?.line === beside));
  if (!table || beside === undefined) return text;

  const cell = (header: string) => {
    if (/^(phase|fase|阶段)/.test(header)) return `${phase.id}. ${phase.name}`;
    if (/^plans/.test(header)) return '0/0';
    return /^(status|estado|状态)/.test(header) ? 'Not started' : '-';
  };
  return insertLines(text, before ? beside : beside - 1, tableRow(table.headers.map(cell)));
}

export function setRequirements(text: string, id: string, requirements: readonly string[]): string {
  const lines = proseLines(text);
  const value = requirements.join(', ') || 'TBD';
  const line = lines[(entryOf(text, id)?.requirementsLine ?? 0) - 1];
  if (!line) {
    const details = detailsOf(text, id);
    return details ? insertLines(text, details.line, `**Requirements**: ${value}`) : text;
  }
  const last = field(line.text)?.value ? unwrap(lines, line.number - 1, '').last + 1 : line.number;
  return replaceLines(
    text,
    line.number,
    last,
    replaceSpans(line.text, [{ ...fieldValue(line, value), line: 1 }]),
  );
}

export function setCriteria(text: string, id: string, criteria: readonly string[]): string {
  const lines = detailsOf(text, id)?.lines ?? [];
  const start = lines.findIndex((line) => field(line.text)?.name === 'success criteria');
  const after = lines.slice(start + 1);
  const length = after.findIndex((line) => !listItem(line) && !/^\s+\S/.test(line.text));
  const [first, last] = [after[0], after[(length < 0 ? after.length : length) - 1]];
  return start >= 0 && first && last
    ? replaceLines(text, first.number, last.number, numbered(criteria, '  '))
    : text;
}

export function unlistPlans(text: string, id: string, planIds: readonly string[]): string {
  const gone = entryOf(text, id)?.plans.filter((plan) => planIds.includes(plan.id)) ?? [];
  return removeLines(
    text,
    gone.map(({ box }) => box.line),
  );
}
