import type { Finding } from '../../../model/planning/basics';
import type { FixReport, Review, ReviewFinding } from '../../../model/planning/documents';
import { padded } from '../../../model/planning/ids';
import { FrontMatter } from '../../text/frontMatter';
import { type MarkdownSection, blocks, field, plain, proseLines, sourceOf } from '../../text/markdown';
import type { Parser } from '../../text/parser';
import { asList, asRecord, asText } from '../../text/yaml';
import { findingLocations } from './findingLocations';

const PREFIXES: [Finding['severity'], RegExp][] = [
  ['critical', /^(CR|BL|CRIT|CRITICAL|BLOCKER)-/],
  ['warning', /^(WR|HI|HR|ME|MD|MR|WARN|WARNING)-/],
  ['info', /^(IN|LO|LW|LR|INFO|NIT)-/],
];
const SEVERITY_WORDS: [Finding['severity'], RegExp][] = [
  ['critical', /critical|blocker/i],
  ['warning', /warning|high|medium|major/i],
  ['info', /info|low|minor|nit/i],
];
// "CR-01: Leak", "[WR-02 / WR-03] Slow"
const LEADING_IDS = /^\W{0,4}((?:[A-Za-z]{1,8}-\d{1,4}[a-z]?\b[\s/,&+]{0,4}){1,8})/;
// "Warning 1 — Slow", "Critical issue #2: Leak"
const NUMBERED = /^\W{0,4}(critical|blocker|warning|info)(?: issue| finding)? ?#?(\d{1,4})\b/i;
const PREFIX_OF: Record<string, string | undefined> = {
  critical: 'CR',
  blocker: 'BL',
  warning: 'WR',
  info: 'IN',
};
const RESOLVED = /(?:[[(✅✓—–] ?| - )(?:resolved|fixed)\b|✅/i;
// "Leak (won't fix)", "Leak — false positive"
const DISMISSED = /(?:[[(—–] ?| - )(?:dismissed|won'?t fix|skipped|accepted|false positive)\b/i;

/** Whether a finding's heading would say that it is fixed or dismissed. */
export function statesOutcome(heading: string): boolean {
  return RESOLVED.test(heading) || DISMISSED.test(heading);
}

export const parseReview: Parser<Review> = (text, path) => {
  const front = new FrontMatter(text);
  const status = front.word('status');
  const source = sourceOf(text);
  const findings = new Map<string, ReviewFinding>();
  const resolvedIds = idsUnder(front, 'resolved', 'fixed', 'resolved_findings', 'findings_resolved');
  const dismissedIds = idsUnder(front, 'dismissed', 'skipped', 'wont_fix');
  for (const { block, ids, title, section } of findingBlocks(text, front)) {
    const [id] = ids;
    if (!id || findings.has(id)) continue;
    const stated = (...names: string[]) =>
      block.lines.map((line) => field(line.text)).find((found) => found?.bold && names.includes(found.name))
        ?.value;
    const severity =
      PREFIXES.find(([, prefix]) => prefix.test(id)) ??
      SEVERITY_WORDS.find(([, word]) => word.test(stated('severity') ?? section));
    if (!severity && !stated('file', 'files', 'issue')) continue;
    const outcome = `${block.text} (${plain(stated('status', 'resolution') ?? '')}`;
    const dismissed = DISMISSED.test(outcome) || dismissedIds.includes(id);
    const fixed =
      RESOLVED.test(outcome) || resolvedIds.includes(id) || /^(resolved|fixed|all_fixed)$/.test(status ?? '');
    const unlessDismissed = fixed ? 'fixed' : 'open';
    findings.set(id, {
      id,
      title,
      path,
      line: block.line,
      severity: severity?.[0] ?? 'warning',
      locations: findingLocations(block.lines),
      status: dismissed ? 'skipped' : unlessDismissed,
      text: source(block),
    });
  }
  return { value: { status, findings: [...findings.values()] }, problems: front.problems };
};

/** The ids that keys of the front matter list, at the top or under `findings`. */
function idsUnder(front: FrontMatter, ...keys: string[]): string[] {
  const nested = asRecord(front.value('findings'));
  const items = keys.flatMap((key) => [...asList(front.value(key)), ...asList(nested[key])]);
  return items.flatMap((item) => leadingIds(asText(asRecord(item)['id'] ?? item))?.ids ?? []);
}

/** The ids with which a text begins, and its length up to the title. "Warning 1" is WR-01. */
function leadingIds(text: string): { ids: string[]; length: number } | null {
  const [numbered, word = '', number = ''] = NUMBERED.exec(text) ?? [];
  if (numbered)
    return { ids: [`${PREFIX_OF[word.toLowerCase()] ?? ''}-${padded(number)}`], length: numbered.length };
  const [lead, written = ''] = LEADING_IDS.exec(text) ?? [];
  const ids = (written.match(/[a-z]+-\w+/gi) ?? []).map((id) =>
    id.replace(/^\w+/, (prefix) => prefix.toUpperCase()),
  );
  return lead ? { ids, length: lead.length } : null;
}

export const parseFixReport: Parser<FixReport> = (text) => {
  const front = new FrontMatter(text);
  const outcomes: FixReport = new Map();
  for (const { ids, section } of findingBlocks(text, front)) {
    const outcome = outcomeUnder(section);
    // An id under both headings was skipped in one round and fixed in another.
    for (const id of ids) if (outcome && outcomes.get(id) !== 'fixed') outcomes.set(id, outcome);
  }
  return { value: outcomes, problems: front.problems };
};

/** The headings that begin with finding ids, each with the section that it stands in. */
function findingBlocks(text: string, front: FrontMatter) {
  const found: { block: MarkdownSection; ids: string[]; title: string; section: string }[] = [];
  let section = '';
  for (const block of blocks(proseLines(text, front.bodyLine))) {
    const heading = plain(block.text);
    const lead = leadingIds(heading);
    if (lead && block.level > 1) {
      const title = heading.slice(lead.length).replace(/^[\s\]:：.—–-]+/, '');
      found.push({ block, title, section, ids: lead.ids });
    } else if (block.level === 2 || (block.level === 3 && block.level < (found.at(-1)?.block.level ?? 4)))
      section = heading;
  }
  return found;
}

/** What the heading of a fix report's section says of the findings in it. */
function outcomeUnder(section: string): 'skipped' | 'fixed' | null {
  if (/skip|not fixed|unfixed|defer|dismiss/i.test(section)) return 'skipped';
  return /fix|resolved/i.test(section) ? 'fixed' : null;
}
