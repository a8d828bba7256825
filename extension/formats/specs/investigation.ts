/** The result of one investigation, and the summary that is built from several. */
import { groupBy, unique } from '../../model/lists';
import { slug } from '../../model/planning/ids';
import { disagree } from './disagreements';
import { unescapeText } from '../text/escapes';
import { splitLocation } from '../text/locations';
import { blocks, codeIn, field, listItem, plain, proseLines, verbatim } from '../text/markdown';
import { noProblems, type Parser } from '../text/parser';
import { bullets, code, inline, page, section } from '../text/render';

const MAX_RESULT = 12_000;
export const PRIORITIES = ['Critical', 'Important', 'Suggested'] as const;

export interface Recommendation {
  priority: string;
  action: string;
  /** With its line or lines, where they are known. */
  file: string;
  /** The function, type or setting that it is about. */
  part?: string;
  text: string;
}

export interface Investigation {
  question: string;
  status: string;
  files: string[];
  recommendations: Recommendation[];
}

// "**Critical** (change `a.js:12`, `parse`): Check the length"
const ADVICE = /^\*\*(\w+)\*\*(?: \((\w+) `([^`]*)`(?:, `([^`]*)`)?\))?: (.*)/;

function advice({ priority, action, file, part, text }: Recommendation): string {
  const place = [file, part ?? ''].filter(Boolean).map((name) => code(name.replaceAll('`', '')));
  return `- **${priority}**${file && ` (${action} ${place.join(', ')})`}: ${inline(text)}`;
}

export function renderInvestigation(
  number: number,
  result: Investigation & { method: string; findings: string[]; confidence: string },
): string {
  const render = (findings: string[], cut: boolean) =>
    page(
      `# Investigation ${number}`,
      `**Status:** ${result.status}`,
      section('## Investigation', inline(result.question)),
      section('## Method', inline(result.method)),
      section(
        '## Findings',
        bullets([...findings, ...(cut ? ['More findings were left out, to keep this short.'] : [])]) ||
          'None.',
      ),
      section('## Files touched', bullets(result.files.map(code)) || 'None.'),
      section('## Recommendations', result.recommendations.map(advice).join('\n') || 'None.'),
      section('## Confidence', result.confidence),
    );
  // Findings give way first, because the summary is built from the rest.
  for (let kept = result.findings.length; kept >= 0; kept--) {
    const text = render(result.findings.slice(0, kept), kept < result.findings.length);
    if (text.length <= MAX_RESULT) return text;
  }
  const longer = result.files.length > result.recommendations.length ? 'files' : 'recommendations';
  return renderInvestigation(number, { ...result, [longer]: result[longer].slice(0, -1) });
}

export const parseInvestigation: Parser<Investigation> = (text) => {
  const lines = proseLines(text);
  const under = (title: string) =>
    blocks(lines).find((block) => block.text.toLowerCase() === title)?.lines ?? [];
  const items = (title: string) => under(title).flatMap((line) => listItem(line)?.text ?? []);
  const recommendations = items('recommendations').map((item) => {
    const [, priority = 'Suggested', action = '', file = '', part = '', said = item] =
      ADVICE.exec(item) ?? [];
    return { priority, action, file, part, text: unescapeText(said) };
  });
  const value = {
    question: verbatim(
      under('investigation')
        .map((line) => line.text)
        .join(' '),
    ),
    status:
      lines.map((line) => field(line.text)).find((found) => found?.name === 'status')?.value ?? 'BLOCKED',
    files: items('files touched').map((item) => codeIn(unescapeText(item)) ?? plain(item)),
    recommendations,
  };
  return { value, problems: noProblems };
};

type Sourced = Recommendation & { source: number };

function allOf(results: readonly Investigation[]): Sourced[] {
  return results.flatMap(({ recommendations }, index) =>
    recommendations.map((one) => ({ ...one, source: index + 1 })),
  );
}

const pathOf = ({ file }: Recommendation) => splitLocation(file).path;

/** What several investigations recommend alike counts once, at its highest priority. */
function withPriority(results: readonly Investigation[], wanted: string): Sourced[][] {
  const distinct = groupBy(allOf(results), (one) => `${pathOf(one)} ${slug(one.text, 400)}`);
  const rankOf = (same: Sourced[]) =>
    PRIORITIES.find((priority) => same.some((one) => one.priority === priority)) ?? 'Suggested';
  return [...distinct.values()].filter((same) => rankOf(same) === wanted);
}

/** "1 critical, 0 important, 2 suggested" */
export function severityCounts(results: readonly Investigation[]): string {
  return PRIORITIES.map((one) => `${withPriority(results, one).length} ${one.toLowerCase()}`).join(', ');
}

function conflictsOf(results: readonly Investigation[]): string[] {
  const all = allOf(results);
  const stance = ({ source, action, part, text }: Sourced) =>
    `${source} would ${action} ${part ? code(part) : 'it'} (${text})`;
  return all.flatMap((a) =>
    all
      .filter((b) => b.source > a.source && disagree(a, b))
      .map((b) => `${code(pathOf(a))}: ${stance(a)}; ${stance(b)}`),
  );
}

function mergedAdvice(same: readonly Sourced[]): string {
  const [{ text, file } = { text: '', file: '' }] = same;
  return `${file && `${code(file)}: `}${text} ${from(same)}`;
}

function from(members: readonly { source: number }[]): string {
  return `(from ${unique(members.map(({ source }) => source)).join(', ')})`;
}

export function renderDigest(runId: string, results: readonly Investigation[]): string {
  const files = results.flatMap(({ files }, index) => files.map((file) => ({ file, source: index + 1 })));
  const overlaps = [...groupBy(files, ({ file }) => file)].filter(([, members]) => members.length > 1);
  const conflicts = conflictsOf(results);
  const open = results.flatMap(({ status }, index) =>
    status.startsWith('DONE')
      ? []
      : `Investigation ${index + 1} is ${status}. Give it what it lacks, and run it again with --run ${runId} --force.`,
  );
  const first = withPriority(results, 'Critical').length;
  return page(
    `# Investigations ${runId}`,
    results
      .map(
        ({ question, status }, index) =>
          `${index + 1}. ${inline(`[${status}](investigation-${index + 1}-result.md) ${question}`)}`,
      )
      .join('\n'),
    section(
      '## Overlaps',
      bullets(overlaps.map(([file, members]) => `${code(file)} ${from(members)}`)) || 'None.',
    ),
    section(
      '## Recommendations',
      `${severityCounts(results)}.`,
      ...PRIORITIES.map((priority) =>
        section(`### ${priority}`, bullets(withPriority(results, priority).map(mergedAdvice))),
      ),
    ),
    section('## Conflicts', bullets(conflicts) || 'None.'),
    section(
      '## Next steps',
      bullets([
        ...open,
        ...(conflicts.length ? ['Resolve the conflicts above.'] : []),
        first
          ? 'Turn the critical recommendations into tasks.'
          : 'Choose which recommendations become tasks.',
      ]),
    ),
  );
}
