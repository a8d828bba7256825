/** Requirement ids, phase ids and file paths, as they stand in running text. */
import { unique } from '../../model/lists';
import { PHASE_ID, unpadded } from '../../model/planning/ids';

/** `AUTH-01`, `AUTH-API-01`, `AUTH-F01`, `E2E-01`, `AUTH-05a`, `F1`. */
export const REQUIREMENT_ID = String.raw`(?:[A-Z][A-Z\d]{0,15}(?:-[A-Z][A-Z\d]{0,15}){0,3}-[A-Z]?|[A-Z]{1,3})\d{1,4}[a-z]?`;

const UP_TO = String.raw`(?: ?(?:\.{2,3}|…|–) ?| through | to )`;
// AUTH-01   AUTH-01..04   AUTH-01 through AUTH-04
const ID_OR_RANGE = new RegExp(
  String.raw`(?<![\w-])(${REQUIREMENT_ID})(?:${UP_TO}(?:(${REQUIREMENT_ID})|(\d{1,4})))?(?!\w)`,
  'g',
);
const NOT_REQUIREMENTS = /^(UTF|SHA|ISO|RFC|CVE|AES|HTTP|TLS|GPT)-?\d/;
const PHASE_MENTION = new RegExp(
  String.raw`\bphase[ -](${PHASE_ID})|(?<![\w.])(${PHASE_ID})-CONTEXT\b`,
  'gi',
);
const MAX_RANGE = 200;

/** Ids in order, with ranges spelled out. Short ids like `F1` count only in a list that holds nothing else. */
export function requirementIds(text: string): string[] {
  const onlyIds = !/\p{L}{2}/u.test(text.replace(ID_OR_RANGE, '').replace(/\band\b/g, ''));
  const ids = [...text.matchAll(ID_OR_RANGE)].flatMap(([, first = '', lastId, lastNumber]) =>
    expand(first, lastId ?? lastNumber),
  );
  return unique(ids).filter((id) => (onlyIds || id.includes('-')) && !NOT_REQUIREMENTS.test(id));
}

function expand(first: string, last: string | undefined): string[] {
  if (!last) return [first];
  const [, prefix = '', from = ''] = /^(.*?)(\d+)$/.exec(first) ?? [];
  const to = last.startsWith(prefix) ? last.slice(prefix.length) : last;
  const length = Number(to) - Number(from) + 1;
  if (!from || !(length > 0 && length <= MAX_RANGE)) return /^\d/.test(last) ? [first] : [first, last];
  return Array.from({ length }, (_, step) => prefix + String(Number(from) + step).padStart(from.length, '0'));
}

/** The phases of a list like "Phase 1, Phase 2 (unlike Phase 7)". Remarks name phases that are not meant. */
export function phaseIds(text: string): string[] {
  const list =
    text
      .slice(0, 500)
      .replace(/\([^()]*\)/g, '')
      .split(/ [—–-]{1,2} |[;(]|\. /)[0] ?? '';
  if (!/^\W*(phases?\s*)?\d/i.test(list)) return [];
  return unique(
    [...list.matchAll(new RegExp(String.raw`(?<![\w.])${PHASE_ID}`, 'g'))].map(([id]) => unpadded(id)),
  );
}

/** The phases that a text names anywhere: "Phase 7's D-05", `07-CONTEXT.md`. */
export function phaseMentions(text: string): string[] {
  return unique([...text.matchAll(PHASE_MENTION)].map(([, named, filed]) => unpadded(named ?? filed ?? '')));
}

/** A path with forward slashes, without `./`, `..`, quotes or a remark after it. */
export function cleanPath(written: string): string {
  const text = written
    .slice(0, 1000)
    .trim()
    .replace(/^[-*+]\s+/, '');
  const path = /^@?`([^`]+)`/.exec(text)?.[1] ?? text.split(/\s(?:[(（#—–]|--? )/)[0] ?? '';
  const parts: string[] = [];
  for (const [index, part] of path
    .trim()
    .replace(/^["']|["']$/g, '')
    .split(/[\\/]/)
    .entries()) {
    if (part === '..' && parts.length && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && (part || index === 0)) parts.push(part);
  }
  return parts.join('/') + (/[\\/]$/.test(path) && parts.length ? '/' : '');
}

/** The paths of a list that is split by commas, lines or bullets. Prose in it is left out. */
export function pathList(text: string): string[] {
  const entries = text.split('\n').flatMap((line) => {
    const [paths = ''] = line.split(/\s(?:[—–]|--)\s/);
    return splitCommas(paths);
  });
  return unique(entries.map(cleanPath).filter(looksLikePath));
}

export function looksLikePath(text: string): boolean {
  if (!text || /^(\(.*|none|n\/a|tbd|-|—)$/i.test(text)) return false;
  return !text.includes(' ') || (text.split(' ').length <= 4 && /\.\w{1,8}$/.test(text));
}

/** Splits at the commas that stand outside brackets and leading quotes. */
export function splitCommas(text: string): string[] {
  const parts: string[] = [];
  let [start, depth, quote, fresh] = [0, 0, '', true];
  for (let at = 0; at < text.length; at++) {
    const char = text.charAt(at);
    if (quote) quote = char === quote ? '' : quote;
    else if (fresh && `"'\``.includes(char)) quote = char;
    else if ('([{'.includes(char)) depth++;
    else if (')]}'.includes(char)) depth = Math.max(0, depth - 1);
    else if (char === ',' && depth === 0) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
    fresh = start === at + 1 || (fresh && char === ' ');
  }
  return [...parts, text.slice(start)].map((part) => part.trim()).filter(Boolean);
}
