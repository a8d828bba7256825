import type { Position } from '../model/standing';
import { appendToSection, fieldValue, insertLines, replaceSpans, setFrontKey } from './edits';
import { FrontMatter } from './frontMatter';
import { blocks, field, type Line, proseLines } from './markdown';
import { day, inline, table, tableRow } from './render';
import { positionLines } from './state';
import { tables } from './tables';

export interface Activity {
  /** "Completed 03-01-PLAN.md" */
  text: string;
  at: Date;
  head: string | null;
  /** A row for the per-plan metrics. */
  metrics?: [plan: string, duration: string, tasks: number, files: number];
  decisions?: string[];
}

/** Writes the front matter and the body from one position, since GSD rebuilds each from the other. */
export function syncState(original: string, position: Position, activity: Activity): string {
  const { phase, counts } = position;
  const said = inline(activity.text);
  const always = {
    current_phase: phase.id,
    current_phase_name: phase.name,
    status: position.status,
    last_updated: activity.at.toISOString(),
  };
  const progress = Object.entries(counts).map(([key, value]) => [`progress.${key}`, value] as const);
  const ifPresent = {
    current_plan: /^\d+/.exec(position.planLine)?.[0] ?? 'Not started',
    stopped_at: said,
    last_activity: day(activity.at),
    last_activity_desc: said,
    ...(activity.head && { state_head: activity.head }),
  };
  let text = original;
  for (const [key, value] of Object.entries(always)) text = setFrontKey(text, key, value);
  for (const [key, value] of [...Object.entries(ifPresent), ...progress])
    text = setFrontKey(text, key, value, false);

  const lines = proseLines(text, new FrontMatter(text).bodyLine);
  const under = (title: RegExp) => blocks(lines).find((block) => title.test(block.text))?.lines ?? [];
  const filled = Math.round(counts.percent / 10);
  text = replaceSpans(text, [
    ...setFields(positionLines(lines), {
      phase: inline(position.phaseLine),
      'current phase': phase.id,
      'current phase name': inline(phase.name),
      plan: position.planLine,
      'current plan': ifPresent.current_plan,
      'total plans in phase': position.planLine.replace(/^\d+ of /, ''),
      status: position.statusLine,
      'last activity': `${day(activity.at)} — ${said}`,
      progress: `[${'█'.repeat(filled)}${'░'.repeat(10 - filled)}] ${counts.percent}%`,
    }),
    ...setFields(under(/project reference/i), {
      'current focus': inline(`Phase ${phase.id} — ${phase.name}`),
    }),
    ...setFields(under(/session continuity/i), { 'last session': day(activity.at), 'stopped at': said }),
  ]);

  for (const decision of activity.decisions ?? []) {
    const line = `- [Phase ${phase.id}]: ${inline(decision)}`;
    if (!text.includes(line)) text = appendToSection(text, /^decisions$/i, line);
  }
  return activity.metrics ? withMetrics(text, activity.metrics) : text;
}

function setFields(lines: Line[], values: Record<string, string>) {
  return Object.entries(values).flatMap(([name, value]) => {
    const line = lines.find(({ text }) => field(text)?.name === name);
    return line ? fieldValue(line, value) : [];
  });
}

function withMetrics(text: string, row: NonNullable<Activity['metrics']>): string {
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
