/** Edits that change what the roadmap holds: phases, and the scope of one. */
import { compareIds } from '../model/ids';
import { fieldValue, insertLines, lastLineOf, replaceLines, replaceSpans } from './edits';
import { blocks, field, listItem, proseLines, unwrap } from './markdown';
import { checklistLine, phaseDetails, type PhaseOutline } from './projectRender';
import { numbered, tableRow } from './render';
import { parseRoadmap, phaseLine, progressRows } from './roadmap';
import { detailsOf, entryOf } from './roadmapEdit';
import { tables } from './tables';

/** Writes a phase's checklist line, details and progress row, each after those of the phase before it. */
export function addPhase(original: string, phase: PhaseOutline): string {
  const before = <T extends { id: string }>(items: T[]) =>
    items
      .filter(({ id }) => compareIds(id, phase.id) < 0)
      .sort((a, b) => compareIds(a.id, b.id))
      .at(-1);
  let text = original;

  const row = before(progressRows(proseLines(text)));
  const headers =
    tables(proseLines(text)).find(({ rows }) => rows.some(([cell]) => cell?.line === row?.status.line))
      ?.headers ?? [];
  const cell = (header: string) =>
    /^phase/.test(header)
      ? `${phase.id}. ${phase.name}`
      : /^plans/.test(header)
        ? '0/0'
        : /^status/.test(header)
          ? 'Not started'
          : '-';
  if (row) text = insertLines(text, row.status.line, tableRow(headers.map(cell)));

  const { phases } = parseRoadmap(text, '').value;
  // What has shipped is folded away, and a new phase does not belong in there.
  const live = phases.filter(({ shipped }) => !shipped);
  const previous = detailsOf(text, before(live.filter(({ id }) => detailsOf(text, id)))?.id ?? '');
  const details = phaseDetails(phase, before(phases)?.id, previous?.level);
  const listed = before(live.filter(({ box }) => box))?.box;
  const line = checklistLine(phase, phase.id.includes('.'));
  const added = listed ? details : `${line}\n\n${details}`;
  const progress = blocks(proseLines(text)).find((block) => /^progress/i.test(block.text));
  if (previous) text = insertLines(text, endOfDetails(text, previous), `\n${added}`);
  else
    text = progress ? insertLines(text, progress.line - 1, `${added}\n`) : `${text.trimEnd()}\n\n${added}\n`;

  const box =
    listed &&
    parseRoadmap(text, '').value.phases.find(({ id }) => id === before(live.filter((one) => one.box))?.id)
      ?.box;
  return box ? insertLines(text, unwrap(proseLines(text), box.line - 1, '').last + 1, line) : text;
}

function endOfDetails(text: string, block: NonNullable<ReturnType<typeof detailsOf>>): number {
  const stop = block.lines.findIndex(
    (line) => /^(<\/?details|---)/.test(line.text) || phaseLine(listItem(line)?.text ?? ''),
  );
  return lastLineOf(text, stop < 0 ? block : { ...block, lines: block.lines.slice(0, stop) });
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
  const gone = new Set(
    entryOf(text, id)
      ?.plans.filter((plan) => planIds.includes(plan.id))
      .map(({ box }) => box.line),
  );
  return text
    .split('\n')
    .filter((_, index) => !gone.has(index + 1))
    .join('\n');
}
