import type { TaskTags } from '../../model/planning/documents';
import { codeIn, plain } from '../text/markdown';
import { code, flat, inline } from '../text/render';

export const NO_TAGS: TaskTags = {
  see: [],
  domain: null,
  research: null,
  finishers: null,
  snapshot: null,
  verify: null,
};

// The "see " and "domain:" of "see a.md; domain: design"
const KEY = /(?<=^|[;,] ?)(see(?= )|(?:domain|research|finishers|snapshot|verify)(?= ?:)) ?:?/gi;
const CLOSERS: Record<string, string | undefined> = { ')*': '*(', ')_': '_(', ']*': '*[', ']_': '_[' };

// The end of `*(verify: …)*`, with any backslashes before its last mark.
const END = /([)\]])(\\*)([*_])$/;
// `src/a.ts:12`, `docs/UX.md#face`, `Clock API`: nothing that could end a tag or be read as a mark.
const HARMLESS = /^[\p{L}\d.@][\p{L}\d _./#:@+-]*$/u;

const endsLikeTags = (text: string) => findTags(text.replace(END, '$1$3')).keys.length > 0;

/** A task's words for its line. A backslash in `*(verify: …)\*` keeps that from being read as tags. */
export function taskWords(text: string): string {
  const line = inline(text);
  return endsLikeTags(line) ? line.replace(END, '$1\\$2$3') : line;
}

/** The value of a tag, as code where it would not be read back otherwise. */
export function tagValue(text: string): string {
  const value = flat(text.replaceAll('`', ''));
  return HARMLESS.test(value) && plain(value) === value && !value.includes(' and ') ? value : code(value);
}

export function seeTag(references: readonly string[]): string {
  return `see ${references.map(tagValue).join(', ')}`;
}

/** Blanks code spans. They are paired from the end, so a stray backtick in the words hides no tag. */
function withoutCode(text: string): string {
  const hasStray = text.split('`').length % 2 === 0;
  return (hasStray ? text.replace('`', 'x') : text).replace(/`[^`]*`/g, (span) => 'x'.repeat(span.length));
}

function findTags(text: string) {
  const opener = CLOSERS[text.slice(-2)];
  const masked = opener ? withoutCode(text) : '';
  const start = opener ? masked.lastIndexOf(opener) : -1;
  return { start, keys: start < 0 ? [] : [...masked.slice(start + 2, -2).matchAll(KEY)] };
}

function unescaped(words: string): string {
  return endsLikeTags(words) ? words.replace(/([)\]])\\(\\*[*_])$/, '$1$2') : words;
}

/** The items of `a.md, b.md and [c](c.md)`. A link gives its address. */
function list(value: string): string[] {
  const breaks = [...withoutCode(value).matchAll(/[,;]| and |$/g)];
  return breaks
    .map(({ index }, at) => {
      const before = breaks[at - 1];
      const item = value.slice(before ? before.index + before[0].length : 0, index).trim();
      return codeIn(item) ?? plain(item.replace(/\[[^[\]]*\]\(([^()]*)\)/g, '$1'));
    })
    .filter(Boolean);
}

/** Splits `Draw the dial *(see dial.md; domain: design)*` into its words and its tags. */
export function splitTags(text: string): { words: string; tags: TaskTags } {
  const { start, keys } = findTags(text);
  if (keys.length === 0) return { words: unescaped(text), tags: NO_TAGS };

  const inside = text.slice(start + 2, -2);
  const values = new Map(
    keys.map((key, index) => {
      const value = inside.slice(key.index + key[0].length, keys[index + 1]?.index).trim();
      return [key[1]?.toLowerCase(), value.replace(/[;,]$/, '')];
    }),
  );
  const [research, finishers, snapshot] = ['research', 'finishers', 'snapshot'].map((key) => values.get(key));
  const topic = /^yes\b[\s—–:-]*(.*)/i.exec(research ?? '')?.[1];
  const tags: TaskTags = {
    see: list(values.get('see') ?? ''),
    domain: plain(values.get('domain') ?? '').toLowerCase() || null,
    research: topic === undefined ? null : (codeIn(topic) ?? topic),
    finishers: finishers === undefined ? null : list(finishers.replace(/[[\]]|\bnone\b/g, '')),
    snapshot: snapshot === undefined ? null : /^(yes|true)/i.test(snapshot),
    verify: values.get('verify') ?? null,
  };
  return { words: unescaped(text.slice(0, start).trim()), tags };
}
