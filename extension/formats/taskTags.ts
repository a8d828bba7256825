import type { TaskTags } from '../model/documents';
import { plain } from './markdown';
import { inline } from './render';

export const NO_TAGS: TaskTags = {
  see: [],
  domain: null,
  research: null,
  finishers: null,
  snapshot: null,
  verify: null,
};

const KEY = /(?<=^|[;,] ?)(see(?= )|(?:domain|research|finishers|snapshot|verify)(?= ?:)) ?:?/gi;
const CLOSERS: Record<string, string | undefined> = { ')*': '*(', ')_': '_(', ']*': '*[', ']_': '_[' };

/** A task's words for its line. A full stop after `*(verify: …)*` keeps that from being read as tags. */
export function taskWords(text: string): string {
  const line = inline(text);
  return CLOSERS[line.slice(-2)] ? `${line}.` : line;
}

/** Splits `Draw the dial *(see dial.md; domain: design)*` into its words and its tags. */
export function splitTags(text: string): { words: string; tags: TaskTags } {
  const opener = CLOSERS[text.slice(-2)];
  const masked = text.replace(/`[^`]*`/g, (code) => 'x'.repeat(code.length));
  const start = opener ? masked.lastIndexOf(opener) : -1;
  const keys = start < 0 ? [] : [...masked.slice(start + 2, -2).matchAll(KEY)];
  if (keys.length === 0) return { words: text, tags: NO_TAGS };

  const inside = text.slice(start + 2, -2);
  const values = new Map(
    keys.map((key, index) => {
      const value = inside.slice(key.index + key[0].length, keys[index + 1]?.index).trim();
      return [key[1]?.toLowerCase(), value.replace(/[;,]$/, '')];
    }),
  );
  const list = (value: string) =>
    value
      .split(/[,;]| and /)
      .map((item) => plain(item))
      .filter(Boolean);
  const [research, finishers, snapshot] = ['research', 'finishers', 'snapshot'].map((key) => values.get(key));
  const tags: TaskTags = {
    see: list((values.get('see') ?? '').replace(/\[[^[\]]*\]\(([^()]*)\)/g, '$1')),
    domain: plain(values.get('domain') ?? '').toLowerCase() || null,
    research: /^yes\b[\s—–:-]*(.*)/i.exec(research ?? '')?.[1] ?? null,
    finishers: finishers === undefined ? null : list(finishers.replace(/[[\]]|\bnone\b/g, '')),
    snapshot: snapshot === undefined ? null : /^(yes|true)/i.test(snapshot),
    verify: values.get('verify') ?? null,
  };
  return { words: text.slice(0, start).trim(), tags };
}
