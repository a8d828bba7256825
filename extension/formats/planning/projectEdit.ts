/** PROJECT.md at the end of a milestone, and at the start of the next. */
import type { Requirement } from '../../model/planning/documents';
import { slug } from '../../model/planning/ids';
import {
  appendToSection,
  insertBeforeSection,
  lastLineOf,
  lineRange,
  removeLines,
  replaceLines,
  replaceSpans,
} from '../text/edits';
import { blocks, listItem, plain, proseLines, unwrap } from '../text/markdown';
import { requirementIds } from '../text/references';
import { bullets, inline, paragraphs } from '../text/render';
import { column, tables } from '../text/tables';
import { lastLineOfItem } from './roadmap/editProgress';

const CURRENT = /^current milestone\b/i;
const sectionNamed = (text: string, title: RegExp) =>
  blocks(proseLines(text)).find((block) => title.test(plain(block.text)));

/** The Active items that are ticked, or that name or repeat a delivered requirement, become Validated. */
export function withShippedItems(
  original: string,
  delivered: readonly Pick<Requirement, 'id' | 'text'>[],
  version: string,
  date: string,
): string {
  const lines = proseLines(original);
  const isDelivered = (words: string) =>
    delivered.some(
      ({ id, text }) => slug(text, 400) === slug(plain(words), 400) || requirementIds(words).includes(id),
    );
  const moved = (sectionNamed(original, /^active\b/i)?.lines ?? []).flatMap((line) => {
    const item = listItem(line);
    if (item?.indent !== 0) return [];
    const { text, last } = unwrap(lines, line.number - 1, item.text);
    // An item with a list of its own stays whole where it is.
    const isSingle = lastLineOfItem(lines, line.number) === last + 1;
    const hasShipped = item.box?.status === 'done' || isDelivered(text);
    return isSingle && hasShipped ? { text, lines: lineRange(line.number, last + 1) } : [];
  });
  const validated = moved.map(({ text }) => `- ✓ ${text} — ${inline(version)}`).join('\n');
  const hasPlace = moved.length > 0 && sectionNamed(original, /^validated\b/i) !== undefined;
  const without = hasPlace
    ? removeLines(
        original,
        moved.flatMap((item) => item.lines),
      )
    : original;
  const withItems = hasPlace
    ? appendToSection(withNoneIfEmpty(without), /^validated\b/i, validated)
    : original;
  return withFooter(withShippedDecisions(withItems, version), `${date} after ${inline(version)} milestone`);
}

function withNoneIfEmpty(text: string): string {
  const active = sectionNamed(text, /^active\b/i);
  if (!active || lastLineOf(text, active) > active.line) return text;
  return replaceLines(
    text,
    active.line,
    active.line + active.lines.length,
    `${text.split('\n')[active.line - 1] ?? ''}\n\nNone yet.\n`,
  );
}

/** Whether a decision was good is for its owner to say. That it has shipped is a fact. */
function withShippedDecisions(text: string, version: string): string {
  const cells = tables(sectionNamed(text, /^key decisions/i)?.lines ?? []).flatMap((one) =>
    one.rows.flatMap((row) => row[column(one, /outcome/)] ?? []),
  );
  const pending = cells.filter((cell) => /^\W*pending$/i.test(cell.text));
  return replaceSpans(
    text,
    pending.map((cell) => ({ ...cell, text: `Shipped in ${inline(version)}` })),
  );
}

function withFooter(text: string, words: string): string {
  const footer = `*Last updated: ${words}*`;
  const old = proseLines(text).findLast((line) => /^[*_]Last updated\b.*[*_]\s*$/i.test(line.text));
  return old ? replaceLines(text, old.number, old.number, footer) : `${text.trimEnd()}\n\n---\n${footer}\n`;
}

export interface MilestoneGoals {
  title: string;
  goal: string;
  features: string[];
  requirements: string[];
}

export function withCurrentMilestone(
  original: string,
  { title, goal, features, requirements }: MilestoneGoals,
  date: string,
): string {
  const current = paragraphs(
    `## Current Milestone: ${inline(title)}`,
    `**Goal:** ${inline(goal)}`,
    `**Target features:**\n${bullets(features)}`,
  );
  // The last milestone's section may hold notes of the owner's, so it is only renamed.
  const old = sectionNamed(original, CURRENT);
  const renamed = old
    ? replaceLines(
        original,
        old.line,
        old.line,
        `${'#'.repeat(old.level)} ${old.text.replace(/current/i, 'Earlier')}`,
      )
    : original;
  const withGoals = insertBeforeSection(
    renamed,
    old ? /^earlier milestone|^requirements/i : /^requirements/i,
    current,
  );
  const active = requirements.map((text) => `- [ ] ${inline(text)}`).join('\n');
  return withFooter(
    appendToSection(withGoals, /^active\b/i, active),
    `${date} at the start of ${inline(title)}`,
  );
}
