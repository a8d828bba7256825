/** The files of `.planning/intel/`, under their current names and their older ones. */
import { isRecord } from '../../model/config/config';
import { FrontMatter } from '../text/frontMatter';
import { blocks, plain, proseLines, sourceOf } from '../text/markdown';
import type { Parser } from '../text/parser';
import { inline, prose, section, withFrontMatter } from '../text/render';

export const INTEL_FILES = {
  stack: { name: 'stack.json', older: 'stack.json', tokens: 800 },
  files: { name: 'file-roles.json', older: 'files.json', tokens: 3000 },
  routes: { name: 'api-map.json', older: 'apis.json', tokens: 2500 },
  dependencies: { name: 'dependency-graph.json', older: 'deps.json', tokens: 1500 },
  architecture: { name: 'arch-decisions.json', older: 'arch.md', tokens: 2000 },
} as const;

export type IntelKind = keyof typeof INTEL_FILES;
export const INTEL_KINDS = Object.keys(INTEL_FILES) as IntelKind[];
export const CHARS_PER_TOKEN = 4;

export type Entries = Record<string, unknown>;

export interface IntelContent {
  updatedAt: string | null;
  version: number;
  /** How many entries did not fit. */
  omitted: number;
  entries: Entries;
}

/** The content, or why there is none. */
export function readIntelFile(text: string, name: string): IntelContent | string {
  if (name.endsWith('.md')) return readMarkdown(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    return `not JSON: ${(error as Error).message}`;
  }
  if (!isRecord(value)) return 'not a JSON object';
  const { _meta, ...rest } = value;
  const { updated_at, version, omitted } = isRecord(_meta) ? _meta : {};
  const entries = name === INTEL_FILES.stack.name ? rest : rest['entries'];
  if (!isRecord(entries)) return '"entries" must be an object';
  return {
    updatedAt: typeof updated_at === 'string' ? updated_at : null,
    version: Number(version) || 0,
    omitted: Number(omitted) || 0,
    entries,
  };
}

function readMarkdown(text: string): IntelContent {
  const front = new FrontMatter(text);
  const source = sourceOf(front.body);
  const sections = blocks(proseLines(front.body)).filter(({ level }) => level === 2);
  return {
    updatedAt: front.text('updated_at'),
    version: Number(front.text('version')) || 0,
    omitted: 0,
    entries: Object.fromEntries(sections.map((block) => [plain(block.text), source(block)])),
  };
}

/** Only when the file was written, which is all that the views need. */
export const parseIntelTime: Parser<string | null> = (text) => ({
  value: /"updated_at":\s?"([^"]+)"/.exec(text)?.[1] ?? null,
  problems: () => [],
});

/** One entry to a line, which spends the token limit on content and keeps diffs short. */
export function renderIntelFile(
  name: string,
  { updatedAt, version, omitted, entries }: IntelContent,
): string {
  const meta = { updated_at: updatedAt, version, ...(omitted ? { omitted } : {}) };
  const pairs = Object.entries(entries);
  if (name.endsWith('.md')) {
    const described = (value: unknown) => String(isRecord(value) ? value['description'] : value);
    return withFrontMatter(
      meta,
      ...pairs.map(([key, value]) => section(`## ${inline(key)}`, prose(described(value)))),
    );
  }
  const lines = (indent: string) =>
    pairs.map(([key, value]) => `${indent}${JSON.stringify(key)}: ${JSON.stringify(value)}`).join(',\n');
  const body = name === INTEL_FILES.stack.name ? lines('  ') : `  "entries": {\n${lines('    ')}\n  }`;
  return `{\n  "_meta": ${JSON.stringify(meta)}${body && ',\n'}${body}\n}\n`;
}
