/** The backslashes that keep words from becoming the structure of a Markdown file, and their undoing. */

// `## Title`, `> quote`, `| a | b |`, a fence or a rule.
const BLOCK = String.raw`#{1,6}(?:\s|$|[^\x20-\x7e])|>(?:\s|$)|\||\`\`\`|~~~|---`;
// `</decisions>`, `<decisions>` alone or `<details open>`, but not `<T> is generic`.
const TAG = String.raw`<\/|<[\w-]+>\s*$|<(?:details|summary|task)`;
// `[x]`, `- [ ]` or `[name]: address`, but not `[ -f a.txt ]`.
const BOX = String.raw`(?:(?:[-*+]|\d{1,9}[.)])\s*)?\[[^\]]{0,3}\]|\[[^\]]{1,200}\]:`;
/** What a backslash at the start of a text may be there to defuse. */
const MARK = String.raw`[#>|<[]|\`\`\`|~~~|---|\*\*|${BOX}`;

// A text that already starts with such a backslash gets another, so that it too is read back as it was.
const NEEDS_ESCAPE = new RegExp(String.raw`^(?=${BLOCK}|${TAG}|${BOX}|\\+(?:${MARK}))`, 'i');
const ESCAPE = String.raw`\\(?=\\*(?:${MARK}))`;
const LEADING_ESCAPE = new RegExp(`^${ESCAPE}`);

// What may stand before a text on its line: `  - [ ] ` or `### `.
const BULLET = String.raw`(?:[-*+]|\d{1,9}[.)]|#{1,6}) (?:\[.\] )?`;
const ESCAPE_AFTER_BULLET = new RegExp(String.raw`^(\s*(?:${BULLET})?)${ESCAPE}`);

// A text may also follow a label, as in `**Goal**: \[x]`. One that holds such a label itself gets another backslash.
const ESCAPE_AFTER_LABEL = new RegExp(String.raw`(?<=\*\*:? )${ESCAPE}`, 'g');

// `<!--`, with any backslashes that it already holds.
const COMMENT_START = /<(\\*!--)/g;
const ESCAPED_COMMENT_START = /<\\(\\*!--)/g;

export const escapeComments = (text: string) => text.replace(COMMENT_START, '<\\$1');
export const unescapeComments = (text: string) => text.replace(ESCAPED_COMMENT_START, '<$1');

/** One line of text, made safe to stand anywhere on a line. */
export function escapeLine(text: string): string {
  return escapeComments(text.replace(ESCAPE_AFTER_LABEL, '\\\\').replace(NEEDS_ESCAPE, '\\'));
}

/** The text that `escapeLine` was given. */
export function unescapeText(text: string): string {
  return unescapeComments(text.replace(LEADING_ESCAPE, '').replace(ESCAPE_AFTER_LABEL, ''));
}

/** A whole line of a file, with its bullet or label, or a row of a table. */
export function unescapeLine(line: string): string {
  const isRow = line.trimStart().startsWith('|');
  const bare = isRow
    ? line.replaceAll('\\|', '|')
    : line.replace(ESCAPE_AFTER_BULLET, '$1').replace(ESCAPE_AFTER_LABEL, '');
  return unescapeComments(bare);
}
