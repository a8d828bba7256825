import { parseDocument } from 'yaml';
import { splitCommas } from './references';

/** With the failsafe schema every scalar is text, so `01` and `2.10` stay as they were written. */
export type Yaml = string | null | Yaml[] | { [key: string]: Yaml | undefined };

export interface YamlResult {
  value: Yaml;
  /** The line counts from 0. */
  error: { line: number; message: string; limit: boolean } | null;
}

const MAX_ALIASES = 100;
export const MAX_NESTING = 64;

export function readYaml(source: string): YamlResult {
  const limit = (message: string) => ({ value: null, error: { line: 0, message, limit: true } });
  if (nestsTooDeep(source)) return limit(`it nests more than ${MAX_NESTING} levels deep`);
  // Checking keys for uniqueness takes quadratic time, and the last one winning is what readers expect.
  const document = parseDocument(source, {
    schema: 'failsafe',
    prettyErrors: false,
    uniqueKeys: false,
    logLevel: 'error',
  });
  const [error] = document.errors;
  if (error) {
    const line = source.slice(0, error.pos[0]).split('\n').length - 1;
    return { value: null, error: { line, message: error.message, limit: false } };
  }
  try {
    return { value: document.toJS({ maxAliasCount: MAX_ALIASES }) as Yaml, error: null };
  } catch (thrown) {
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    if (message.includes('Excessive')) return limit(`its aliases expand more than ${MAX_ALIASES} times`);
    return { value: null, error: { line: 0, message, limit: false } };
  }
}

export function nestsTooDeep(source: string): boolean {
  let depth = 0;
  for (const [bracket] of source.matchAll(/[[\]{}]/g)) {
    depth = Math.max(0, depth + ('[{'.includes(bracket) ? 1 : -1));
    if (depth > MAX_NESTING) return true;
  }
  return new RegExp(`^(?:[-? ] ){${MAX_NESTING * 2}}`, 'm').test(source);
}

/** Rewrites YAML that a model wrote as if it were prose, by quoting each value as the text that was meant. */
export function quoteValues(source: string): string {
  const entries: { indent: number; lead: string; value: string }[] = [];
  for (const line of source.split('\n')) {
    const text = line.trim();
    if (!text || /^(#|<\/?[\w-]+>$)/.test(text)) continue;
    const [lead = '', spaces = '', dash, key] = /^(\s*)(-\s+)?([\w-]+:(?:\s+|$))?/.exec(line) ?? [];
    const previous = entries.at(-1);
    const startsEntry = Boolean(dash ?? key);
    const isIndentedUnderValue = Boolean(previous?.value) && !dash && spaces.length > (previous?.indent ?? 0);
    if (previous && (!startsEntry || isIndentedUnderValue))
      previous.value = `${previous.value.replace(/^[|>][+-]?$/, '')} ${text}`.trim();
    else
      entries.push({
        indent: spaces.length + (key ? (dash?.length ?? 0) : 0),
        lead: lead.replaceAll('\t', '  '),
        value: line.slice(lead.length).trim(),
      });
  }
  return entries
    .map(({ lead, value }) => `${lead} ${value && quoted(value)}`.replace(/- {2}/, '- '))
    .join('\n');
}

function quoted(value: string): string {
  const unquoted = (text: string) => /^(["'])(.*)\1$/.exec(text)?.[2] ?? text;
  const isList = value.startsWith('[') && (value.endsWith(']') || !value.includes(']'));
  return JSON.stringify(
    isList ? splitCommas(value.slice(1).replace(/\]$/, '')).map(unquoted) : unquoted(value),
  );
}

export function asRecord(value: Yaml | undefined): Record<string, Yaml | undefined> {
  return value && typeof value === 'object' && !Array.isArray(value) ? value : {};
}

export function asList(value: Yaml | undefined): Yaml[] {
  if (Array.isArray(value)) return value;
  return asText(value) ? [value ?? null] : [];
}

/** `- Cache: warm` is a mapping to YAML and a sentence to its author. */
export function asText(value: Yaml | undefined, depth = 0): string {
  if (value === null || value === undefined || depth > 4) return '';
  if (typeof value === 'string') return /^(null|~)$/.test(value) ? '' : value.trim();
  if (Array.isArray(value)) return value.map((item) => asText(item, depth + 1)).join(', ');
  return Object.entries(value)
    .map(([key, item]) => `${key}: ${asText(item, depth + 1)}`)
    .join(', ');
}

export function asTexts(value: Yaml | undefined): string[] {
  return asList(value)
    .map((item) => asText(item))
    .filter(Boolean);
}
