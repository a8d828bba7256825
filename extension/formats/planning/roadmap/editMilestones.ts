/** A roadmap at the end of a milestone, and at the start of the next. */
import { groupBy } from '../../../model/lists';
import type { Progress } from '../../../model/planning/basics';
import type { MilestoneEntry, RoadmapPhase } from '../../../model/planning/documents';
import { isInRange, versionKey } from '../../../model/planning/milestones';
import { insertBeforeSection, insertLines, lastLineOf } from '../../text/edits';
import { FrontMatter } from '../../text/frontMatter';
import { blocks, type Line, plain, proseLines, withoutEmoji } from '../../text/markdown';
import { inline, page, paragraphs, section } from '../../text/render';
import { checklistLine, phaseDetails, type PhaseOutline, progressSection } from '../newProject';
import { withProgressRow } from './editPhases';
import { blockOf, endOfDetails, entryOf, lastLineOfItem } from './editProgress';
import { isShipped, progressRows } from './lines';
import { parseRoadmap } from './read';

export interface Fold {
  version: string;
  /** With its version. */
  title: string;
  date: string | null;
  phases: { id: string; name: string; progress: Progress | null; completed: string | null }[];
}

const BACKLOG = /^backlog\b/i;
const MILESTONES = /^milestones?$/i;

/** "Phases 1-4" or "Phase 5". An inserted phase is in the range that ends with the one before it. */
function rangeText(phases: readonly { id: string }[]): string {
  const [first = '', last = first] = [phases[0]?.id, phases.at(-1)?.id];
  return first === last ? `Phase ${first}` : `Phases ${first}-${last}`;
}

function shippedBullet({ title, date, phases }: Fold): string {
  return `- ✅ **${inline(title)}** — ${rangeText(phases)} (shipped${date ? ` ${date}` : ''})`;
}

function foldText({ title, date, phases }: Fold): string {
  const lines = phases.map(({ id, name, progress, completed }) => {
    const isDone = !progress || (progress.total > 0 && progress.done === progress.total);
    const plans = progress ? ` (${progress.done}/${progress.total} plans)` : '';
    const when = isDone && completed ? ` — completed ${completed}` : '';
    return `- [${isDone ? 'x' : ' '}] Phase ${id}: ${inline(name)}${plans}${when}`;
  });
  const summary = `✅ ${inline(title).replaceAll('<', '&lt;')} (${rangeText(phases)}) — SHIPPED${date ? ` ${date}` : ''}`;
  return paragraphs(`<details>\n<summary>${summary}</summary>`, lines.join('\n'), '</details>');
}

function source(text: string, first: number, last: number): string {
  return text
    .split('\n')
    .slice(first - 1, last)
    .join('\n')
    .trim();
}

/** The first and last lines of the outermost folds that say that they have shipped. */
function shippedFolds(lines: readonly Line[]): [number, number][] {
  const folds: [number, number][] = [];
  let [depth, start] = [0, 0];
  for (const { number, text } of lines) {
    if (text.includes('<details') && depth++ === 0) start = number;
    if (text.includes('</details>') && depth > 0 && --depth === 0) folds.push([start, number]);
  }
  const summaryOf = (first: number) =>
    lines.slice(first - 1).find(({ text }) => text.includes('<summary'))?.text ?? '';
  return folds.filter(([first]) => isShipped(summaryOf(first)));
}

/** A phase's checklist line and its details, as they are written. */
function phaseSource(text: string, entry: RoadmapPhase): { item: string; details: string } {
  const lines = proseLines(text);
  const block = blockOf(lines, entry);
  return {
    item: entry.box ? source(text, entry.box.line, lastLineOfItem(lines, entry.box.line)) : '',
    details: block ? source(text, block.line, endOfDetails(text, block)) : '',
  };
}

/**
 * The roadmap once `closing` has shipped. Earlier folds, later phases and the backlog stay as they are written.
 * All else goes, so the caller must have archived the whole.
 */
