/** What each plan changed, as a reviewer would want it: a short heading, a sentence or two, and the main files. */
import { FrontMatter } from '../../formats/text/frontMatter';
import { field, heading, listItem, plain, proseLines, unwrap, verbatim } from '../../formats/text/markdown';
import { code, inline, paragraphs } from '../../formats/text/render';
import { statusLabel } from '../../model/display/labels';
import { isPlanningPath } from '../../model/files/pathKinds';
import type { Plan } from '../../model/planning/project';
import { shorten } from './wording';

const MAX_HEADING = 80;
const MAX_ACCOUNT = 320;
const MAX_FILES = 6;

// What stands around the name in `Phase 2 Plan 01: CSV import Summary` and `Plan 02-01 Summary: CSV import`.
const BEFORE_NAME = /^(?:(?:phase|plan|summary)\b|\d[\d.-]*[a-z]?(?=[\s:,]|$)|[\s:,—–-])+/i;
const AFTER_NAME = /[\s:—–-]*\b(?:execution )?summary$/i;
// A roadmap's title ends where its line wraps: `Build the export (CSV,` or `Read the stock and`.
const LOOKS_CUT = /\([^)]*$|,$|\s(?:and|or|the|an?|of|to|for|with|vs)$/;

export function changesOf(plan: Plan, summaryText: string): string {
  const { name, oneLiner } = openingOf(summaryText);
  const planned = LOOKS_CUT.test(plan.title) ? plan.document.title || plan.title : plan.title;
  const title = shorten(name || planned, MAX_HEADING);
  const account = oneLiner || planned;
  return paragraphs(
    `### ${[plan.id, inline(title)].filter(Boolean).join(': ')}`,
    plan.status !== 'executed' && `**No finished summary** (${statusLabel(plan.status)}).`,
    plain(account) !== title && inline(shorten(account, MAX_ACCOUNT)),
    filesLine(plan.summary?.value.keyFiles ?? []),
  );
}

/** A summary's heading, and the line under it that says what was built. */
export function openingOf(summaryText: string): { name: string; oneLiner: string } {
  const front = new FrontMatter(summaryText);
  const lines = proseLines(front.body);
  const title = lines.map(({ text }) => heading(text)).find(Boolean);
  const end = lines.findIndex(({ text }) => (heading(text)?.level ?? 1) > 1);
  const opening = end < 0 ? lines : lines.slice(0, end);
  const paragraphsAt = opening.flatMap((line, index) => {
    const starts = line.text.trim() && !opening[index - 1]?.text.trim() && !listItem(line);
    return starts ? unwrap(opening, index, line.text.replace(/^>\s*/, '')).text : [];
  });
  const labelled = paragraphsAt.map(field).find((one) => /^one.?liner?$/.test(one?.name ?? ''))?.value;
  const inBold = paragraphsAt.map((text) => /^\*\*((?:(?!\*\*).)+[^:*])\*\*$/.exec(text)?.[1]).find(Boolean);
  return {
    name: title?.level === 1 ? plain(title.text).replace(BEFORE_NAME, '').replace(AFTER_NAME, '') : '',
    oneLiner: verbatim(labelled ?? inBold ?? front.text('one_liner') ?? ''),
  };
}

/** Planning files are in the diff too, but are not what is reviewed. */
function filesLine(paths: readonly string[]): string {
  const files = paths.filter((path) => !isPlanningPath(path));
  const more = files.length > MAX_FILES ? `, and ${files.length - MAX_FILES} more` : '';
  return files.length ? `Files: ${files.slice(0, MAX_FILES).map(code).join(', ')}${more}` : '';
}
