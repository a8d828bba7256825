/** Making the words of planning files short enough for a pull request, and harmless in one. */

// The end of a sentence, but not of "e.g." or "vs.".
const SENTENCE_END = /(?<!\s|\b(?:e\.g|i\.e|vs|etc|cf|incl|approx))[.!?](?=\s)|。/g;
const CLAUSE_END = /[,;:](?=\s)|\s(?=[—–(]|--?\s)|[，；]/g;
const CODE_SPAN = /(`+)[^`]*\1/g;
// What GitHub would act on or hide: `@ada`, the `#12` of "fixes #12", and `<epic>`.
const MENTION = String.raw`(?<![\w./])@[\w-]+(?:\/[\w-]+)?`;
const CLOSED_ISSUE = String.raw`(?<=\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?):? )#\d+`;
const TAG = String.raw`<\/?[a-z][\w -]*>`;
// A backslash before one goes, as it would escape the code mark.
const LIVE_TEXT = new RegExp(`${CODE_SPAN.source}|\\\\?(${MENTION}|${CLOSED_ISSUE}|${TAG})`, 'gi');

/** Whole sentences where they fit, or else up to the end of a clause or a word. Code and brackets are not cut open. */
export function shorten(text: string, limit: number): string {
  const line = text.replace(/\s+/g, ' ').trim();
  if (line.length <= limit) return line;
  const masked = line
    .replace(CODE_SPAN, (span) => '_'.repeat(span.length))
    .replace(/\([^()]*\)/g, (aside) => '('.padEnd(aside.length, '_'));
  const lastEnd = (pattern: RegExp, earliest: number) =>
    [...masked.matchAll(pattern)].map(({ index }) => index).findLast((at) => earliest <= at && at < limit);
  const sentenceEnd = lastEnd(SENTENCE_END, limit / 5);
  if (sentenceEnd !== undefined) return closed(line.slice(0, sentenceEnd + 1));
  const end = lastEnd(CLAUSE_END, limit / 2) ?? lastEnd(/\s/g, limit / 4) ?? limit - 1;
  return `${closed(line.slice(0, end).replace(/[\s,;:—–\ud800-\udbff-]+$/, ''))}…`;
}

/** Without a bold mark or a backtick whose partner was cut off. */
function closed(text: string): string {
  const isOpen = (mark: string, within: string) => within.split(mark).length % 2 === 0;
  const withCode = isOpen('`', text) ? text.replace(/`(?=[^`]*$)/, '') : text;
  return isOpen('**', withCode.replace(CODE_SPAN, '')) ? `${withCode}**` : withCode;
}

/** Puts into code marks what would notify a stranger, close an issue, or vanish as HTML. */
export function withoutMentions(text: string): string {
  return text.replace(LIVE_TEXT, (whole, _ticks, live: string | undefined) => (live ? `\`${live}\`` : whole));
}
