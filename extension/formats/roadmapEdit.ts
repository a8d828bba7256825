import type { Box } from '../model/documents';
import { baseName } from '../model/ids';
import { count } from '../model/lists';
import { phaseProgress } from '../model/lookup';
import type { Phase } from '../model/project';
import { fieldValue, insertLines, lastLineOf, type Replacement, replaceLines, replaceSpans } from './edits';
import { blocks, field, listItem, plain, proseLines } from './markdown';
import { inline } from './render';
import { parseRoadmap, phaseLine, progressRows } from './roadmap';

const PLAN_COUNT = /^(?:TBD|\d+(?:\/\d+)? plans?(?: (?:executed|complete))?|\d+\/\d+(?: complete)?)/i;
const COMPLETED = / \(completed \d{4}-\d\d-\d\d\)/;

export function tick(box: Box, ticked: boolean): Replacement[] {
  return box.ticked === ticked ? [] : [{ ...box, text: ticked ? 'x' : ' ' }];
}

/** Makes the roadmap say of one phase what the disk does: its plan lines, count, box and progress row. */
export function syncRoadmap(original: string, phase: Phase, today: string): string {
  const text = listPlans(original, phase);
  const lines = proseLines(text);
  const entry = entryOf(text, phase.id);
  const { done, total } = phaseProgress(phase);
  const complete = phase.status === 'verified';
  const edits = (entry?.plans ?? []).flatMap(({ id, box }) => {
    const plan = phase.plans.find((one) => one.id === id);
    return plan && plan.status !== 'superseded' ? tick(box, plan.status === 'executed') : [];
  });

  const counted = detailsOf(text, phase.id)?.lines.find((line) =>
    PLAN_COUNT.test(plansField(line.text) ?? ''),
  );
  if (counted && total) {
    const tally = done
      ? `${done}/${total} plans ${complete ? 'complete' : 'executed'}`
      : count(total, 'plan');
    edits.push(fieldValue(counted, (plansField(counted.text) ?? '').replace(PLAN_COUNT, tally)));
  }

  if (entry?.box && total && entry.box.ticked !== complete) {
    const source = lines[entry.box.line - 1]?.text.trimEnd() ?? '';
    const dated = COMPLETED.exec(source);
    const stamp = {
      line: entry.box.line,
      column: dated?.index ?? source.length,
      length: dated?.[0].length ?? 0,
    };
    edits.push(...tick(entry.box, complete), { ...stamp, text: complete ? ` (completed ${today})` : '' });
  }

  const row = progressRows(lines).findLast(({ id }) => id === phase.id);
  if (row && total) {
    edits.push({ ...row.status, text: complete ? 'Complete' : done ? 'In Progress' : 'Planned' });
    if (row.plans) edits.push({ ...row.plans, text: `${done}/${total}` });
    if (row.completed && complete !== /\d/.test(row.completed.text))
      edits.push({ ...row.completed, text: complete ? today : '-' });
  }
  return replaceSpans(text, edits);
}

export function entryOf(text: string, id: string) {
  return parseRoadmap(text, '').value.phases.find((phase) => phase.id === id);
}

export function detailsOf(text: string, id: string) {
  return blocks(proseLines(text)).find((block) => phaseLine(block.text)?.id === id);
}

function plansField(line: string): string | undefined {
  const found = field(line);
  return found?.name === 'plans' ? found.value : undefined;
}

/** Adds the lines of plans that the roadmap does not list, in place of any "TBD". */
function listPlans(text: string, phase: Phase): string {
  const listed = entryOf(text, phase.id)?.plans ?? [];
  const details = detailsOf(text, phase.id);
  const isStandIn = (line: string) =>
    /^(\S+ )?TBD\b/.test(plain(listItem({ number: 0, text: line })?.text ?? ''));
  const standIn = details?.lines.find((line) => /^\s*[-*] \[/.test(line.text) && isStandIn(line.text));
  const missing = phase.plans.filter(
    (plan) => !listed.some(({ id, box }) => id === plan.id && box.line !== standIn?.number),
  );
  if (!details || missing.length === 0) return text;

  const added = missing.map((plan) => `- [ ] ${baseName(plan.path)} — ${inline(plan.title)}`).join('\n');
  if (standIn) return replaceLines(text, standIn.number, standIn.number, added);
  const after = listed.at(-1)?.box.line ?? details.lines.find((line) => plansField(line.text) === '')?.number;
  if (after) return insertLines(text, after, added);
  const lastField = details.lines.findLast((line) => plansField(line.text) !== undefined)?.number;
  return insertLines(text, lastField ?? lastLineOf(text, details), `\nPlans:\n${added}`);
}