export function foldedRoadmap(text: string, closing: Fold, earlier: readonly MilestoneEntry[]): string {
  const lines = proseLines(text);
  const all = blocks(lines);
  const { phases, milestones } = parseRoadmap(text, '').value;
  const isClosing = ({ id, shipped }: RoadmapPhase) =>
    !shipped && closing.phases.some((one) => one.id === id);
  const backlog = all.find((block) => block.level === 2 && BACKLOG.test(withoutEmoji(plain(block.text))));
  const backlogLines: [number, number][] = backlog ? [[backlog.line, lastLineOf(text, backlog)]] : [];
  const folds = shippedFolds(lines);
  const isKept = ({ line }: RoadmapPhase) =>
    [...folds, ...backlogLines].some(([first, last]) => first <= line && line <= last);

  const others = phases.filter((phase) => !isClosing(phase) && !isKept(phase));
  const ownerOf = ({ id }: RoadmapPhase) => earlier.findLast(({ range }) => range && isInRange(id, range));
  const unfolded = [
    ...groupBy(
      others.filter(({ shipped }) => shipped),
      ownerOf,
    ),
  ].map(([owner, members]): Fold => ({
    version: owner?.version ?? '',
    title: owner ? `${owner.version} ${owner.name}`.trim() : 'Earlier work',
    date: owner?.date ?? null,
    phases: members.map(({ id, name }) => ({ id, name, progress: null, completed: null })),
  }));
  const later = others.filter(({ shipped }) => !shipped).map((phase) => phaseSource(text, phase));

  const isOther = ({ version }: MilestoneEntry) => versionKey(version) !== versionKey(closing.version);
  const listed = milestones.filter((one) => isOther(one) && /^[-*+] /.test(lines[one.line - 1]?.text ?? ''));
  const bulletsOf = (wanted: boolean) =>
    listed
      .filter(({ shipped }) => shipped === wanted)
      .map(({ line }) => source(text, line, lastLineOfItem(lines, line)));
  const unlisted = unfolded.filter(
    ({ version }) => version && !listed.some((one) => one.version === version),
  );
  const title = all.find(({ level }) => level === 1);
  return page(
    new FrontMatter(text).present && source(text, 1, new FrontMatter(text).bodyLine - 1),
    title ? source(text, title.line, title.line) : '# Roadmap',
    section(
      '## Milestones',
      [...bulletsOf(true), ...[...unlisted, closing].map(shippedBullet), ...bulletsOf(false)].join('\n'),
    ),
    section(
      '## Phases',
      ...folds.map(([first, last]) => source(text, first, last)),
      ...[...unfolded, closing].map(foldText),
      later
        .map(({ item }) => item)
        .filter(Boolean)
        .join('\n'),
    ),
    section('## Phase Details', ...later.map(({ details }) => details)),
    ...backlogLines.map(([first, last]) => source(text, first, last)),
  );
}

/** The day that the roadmap gives for a phase's completion. */
export function completedOn(text: string, id: string): string | null {
  const entry = entryOf(text, id);
  const lines = text.split('\n');
  const said = [entry?.rowLine, entry?.box?.line].map((line) => lines[(line ?? 0) - 1] ?? '');
  return /\d{4}-\d\d-\d\d/.exec(said.join(' '))?.[0] ?? null;
}

/** Adds the milestone's bullet, heading and phases. What has shipped stays as it is. */
export function withNewMilestone(text: string, title: string, phases: readonly PhaseOutline[]): string {
  const bullet = `- 🚧 **${inline(title)}** — ${rangeText(phases)} (in progress)`;
  const added = paragraphs(
    `## 🚧 ${inline(title)} (In Progress)`,
    phases.map((phase) => checklistLine(phase)).join('\n'),
    ...phases.map((phase, index) => phaseDetails(phase, phases[index - 1]?.id)),
  );
  const withPhases = insertBeforeSection(withBullet(text, bullet), /^\W*(progress|backlog)\b/i, added);
  if (progressRows(proseLines(text)).length > 0) return phases.reduce(withProgressRow, withPhases);
  return insertBeforeSection(withPhases, /^\W*backlog\b/i, progressSection(phases));
}

function withBullet(text: string, bullet: string): string {
  const list = blocks(proseLines(text)).find((block) => MILESTONES.test(plain(block.text)));
  if (!list) return insertBeforeSection(text, /./, `## Milestones\n\n${bullet}`);
  const last = list.lines.findLast((line) => /^[-*+] \W*v\d/.test(line.text));
  return last
    ? insertLines(text, lastLineOfItem(proseLines(text), last.number), bullet)
    : insertLines(text, list.line, `\n${bullet}`);
}
