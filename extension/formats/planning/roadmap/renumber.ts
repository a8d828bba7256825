/** Taking a phase out of the planning files. Only ids that a reader parses are changed, and never prose. */
import { unique } from '../../../model/lists';
import type { RoadmapPhase } from '../../../model/planning/documents';
import { compareIds, padded, PHASE_ID, unpadded } from '../../../model/planning/ids';
import { isInRange } from '../../../model/planning/milestones';
import {
  lastLineOfKey,
  lineRange,
  removeLines,
  replaceLines,
  replaceSpans,
  setFrontKey,
} from '../../text/edits';
import { FrontMatter } from '../../text/frontMatter';
import { field, type Line, plain, proseLines } from '../../text/markdown';
import { phaseIds } from '../../text/references';
import { column, tables } from '../../text/tables';
import { blockOf, endOfDetails, entryOf, lastLineOfItem } from './editProgress';
import { parseRoadmap } from './read';

export interface Renumbering {
  removed: string;
  /** From the old id to the new. */
  newIds: ReadonlyMap<string, string>;
}

const ANY_ID = new RegExp(String.raw`(?<![\w.])${PHASE_ID}(?!\w|\.\d)`, 'g');
// The "04" of "04-02", "04-02-PLAN.md" or "04-export"
const BEFORE_DASH = new RegExp(String.raw`(?<![\w.]|\d-)${PHASE_ID}(?=-\w)`);
// The "4" of "Phase 4: Export", and not the "1" of "v1.0"
const AFTER_PHASE = new RegExp(String.raw`(?<=(?:phase|fase|阶段)\s*(?:[A-Z]+-)?)${PHASE_ID}`, 'i');
// "Phases 3-6"
const RANGE = new RegExp(String.raw`(phases? )(${PHASE_ID})(?: ?([-–]) ?(${PHASE_ID}))?`, 'i');

/** With a leading zero where the old one had it, or where `isPadded` says that all have. */
function renumbered(written: string, { newIds }: Renumbering, isPadded = written.startsWith('0')): string {
  const id = newIds.get(unpadded(written));
  if (id === undefined) return written;
  return isPadded ? padded(id) : id;
}

/** A name that starts with a phase's number, as those of folders, files and plans do. */
export function renumberedName(name: string, renumbering: Renumbering): string {
  return name.replace(BEFORE_DASH, (id) => renumbered(id, renumbering, !/^\d(\D|$)/.test(id)));
}

function phaseList(ids: readonly string[], none: string): string {
  return ids.map((id) => `Phase ${id}`).join(', ') || none;
}

export function withoutPhase(text: string, renumbering: Renumbering): string {
  const lines = proseLines(text);
  const { phases, milestones } = parseRoadmap(text, '').value;
  const gone = entryOf(text, renumbering.removed);
  const written = text.split('\n');
  const change = (line: number | null | undefined, edit: (old: string) => string) => {
    if (line) written[line - 1] = edit(written[line - 1] ?? '');
  };
  const newId = (id: string) => renumbered(id, renumbering);

  const live = phases.filter(({ shipped, id }) => !shipped && id !== renumbering.removed);
  for (const phase of live) {
    for (const line of unique([phase.line, phase.box?.line]))
      change(line, (old) => old.replace(AFTER_PHASE, newId));
    change(phase.rowLine, (old) => old.replace(new RegExp(ANY_ID.source), newId));
    for (const { box } of phase.plans)
      change(box.line, (old) =>
        old.replaceAll(new RegExp(`\\b${padded(phase.id)}(?=-\\d)`, 'g'), padded(newId(phase.id))),
      );
    change(phase.dependsOnLine, (old) => withDependencies(old, phase, gone?.dependsOn ?? [], renumbering));
  }
  for (const { line, range, shipped } of milestones) {
    const left = live
      .filter(({ id }) => range && isInRange(id, range))
      .map(({ id }) => newId(id))
      .sort(compareIds);
    const [first, last] = [left[0], left.at(-1)];
    if (!shipped && first && last)
      change(line, (old) => old.replace(RANGE, (_, word: string) => word + unique([first, last]).join('-')));
  }
  return removeLines(written.join('\n'), gone ? linesOf(text, lines, gone) : []);
}

