/** Writing Markdown. Text from models and users goes in through `inline` or `prose`, so it is never structure. */
import matter from 'gray-matter';
import { stringify } from 'yaml';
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
  return content && `${heading}\n\n${content}`;
}

/** One line. */
export function inline(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/^(?=[#>|<[]|```|~~~|---)/, '\\')
    .replaceAll('<!--', '<\\!--');
}

/** Several lines, which may hold lists and closed code fences, but no heading, tag, field or checkbox. */
export function prose(text: string): string {
  const lines = text
    .replace(/(?![\n\t])\p{Cc}/gu, '')
    .trim()
    .split('\n');
  const visible = new Set(
    proseLines(lines.join('\n'))
      .filter((line) => line.text)
      .map(({ number }) => number),
  );
  const defused = (line: string) =>
    line
      .replace(/^(\s*)(?=[#<|]|---|```|~~~|\*\*[^*]*(?::\*\*|\*\*:))/, '$1\\')
      .replace(/^(\s*(?:[-*+]|\d+[.)])\s*)\[/, '$1\\[');
  return lines.map((line, index) => (visible.has(index + 1) ? defused(line) : line)).join('\n');
}

export function bullets(items: readonly string[]): string {
  return items.map((item) => `- ${inline(item)}`).join('\n');
}

export function numbered(items: readonly string[], indent = ''): string {
  return items.map((item, index) => `${indent}${index + 1}. ${inline(item)}`).join('\n');
}

export function code(text: string): string {
  const flat = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return flat.includes('`') ? `\`\` ${flat} \`\`` : `\`${flat}\``;
}

export function fenced(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}\n${text}\n${fence}`;
}

export function tableRow(cells: readonly (string | number)[]): string {
  return `| ${cells
    .map((cell) =>
      inline(String(cell))
        .replace(/^\\(?=[#|])/, '')
        .replaceAll('|', '\\|'),
    )
    .join(' | ')} |`;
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
