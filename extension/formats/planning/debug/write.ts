/** A debug session's file, which is the whole of its memory. */
import { appendToSection, insertLines, lastLineOf, replaceLines, setFrontKey } from '../../text/edits';
import { blocks, field, proseLines, verbatim } from '../../text/markdown';
import { inline, section, withFrontMatter } from '../../text/render';

type Fields = Record<string, string>;

const written = (fields: Fields) =>
  Object.entries(fields).map(([name, value]) => `${name}: ${inline(value)}`.trimEnd());

export function renderSession(symptoms: string, at: Date): string {
  return withFrontMatter(
    {
      status: 'investigating',
      trigger: inline(symptoms).slice(0, 200),
      created: at.toISOString(),
      updated: at.toISOString(),
    },
    section(
      '## Current Focus',
      written({ hypothesis: '', test: '', expecting: '', next_action: 'Gather evidence' }).join('\n'),
    ),
    section('## Symptoms', written({ actual: symptoms }).join('\n')),
    '## Eliminated',
    '## Evidence',
    section(
      '## Resolution',
      written({ root_cause: '', fix: '', verification: '', files_changed: '' }).join('\n'),
    ),
  );
}

export interface SessionUpdate {
  status?: string;
  cycles?: number;
  /** Sections whose fields are overwritten. */
  set?: Partial<Record<'Current Focus' | 'Resolution' | 'Specialist Review', Fields>>;
  /** Sections that only grow. */
  add?: Partial<Record<'Eliminated' | 'Evidence', Fields[]>>;
}

export function updateSession(
  original: string,
  { status, cycles, set = {}, add = {} }: SessionUpdate,
  at: Date,
): string {
  let text = setFrontKey(original, 'updated', at.toISOString());
  if (status) text = setFrontKey(text, 'status', status);
  if (cycles) text = setFrontKey(text, 'cycles', cycles);
  for (const [title, fields] of Object.entries(set)) {
    for (const line of written(fields)) text = setField(text, title, line);
  }
  for (const [title, entries] of Object.entries(add)) {
    for (const fields of entries) {
      text = appendToSection(
        text,
        new RegExp(`^${title}`, 'i'),
        `- ${written({ ...fields, timestamp: at.toISOString() }).join('\n  ')}`,
        `## ${title}`,
      );
    }
  }
  return text;
}

export function sessionField(text: string, title: string, name: string): string {
  return verbatim(field(fieldLine(text, title, name).line?.text ?? '')?.value ?? '');
}

function fieldLine(text: string, title: string, name: string) {
  const block = blocks(proseLines(text)).find((one) => one.text.toLowerCase() === title.toLowerCase());
  return { block, line: block?.lines.find((line) => field(line.text)?.name === name) };
}

function setField(text: string, title: string, replacement: string): string {
  const { block, line } = fieldLine(text, title, replacement.slice(0, replacement.indexOf(':')));
  if (line) return replaceLines(text, line.number, line.number, replacement);
  if (!block) return `${text.trimEnd()}\n\n## ${title}\n\n${replacement}\n`;
  return insertLines(text, lastLineOf(text, block), replacement);
}