/** What depended on the removed phase now depends on what that did. */
function withDependencies(
  line: string,
  { id, dependsOn }: RoadmapPhase,
  inherited: string[],
  renumbering: Renumbering,
): string {
  const value = field(line)?.value ?? '';
  const label = line.trimEnd().slice(0, line.trimEnd().length - value.length);
  if (!dependsOn.includes(renumbering.removed)) {
    const isDependency = (written: string) => dependsOn.includes(unpadded(written));
    return (
      label +
      value.replace(ANY_ID, (written) => (isDependency(written) ? renumbered(written, renumbering) : written))
    );
  }
  const ids = dependsOn
    .flatMap((other) => (other === renumbering.removed ? inherited : other))
    .filter((other) => other !== id);
  return (
    label +
    phaseList(
      unique(ids).map((other) => renumbered(other, renumbering)),
      'Nothing',
    )
  );
}

function linesOf(text: string, lines: Line[], entry: RoadmapPhase): number[] {
  const block = blockOf(lines, entry);
  const end = block ? endOfDetails(text, block) : 0;
  const isBlankAfter = text.split('\n')[end]?.trim() === '' && end < lines.length - 1;
  return [
    ...(entry.box ? lineRange(entry.box.line, lastLineOfItem(lines, entry.box.line)) : []),
    ...(block ? lineRange(block.line, end + Number(isBlankAfter)) : []),
    ...entry.plans.map(({ box }) => box.line),
    ...(entry.rowLine ? [entry.rowLine] : []),
  ];
}

/** The traceability table. A requirement whose only phase is removed is left unassigned. */
export function retraced(text: string, renumbering: Renumbering): string {
  const cells = tables(proseLines(text))
    .filter((one) => column(one, /^req|^id$|需求/) >= 0)
    .flatMap((one) => one.rows.flatMap((row) => row[column(one, /phase|阶段/)] ?? []));
  const edits = cells.flatMap((cell) => {
    const ids = phaseIds(plain(cell.text));
    if (!ids.some((id) => id === renumbering.removed || renumbering.newIds.has(id))) return [];
    const left = ids.filter((id) => id !== renumbering.removed).map((id) => renumbered(id, renumbering));
    const sameWords = cell.text.replace(ANY_ID, (id) => renumbered(id, renumbering)).replaceAll('|', '\\|');
    return { ...cell, text: left.length < ids.length ? phaseList(left, 'Unassigned') : sameWords };
  });
  return replaceSpans(text, edits);
}

/** The front matter of a file in a phase's folder. */
export function withRenumberedKeys(original: string, renumbering: Renumbering): string {
  let text = original;
  const front = new FrontMatter(original);
  const phase = front.text('phase');
  if (phase) {
    const isOnlyId = !BEFORE_DASH.test(phase);
    text = setFrontKey(
      text,
      'phase',
      isOnlyId
        ? phase.replace(ANY_ID, (id) => renumbered(id, renumbering))
        : renumberedName(phase, renumbering),
    );
  }
  const plan = front.text('plan');
  if (plan) text = setFrontKey(text, 'plan', renumberedName(plan, renumbering));

  const start = front.line('depends_on');
  const before = front.list('depends_on');
  const after = before.flatMap((item) => renumberedDependency(item, renumbering));
  if (start === null || String(before) === String(after)) return text;
  return replaceLines(
    text,
    start,
    lastLineOfKey(text, start),
    `depends_on: [${after.map((item) => JSON.stringify(item)).join(', ')}]`,
  );
}

/** "04-01" and "Phase 4" name a phase. A bare "01" is a plan of the same phase. */
function renumberedDependency(item: string, renumbering: Renumbering): string[] {
  const named = BEFORE_DASH.exec(item)?.[0] ?? AFTER_PHASE.exec(item)?.[0];
  if (named === undefined) return [item];
  if (unpadded(named) === renumbering.removed) return [];
  return [
    BEFORE_DASH.test(item)
      ? renumberedName(item, renumbering)
      : item.replace(AFTER_PHASE, (id) => renumbered(id, renumbering)),
  ];
}

/** The rows of a validation's map, which start with a task's id and its plan's. */
export function withRenumberedTasks(text: string, renumbering: Renumbering): string {
  const cells = tables(proseLines(text)).flatMap((one) =>
    one.rows.flatMap((row) => [column(one, /^task/), column(one, /^plan/)].flatMap((at) => row[at] ?? [])),
  );
  const ids = cells.filter((cell) => /^[\d.]+(-\d+)+$/.test(cell.text));
  return replaceSpans(
    text,
    ids.map((cell) => ({ ...cell, text: renumberedName(cell.text, renumbering) })),
  );
}
