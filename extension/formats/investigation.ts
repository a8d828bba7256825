/** The result of one investigation, and the summary that is built from several. */
import { groupBy, unique } from '../model/lists';
import { slug } from '../model/ids';
import { blocks, field, listItem, plain, proseLines } from './markdown';
import { noProblems, type Parser } from './parsed';
import { bullets, code, inline, page, section } from './render';

const MAX_RESULT = 12_000;
export const PRIORITIES = ['Critical', 'Important', 'Suggested'] as const;

interface Recommendation {
  priority: string;
  action: string;
  file: string;
  text: string;
}

export interface Investigation {
  question: string;
  status: string;
  files: string[];
  recommendations: Recommendation[];
}

export function renderInvestigation(
  number: number,
  result: Investigation & { method: string; findings: string[]; confidence: string },
): string {
  const advice = ({ priority, action, file, text }: Recommendation) =>
    `- **${priority}**${file && ` (${action} ${code(file)})`}: ${inline(text)}`;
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
    const [, priority = 'Suggested', action = '', file = '', said = item] =
      /^\*\*(\w+)\*\*(?: \((\w+) `([^`]*)`\))?: (.*)/.exec(item) ?? [];
    return { priority, action, file, text: said };
  });
  const value = {
    question: plain(
      under('investigation')
        .map((line) => line.text)
        .join(' '),
    ),
    status:
      lines.map((line) => field(line.text)).find((found) => found?.name === 'status')?.value ?? 'BLOCKED',
    files: items('files touched').map(plain),
    recommendations,
  };
  return { value, problems: noProblems };
};

export function renderDigest(runId: string, results: readonly Investigation[]): string {
  const from = (members: { source: number }[]) =>
    `(from ${unique(members.map(({ source }) => source)).join(', ')})`;
  const files = results.flatMap(({ files }, index) => files.map((file) => ({ file, source: index + 1 })));
  const all = results.flatMap(({ recommendations }, index) =>
    recommendations.map((one) => ({ ...one, source: index + 1 })),
  );
  const overlaps = [...groupBy(files, ({ file }) => file)].filter(([, members]) => members.length > 1);
  const distinct = [...groupBy(all, ({ text, file }) => `${file} ${slug(text, 400)}`).values()];
  const rankOf = (same: typeof all) =>
    PRIORITIES.find((priority) => same.some((one) => one.priority === priority)) ?? 'Suggested';
  const isFinal = ({ action }: Recommendation) => action === 'keep' || action === 'remove';
  const conflicts = [...groupBy(all, ({ file }) => file)].filter(
    ([file, members]) =>
      file &&
      members.some((a) => isFinal(a) && members.some((b) => b.source !== a.source && b.action !== a.action)),
  );
  const open = results.flatMap(({ status }, index) =>
    status.startsWith('DONE')
      ? []
      : `Investigation ${index + 1} is ${status}. Give it what it lacks, and run it again with --run ${runId} --force.`,
  );
  const first = distinct.filter((same) => rankOf(same) === 'Critical').length;
  return page(
    `# Investigations ${runId}`,
    results
      .map(
        ({ question, status }, index) =>
          `${index + 1}. [${status}](investigation-${index + 1}-result.md) ${inline(question)}`,
      )
      .join('\n'),
    section(
      '## Overlaps',
      bullets(overlaps.map(([file, members]) => `${code(file)} ${from(members)}`)) || 'None.',
    ),
    section(
      '## Recommendations',
      ...PRIORITIES.map((priority) =>
        section(
          `### ${priority}`,
          bullets(
            distinct
              .filter((same) => rankOf(same) === priority)
              .map((same) => `${same[0]?.text ?? ''} ${from(same)}`),
          ),
        ),
      ),
    ),
    section(
      '## Conflicts',
      bullets(
        conflicts.map(
          ([file, members]) =>
            `${code(file)}: ${members.map((one) => `${one.source} would ${one.action} it`).join('; ')}`,
        ),
      ) || 'None.',
    ),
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
