/** Feature specs: a file each in `planning/features/`, or a section each in `planning/FEATURES.md`. */
import type { Problem } from '../../model/planning/documents';
import {
  type MarkdownSection,
  blocks,
  field,
  type Line,
  listItem,
  plain,
  proseLines,
  heading,
  unwrap,
  verbatim,
} from '../text/markdown';
import type { Parser } from '../text/parser';
import { bullets, fenced, inline, numbered, paragraphs, section } from '../text/render';
import { whyUnsettled } from './openQuestions';

const STATES = ['Empty', 'Loading', 'Error', 'Offline', 'First run'] as const;
const DATA = ['Entities', 'Storage', 'Schema sketch', 'Lifecycle', 'Privacy'] as const;
const SECTIONS = [
  'Purpose',
  'Job Story',
  'User Flow',
  'Acceptance Criteria',
  'States',
  'Data',
  'Dependencies',
];

export interface FeatureSpec {
  name: string;
  path: string;
  line: number;
  endLine: number;
  status: string;
  priority: string;
  dependsOn: string;
  criteria: string[];
}

export interface SpecContent {
  purpose: string;
  jobStory: string;
  flow: string[];
  criteria: { given: string; when: string; then: string }[];
  states: Record<(typeof STATES)[number], string>;
  data: Record<(typeof DATA)[number], string>;
  dependencies: string[];
  important: string[];
}

/** Only a heading with a Status and a Priority is a spec, so files of another make raise nothing. */
export const parseFeatures: Parser<FeatureSpec[]> = (text, path) => {
  const found = blocks(proseLines(text)).flatMap((block) => {
    const subheading = block.lines.findIndex((line) => line.text.startsWith('#'));
    const fields = new Map(
      block.lines
        .slice(0, subheading < 0 ? undefined : subheading)
        .map((line) => field(line.text))
        .map((one) => [one?.name, plain(one?.value ?? '')]),
    );
    const [status, priority] = [fields.get('status'), fields.get('priority')];
    if (!/^(defined|drafting|deferred)/i.test(status ?? '') || priority === undefined) return [];
    const place = { path, line: block.line, endLine: block.line + block.lines.length };
    const spec = {
      ...place,
      name: plain(block.text),
      status: status ?? '',
      priority,
      dependsOn: fields.get('depends on') ?? '',
      criteria: criteriaIn(block.lines),
    };
    return { spec, block };
  });
  return {
    value: found.map(({ spec }) => spec),
    problems: () => found.flatMap(({ spec, block }) => specProblems(spec, block)),
  };
};

/** The items under an "Acceptance Criteria" heading, with their sub-items joined to them. */
export function criteriaIn(lines: readonly Line[]): string[] {
  const own = blocks(lines).find(({ text }) => /acceptance criteria/i.test(text))?.lines ?? [];
  const criteria: string[] = [];
  for (const [index, line] of own.entries()) {
    const item = listItem(line);
    const text = item ? withPlainSteps(verbatim(unwrap(own, index, item.text).text)) : '';
    if (item && criteria.length && (item.indent > 1 || /^(when|then|and)\b/i.test(text)))
      criteria.push(`${criteria.pop() ?? ''} ${text}`);
    else if (item) criteria.push(text);
  }
  return criteria;
}

/** `**Given** noon` becomes `Given noon`. The criterion's own words keep their marks. */
function withPlainSteps(criterion: string): string {
  return criterion.replace(/\*\*((?:given|when|then|and):?)\*\*/gi, '$1');
}

function specProblems(spec: FeatureSpec, block: MarkdownSection): Problem[] {
  if (/^deferred/i.test(spec.status)) return [];
  const severity = /^drafting/i.test(spec.status) ? 'info' : 'error';
  const textOf = (name: string) =>
    blocks(block.lines)
      .find(({ text }) => plain(text).toLowerCase().startsWith(name.toLowerCase()))
      ?.lines.map(({ text }) => text)
      .join('\n')
      .trim()
      .toLowerCase();
  const lacking = (name: string, parts: readonly string[]) =>
    textOf(name)
      ? parts
          .filter((part) => !textOf(name)?.replaceAll('-', ' ').includes(part.toLowerCase()))
          .map((part) => `${name}: ${part}`)
      : [];
  const missing = [
    ...(spec.dependsOn ? [] : ['Depends on']),
    ...(/^(must|should|won.t)/i.test(spec.priority) ? [] : ["a Priority of Must, Should or Won't"]),
    ...SECTIONS.filter((name) => !textOf(name)),
    ...lacking('Acceptance Criteria', ['Given', 'When', 'Then']),
    ...lacking('States', STATES),
    ...lacking('Data', DATA),
  ];
  let title = '';
  const unsettled = block.lines.flatMap(({ number, text }): Problem[] => {
    title = plain(heading(text)?.text ?? title);
    const why = whyUnsettled(text, title);
    return why
      ? [
          {
            code: 'spec-unsettled',
            severity,
            line: number,
            message: `"${plain(text).slice(0, 80)}" ${why}. A spec holds only decisions. Put the product's own words in quotes.`,
          },
        ]
      : [];
  });
  return [
    ...(missing.length
      ? [
          {
            code: 'spec-incomplete',
            severity,
            line: spec.line,
            message: `${spec.name} lacks ${missing.join(', ')}.`,
          } as const,
        ]
      : []),
    ...unsettled,
  ];
}

/** With no content, it is the record of a deferral. */
export function renderSpec(
  head: Pick<FeatureSpec, 'name' | 'status' | 'priority' | 'dependsOn'>,
  content: SpecContent | null,
  level: number,
): string {
  const part = (title: string, ...body: string[]) => section(`${'#'.repeat(level + 1)} ${title}`, ...body);
  const labelled = (values: Record<string, string>, names: readonly string[]) =>
    names.map((name) => `- **${name}:** ${inline(values[name] ?? '')}`).join('\n');
  const top = [
    `${'#'.repeat(level)} ${inline(head.name)}`,
    `**Status:** ${head.status}\n**Priority:** ${head.priority}\n**Depends on:** ${inline(head.dependsOn) || 'None'}`,
  ];
  if (!content) return paragraphs(...top);
  return paragraphs(
    ...top,
    part('Purpose', inline(content.purpose)),
    part('Job Story', inline(content.jobStory)),
    part('User Flow', numbered(content.flow)),
    part(
      'Acceptance Criteria',
      bullets(
        content.criteria.map(
          ({ given, when, then }) => `**Given** ${given}, **When** ${when}, **Then** ${then}`,
        ),
      ),
    ),
    part('States', labelled(content.states, STATES)),
    part(
      'Data',
      labelled(
        content.data,
        DATA.filter((name) => name !== 'Schema sketch'),
      ),
      'Schema sketch:',
      fenced(content.data['Schema sketch']),
    ),
    part('Dependencies', bullets(content.dependencies) || 'None.'),
    part('Important', bullets(content.important)),
  );
}
