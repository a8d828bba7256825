/** What a decision's status says, in the words that people write. */
import { field, type Line, plain } from '../../formats/text/markdown';

/** `amended`: a part of it was replaced. `retired`: it was rejected, withdrawn or replaced as a whole. */
export type DecisionStatus = 'accepted' | 'proposed' | 'amended' | 'retired';

// English, and on each last line Spanish, Italian, Portuguese, French and German.
const ACCEPTED = [
  'accepted|approved|adopted|agreed|decided|implemented|active|final|ratified|locked',
  'aceptad[oa]|accettat[oa]|aceit[oa]|acceptée?|akzeptiert|angenommen',
].join('|');
const PROPOSED = [
  'proposed|draft|pending|on hold|deferred|under review|in review|under discussion|not (?:yet )?accepted',
  'propuest[oa]|propost[oa]|proposée?|vorgeschlagen',
].join('|');
const REPLACED = [
  'super[sc]e+ded|replaced|deprecated|obsoleted?|reversed|reverted',
  'reemplazad[oa]|sustituid[oa]|sostituit[oa]|substituíd[oa]|remplacée?|ersetzt',
].join('|');
const DROPPED = [
  'rejected|declined|withdrawn|abandoned|cancell?ed|retired|not adopted',
  'rechazad[oa]|rifiutat[oa]|rejeitad[oa]|rejetée?|abgelehnt',
].join('|');
/** The name of the field, or of the section. */
export const STATUS_LABEL = '(?:status|estado|stato|statut)';

const startsWith = (words: string) => new RegExp(String.raw`^(?:${words})(?!\p{L})`, 'iu');
const ONLY_A_STATUS = new RegExp(`^(?:${ACCEPTED}|${PROPOSED}|${REPLACED}|${DROPPED})\\W*$`, 'i');
// After "replaced" in "replaced by ADR-2" or "replaced in May", but not in "replaced the old cache".
const NO_OBJECT = String.raw`(?= (?:by|in|on|as|since)\b|\s*(?:[^\w\s]|\d|$))`;
// "Accepted, superseded by ADR-2" and "Accepted (now deprecated)", but not "Accepted; the old API is deprecated".
const REPLACED_LATER = new RegExp(
  String.raw`(?:[,.;(>→—–-]|\b(?:but|then|now|later|since)|^\w+(?: [\d-]+)?)\s*(?:${REPLACED})${NO_OBJECT}`,
  'i',
);
// "Partly superseded", "Parts of this were superseded by ADR-20", "Section 2 is superseded".
const PART_REPLACED = new RegExp(
  String.raw`(?:\b(?:part(?:s|ly|ially)?|sections?)\b|§).*\b(?:${REPLACED})\b`,
  'i',
);
// "Superseded in part by ADR-4", but not "Superseded as part of the move".
const REPLACED_IN_PART = new RegExp(String.raw`\b(?:${REPLACED})\b.*\b(?:in part|partly|partially)\b`, 'i');
const AMENDED = /^amended\b|\bamended by\b/i;

/** Null for words that are no status, and for a template's `proposed | accepted | rejected`. */
export function decisionStatusOf(written: string): DecisionStatus | null {
  const words = plain(written).replace(/^\P{L}+/u, '');
  const isMenu = words.split(/[|/,]/).filter((choice) => ONLY_A_STATUS.test(choice.trim())).length >= 3;
  if (isMenu) return null;
  if (startsWith(DROPPED).test(words)) return 'retired';
  const sentences = words.split(/[.;] /);
  const isPartlyReplaced = sentences.some(
    (sentence) => PART_REPLACED.test(sentence) || REPLACED_IN_PART.test(sentence),
  );
  if (isPartlyReplaced || AMENDED.test(words)) return 'amended';
  if (startsWith(REPLACED).test(words) || REPLACED_LATER.test(words)) return 'retired';
  if (startsWith(ACCEPTED).test(words)) return 'accepted';
  return startsWith(PROPOSED).test(words) ? 'proposed' : null;
}

// `| **Status** | Accepted |`
const STATUS_ROW = new RegExp(String.raw`^\s*\|\W*${STATUS_LABEL}\W*\|([^|]+)\|?\s*$`, 'i');
const MENTIONS_STATUS = new RegExp(STATUS_LABEL, 'i');
const IS_STATUS = new RegExp(`^${STATUS_LABEL}$`);
// What parts two fields: the dot of `Date: 2024 · Status: Accepted`, or a line break in HTML.
const SEPARATOR = /\s[·•]\s|<br\s*\/?>/;
// The space, with any dash or bar, before `**Status:**`.
const BEFORE_BOLD_LABEL = /\s(?:[|—–-]\s+)?(?=\*\*[\p{L} ]{1,30}(?::\*\*|\*\*:))/u;
// The comma or bar of `Date: 2024, Status: Accepted`.
const BEFORE_LABEL = /(?:\s\||[,;])\s(?=[\p{L} ]{1,30}:)/u;
const BETWEEN_FIELDS = new RegExp(
  [SEPARATOR, BEFORE_BOLD_LABEL, BEFORE_LABEL].map(({ source }) => source).join('|'),
  'u',
);

/** The value of the first `Status:` field, which may share its line with other fields. */
export function statusField(lines: readonly Line[]): string | undefined {
  for (const { text } of lines.filter((line) => MENTIONS_STATUS.test(line.text))) {
    const fields = text.replace(/^[\s>]+/, '').split(BETWEEN_FIELDS);
    const stated = fields
      .map((part) => field(part) ?? field(plain(part)))
      .find((one) => IS_STATUS.test(one?.name ?? ''));
    const value = stated?.value ?? STATUS_ROW.exec(text)?.[1];
    if (value?.trim()) return value;
  }
  return undefined;
}
