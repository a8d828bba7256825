import type { Finding } from '../model/basics';
import type { FixReport, Review, ReviewFinding } from '../model/documents';
import { FrontMatter } from './frontMatter';
import {
  type Block,
  blocks,
  field,
  type Line,
  listItem,
  plain,
  proseLines,
  sourceOf,
  unwrap,
} from './markdown';
import type { Parser } from './parsed';
import { cleanPath } from './references';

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
const LEADING_IDS = /^\W{0,4}((?:[A-Za-z]{1,8}-\d{1,4}[a-z]?\b[\s/,&+]{0,4}){1,8})/;
const RESOLVED = /(?:[[(✅✓—–] ?| - )(?:resolved|fixed)\b|✅/i;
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
    const fixed = RESOLVED.test(outcome) || /^(resolved|fixed|all_fixed)$/.test(status ?? '');
    findings.set(id, {
      id,
      title,
      path,
      line: block.line,
      severity: severity?.[0] ?? 'warning',
      locations: locations(block.lines),
      status: DISMISSED.test(outcome) ? 'skipped' : fixed ? 'fixed' : 'open',
      text: source(block),
    });
  }
  return { value: { status, findings: [...findings.values()] }, problems: front.problems };
};

export const parseFixReport: Parser<FixReport> = (text) => {
  const front = new FrontMatter(text);
  const outcomes: FixReport = new Map();
  for (const { ids, section } of findingBlocks(text, front)) {
    const outcome = /skip|not fixed|unfixed|defer|dismiss/i.test(section)
      ? 'skipped'
      : /fix|resolved/i.test(section)
        ? 'fixed'
        : null;
    // An id under both headings was skipped in one round and fixed in another.
    for (const id of ids) if (outcome && outcomes.get(id) !== 'fixed') outcomes.set(id, outcome);
  }
  return { value: outcomes, problems: front.problems };
};

/** The headings that begin with finding ids, each with the section that it stands in. */
function findingBlocks(text: string, front: FrontMatter) {
  const found: { block: Block; ids: string[]; title: string; section: string }[] = [];
  let section = '';
  for (const block of blocks(proseLines(text, front.bodyLine))) {
    const heading = plain(block.text);
    const [lead, ids] = LEADING_IDS.exec(heading) ?? [];
    if (lead && ids && block.level > 1) {
      const title = heading.slice(lead.length).replace(/^[\s\]:：.—–-]+/, '');
      found.push({
        block,
        title,
        section,
        ids: (ids.match(/[a-z]+-\w+/gi) ?? []).map((id) =>
          id.replace(/^\w+/, (prefix) => prefix.toUpperCase()),
        ),
      });
    } else if (block.level === 2 || (block.level === 3 && block.level < (found.at(-1)?.block.level ?? 4)))
      section = heading;
  }
  return found;
}

function locations(lines: Line[]): Finding['locations'] {
  const at = lines.findIndex((line) => /^(files?|locations?|文件)$/.test(field(line.text)?.name ?? ''));
  if (at < 0) return [];
  const { text, last } = unwrap(lines, at, field(lines[at]?.text ?? '')?.value ?? '');
  const below = text ? [] : lines.slice(last + 1).filter((line) => line.text.trim());
  const end = below.findIndex((line) => !listItem(line));
  const written = [text, ...below.slice(0, end < 0 ? undefined : end).map((line) => listItem(line)?.text)]
    .join(', ')
    .slice(0, 4000);
  const pieces = written.includes('`')
    ? written.split('`').filter((_, index) => index % 2)
    : plain(written).split(/[,;] (?!\d)/);

  const found: Finding['locations'] = [];
  for (const piece of pieces) {
    const [, name = '', numbers] =
      /^(.*?)(?:(?::|#L)(\d+(?:[-–:]L?\d+)?(?:, ?\d+(?:[-–]\d+)?)*).*)?$/.exec(piece.trim()) ?? [];
    // A bare ":40" goes on with the file before it.
    const file = name ? cleanPath(name) : found.at(-1)?.file;
    // Later code spans are often the names of functions.
    const isPath =
      numbers !== undefined ||
      (found.length === 0
        ? !/\s|\(\)/.test(file ?? '')
        : /^\S+\/\S+\.\w+$|^[\w-]+\.\w{1,4}$/.test(file ?? ''));
    if (!file || !isPath || /^(n\/a|none|multiple|various)$/i.test(file)) continue;
    found.push(
      ...(numbers?.split(',') ?? [null]).map((number) => ({ file, line: number ? parseInt(number) : null })),
    );
  }
  return found;
}
