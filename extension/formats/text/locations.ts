/** Files and lines as a model cites them. */
import { cleanPath } from './references';

export interface Location {
  path: string;
  lines: { first: number; last: number } | null;
}

// "12", "12-20", "12–L20", "12 to 20"
const RANGE = String.raw`(?<first>\d{1,9})(?:(?: ?[-–] ?L?| to )(?<last>\d{1,9}))?`;
const WITH_ENDING = String.raw`\.?[\w@][\w./@[\]-]{0,200}\.[A-Za-z]\w{0,9}`;
const FROM_HERE = String.raw`\.{1,2}/[\w./-]{1,200}\w`;
// "src/a.js", "app/[id]/page.tsx", but no part of "https://example.com/a.js"
const PATH = String.raw`(?<![\w./:@-])(?<path>${WITH_ENDING}|${FROM_HERE})`;
// ":12", "#L12", ", line 12", " (lines 12-20)", " at line 12"
const LEADS_TO_LINE = String.raw`(?::|#L|\`?,? \(?(?:at |on )?lines? )`;
const AFTER_PATH = new RegExp(`${LEADS_TO_LINE}${RANGE}.*`, 'i');
const MENTIONS = [
  new RegExp(PATH + LEADS_TO_LINE + RANGE, 'gi'),
  // "line 12 of src/a.js"
  new RegExp(String.raw`\blines? ${RANGE} (?:of|in) \`?${PATH}`, 'gi'),
];

function linesOf(match: RegExpMatchArray | null): Location['lines'] {
  const { first, last = first } = match?.groups ?? {};
  return first ? { first: Number(first), last: Number(last) } : null;
}

/** `src/a.js`, `src/a.js:12` or `src/a.js:12-20`. */
export function splitLocation(written: string): Location {
  return { path: cleanPath(written.replace(AFTER_PATH, '')), lines: linesOf(AFTER_PATH.exec(written)) };
}

export function locationText({ path, lines }: Location): string {
  if (!lines) return path;
  return `${path}:${lines.first}${lines.last === lines.first ? '' : `-${lines.last}`}`;
}

/** The lines that running text cites. */
export function locationsIn(text: string): Location[] {
  return MENTIONS.flatMap((pattern) => [...text.matchAll(pattern)]).map((match) => ({
    path: cleanPath(match.groups?.['path'] ?? ''),
    lines: linesOf(match),
  }));
}
