import type { Counts, Position } from '../../../model/progress/position';
import { appendToSection, insertLines, replaceSpans, setFrontKey } from '../../text/edits';
import { FrontMatter } from '../../text/frontMatter';
import { blocks, type Line, proseLines } from '../../text/markdown';
import { day, inline, table, tableRow } from '../../text/render';
import { tables } from '../../text/tables';
import { fieldsIn, positionLines } from './read';

export interface StateActivity {
  /** "Completed 03-01-PLAN.md" */
  text: string;
  phaseId: string;
  at: Date;
  head: string | null;
  /** A row for the per-plan metrics. */
  metrics?: [plan: string, duration: string, tasks: number, files: number];
  decisions?: string[];
}

// "[██░░░░░░░░]" or "██░░░░░░░░"
const BAR = /[█░]{4,}/;
const PERCENT = /\d+(?:\.\d+)? ?%/;
// "3 of 7 phases", "5/12 plans"
const TALLY = /\d+( of |\/)\d+( phases| plans)/g;

/**
 * Writes the front matter and the body together, since GSD rebuilds each from the other. Without a
 * `position` the step has not moved the project, and those fields stay.
 */
export function recordInState(
  original: string,
  position: Position | null,
  counts: Counts,
  activity: StateActivity,
): string {
  const moved = position ? withPosition(original, position) : original;
  let text = withActivity(withCounts(moved, counts), activity);
  for (const decision of activity.decisions ?? []) {
    const line = `- [Phase ${activity.phaseId}]: ${inline(decision)}`;
    if (!text.includes(line)) text = appendToSection(text, /^decisions$/i, line);
  }
  return activity.metrics ? withMetrics(text, activity.metrics) : text;
}

function withPosition(
  original: string,
  { phase, status, phaseLine, planLine, statusLine }: Position,
): string {
  const plan = /^\d+/.exec(planLine)?.[0] ?? 'Not started';
  const keys = { current_phase: phase.id, current_phase_name: phase.name, status };
  const keyed = Object.entries(keys).reduce((text, [key, value]) => setFrontKey(text, key, value), original);
  const text = setFields(setFrontKey(keyed, 'current_plan', plan, false), positionLines, {
    phase: inline(phaseLine),
    'current phase': phase.id,
    'current phase name': inline(phase.name),
    plan: planLine,
    'current plan': plan,
    'total plans in phase': planLine.replace(/^\d+ of /, ''),
    status: statusLine,
  });
  return setFields(text, under(/project reference/i), {
    'current focus': inline(`Phase ${phase.id} — ${phase.name}`),
  });
}

export function withCounts(original: string, counts: Counts): string {
  const text = Object.entries(counts).reduce(
    (edited, [key, value]) => setFrontKey(edited, `progress.${key}`, value, false),
    original,
  );
  return setFields(text, positionLines, { progress: (old) => withProgress(old, counts) });
}

/** The bar and the figures change. Any words beside them stay. */
function withProgress(old: string, counts: Counts): string {
  const bar = (length: number) => '█'.repeat(Math.round((counts.percent / 100) * length)).padEnd(length, '░');
  if (old === '') return `[${bar(10)}] ${counts.percent}%`;
  const tally = (_: string, between: string, noun: string) =>
    noun === ' phases'
      ? `${counts.completed_phases}${between}${counts.total_phases}${noun}`
      : `${counts.completed_plans}${between}${counts.total_plans}${noun}`;
  // After a dash or a pipe, the figures are of something else.
  const [own = '', ...notes] = old.split(/(?= [—–|-] )/);
  const figures = own
    .replace(BAR, ({ length }) => bar(length))
    .replace(PERCENT, `${counts.percent}%`)
    .replace(TALLY, tally);
  return figures + notes.join('');
}

export function withActivity(
  original: string,
  { text: words, at, head }: Pick<StateActivity, 'text' | 'at' | 'head'>,
): string {
  const said = inline(words);
  const keys = {
    stopped_at: said,
    last_activity: day(at),
    last_activity_desc: said,
    ...(head && { state_head: head }),
  };
  const keyed = Object.entries(keys).reduce(
    (text, [key, value]) => setFrontKey(text, key, value, false),
    setFrontKey(original, 'last_updated', at.toISOString()),
  );
  const text = setFields(keyed, positionLines, { 'last activity': `${day(at)} — ${said}` });
  return setFields(text, under(/session continuity/i), { 'last session': day(at), 'stopped at': said });
}

export const under = (title: RegExp) => (lines: Line[]) =>
  blocks(lines).find((block) => title.test(block.text))?.lines ?? [];

/** Sets those of the fields that the section has. */
export function setFields(
  text: string,
  section: (lines: Line[]) => Line[],
  values: Record<string, string | ((old: string) => string)>,
): string {
  const lines = proseLines(text, new FrontMatter(text).bodyLine);
  const fields = fieldsIn(section(lines));
  const edits = Object.entries(values).flatMap(([name, given]) => {
    const found = fields.find((one) => one.name === name);
    if (!found) return [];
    const value = typeof given === 'string' ? given : given(found.value);
    const isCell = lines
      .find(({ number }) => number === found.line)
      ?.text.trimStart()
      .startsWith('|');
    if (isCell) return { ...found, text: value.replaceAll('|', '\\|') };
    return { ...found, text: found.value ? value : ` ${value}` };
  });
  return replaceSpans(text, edits);
}

function withMetrics(text: string, row: NonNullable<StateActivity['metrics']>): string {
  if (text.includes(tableRow(row))) return text;
  const first = `**Per-Plan Metrics:**\n\n${table(['Plan', 'Duration', 'Tasks', 'Files'], [row])}`;
  const existing = tables(proseLines(text)).find(
    ({ headers }) => headers[0] === 'plan' && headers[1] === 'duration',
  );
  const last = existing?.rows.at(-1)?.[0]?.line;
  return last
    ? insertLines(text, last, tableRow(row))
    : appendToSection(text, /^performance metrics$/i, first);
}
