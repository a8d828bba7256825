/** Writing Markdown. Text from models and users goes in through `inline` or `prose`, so it is never structure. */
import matter from 'gray-matter';
import { stringify } from 'yaml';
import { escapeComments, escapeLine } from './escapes';
import { proseLines } from './markdown';

const YAML_ENGINE = {
  parse: () => ({}),
  stringify: (data: object) =>
    stringify(data, { lineWidth: 0, aliasDuplicateObjects: false, blockQuote: false }),
};

type Part = string | false | null | undefined;

/** Joins the parts that are there into paragraphs. */
export function paragraphs(...parts: Part[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function page(...parts: Part[]): string {
  return `${paragraphs(...parts)}\n`;
}

export function withFrontMatter(keys: object, ...parts: Part[]): string {
  return matter.stringify({ content: `\n${page(...parts)}` }, keys, { engines: { yaml: YAML_ENGINE } });
}

/** A heading with its content, or nothing where there is none. */
export function section(heading: string, ...parts: Part[]): string {
  const content = paragraphs(...parts);
  return content ? `${heading}\n\n${content}` : '';
}

/** On one line, and otherwise as it is. */
export function flat(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}

/** One line, which can stand anywhere. */
export function inline(text: string): string {
  return escapeLine(flat(text));
}

// `**Status:** done` or `**Status**: done`.
const BOLD_FIELD = /^\*\*[^*]*(?::\*\*|\*\*:)/;
// The `[` of `- [x] done`.
const LISTED_BOX = /^((?:[-*+]|\d+[.)])\s*)(?=\[[^\]]{0,3}\])/;

const isRow = (line: string | undefined) => line?.trimStart().startsWith('|') ?? false;

function defused(text: string): string {
  return LISTED_BOX.test(text) ? text.replace(LISTED_BOX, '$1\\') : escapeLine(text);
}

/** Several lines, which may hold lists and closed code fences, but no heading, tag, field or checkbox. A table is fenced. */
export function prose(text: string): string {
  return rewriteProse(text, (line, { above, below }) => {
    if (BOLD_FIELD.test(line)) return `\\${line}`;
    if (!isRow(line)) return defused(line);
    return [!isRow(above) && '```', line, !isRow(below) && '```'].filter(Boolean).join('\n');
  });
}

/** Like `prose`, for a file in which no table or field is ever looked up, so that they can stay. */
export function freeProse(text: string): string {
  return rewriteProse(text, (line) => (isRow(line) ? line : defused(line)));
}

/** Rewrites the lines outside closed fences and comments. Each keeps its indent. */
function rewriteProse(
  text: string,
  rewrite: (line: string, around: { above?: string; below?: string }) => string,
): string {
  const source = text.replace(/(?![\n\t])\p{Cc}/gu, '').trim();
  const visible = proseLines(source).map((line) => line.text);
  const rewritten = source.split('\n').map((line, index) => {
    if (!visible[index]) return line;
    const words = line.trimStart();
    const indent = line.slice(0, line.length - words.length);
    return indent + rewrite(words, { above: visible[index - 1], below: visible[index + 1] });
  });
  return rewritten.join('\n');
}

export function bullets(items: readonly string[]): string {
  return items.map((item) => `- ${inline(item)}`).join('\n');
}

export function numbered(items: readonly string[], indent = ''): string {
  return items.map((item, index) => `${indent}${index + 1}. ${inline(item)}`).join('\n');
}

/** A line of its own in bold. Where its stars would end the bold early, it keeps them and goes without. */
export function boldLine(text: string): string {
  const line = inline(text);
  if (line.startsWith('**')) return `\\${line}`;
  return /\*\*|^\*|[*\\:]$/.test(line) ? line : `**${line}**`;
}

function longestBackticks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
}

export function code(text: string): string {
  const line = flat(text);
  const marks = '`'.repeat(longestBackticks(line) + 1);
  return marks.length > 1 ? `${marks} ${line} ${marks}` : `\`${line}\``;
}

export function fenced(text: string): string {
  const fence = '`'.repeat(Math.max(2, longestBackticks(text)) + 1);
  return `${fence}\n${text}\n${fence}`;
}

export function tableRow(cells: readonly (string | number)[]): string {
  const cellText = (cell: string | number) => escapeComments(flat(String(cell))).replaceAll('|', '\\|');
  return `| ${cells.map(cellText).join(' | ')} |`;
}

/** Nothing where there are no rows, unless it is to be filled in later. */
export function table(
  headers: readonly string[],
  rows: readonly (string | number)[][],
  evenIfEmpty = false,
): string {
  return rows.length || evenIfEmpty
    ? [tableRow(headers), `${'|---'.repeat(headers.length)}|`, ...rows.map(tableRow)].join('\n')
    : '';
}

export function day(time: Date): string {
  return time.toISOString().slice(0, 10);
}
