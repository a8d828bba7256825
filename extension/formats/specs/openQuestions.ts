/**
 * Whether a line of a spec leaves something open. The product's own words do not: a column named TODO, a
 * delivery estimate, or a question that it asks its user.
 */
import { anyWord, either, oneOf } from '../../model/patterns';
import { listItem, plain } from '../text/markdown';

const QUOTED = either(
  [
    // `code`, "words" and “words”
    /`[^`]*`|"[^"]*"|“[^”]*”|‘[^‘]*’(?!\p{L})|«[^»]*»/u,
    // 'words', but not the apostrophes of "it's the user's"
    /(?<!\p{L})'(?:[^']|'(?=\p{L}))*'(?!\p{L})/u,
  ],
  'gu',
);
// The "Storage: " of "Storage: TBD".
const LABEL = /^[\p{L} -]{1,30}: ?/u;

// "marked TBD", "shows the label TBD", "a thread flagged as needs clarification"
const NAMING = oneOf`marke?[ds]?, label\w*, tagged, flagged, named, called, titled, shows?, shown, displays?,
  displayed, reads, says, status, set to`;
const NOT_NAMED = String.raw`(?<!\b${NAMING}(?: \w+){0,3} )`;
// "to be decided by the team", but not "to be determined by the server" or "from the postcode".
const AUTHORS = String.raw`(?:the )?(?:team|product|design|legal|us|stakeholders?|pm)\b`;
const BY_A_RULE = String.raw` (?:by|from) (?!${AUTHORS})| at (?:run ?time|checkout)`;
const UNDECIDED = [
  new RegExp(String.raw`${NOT_NAMED}\b(?:TBD|TBC)\b`, 'i'),
  new RegExp(String.raw`${NOT_NAMED}\bto be (?:decided|determined)\b(?!${BY_A_RULE})`, 'i'),
  // "TODO", "Storage: TODO.", "(TODO)"
  /(?:^|[:.] )TODO\W*$|[([]TODO\b(?!,)/,
  // "TODO: pick one", "is still TODO"
  /(?:^|[:.;] )TODO ?[:(—–-]|\bstill (?:a )?TODO\W*$/,
  // "TODO decide"
  /\bTODO (?:decide|define|choose|pick|confirm|fill|write|add|figure|check)\b/,
  /\?\?\?/,
];

const OPEN = [
  // "Open question: which unit", "This remains an open question", but not "lists the open questions"
  /^open questions?(?::|$)|\b(?:is|are|remains?|still) (?:an )?open questions?\b/i,
  new RegExp(String.raw`\[needs clarification|${NOT_NAMED}\bneeds clarification\W*$`, 'i'),
];
// "The app asks: Delete this note?"
const PRODUCT_ASKS = anyWord`asks?, asked, asking, prompts?, prompted, dialog, confirm\w*, shows?, sees?,
  displays?, says, reads, message, banner, titled?, heading, link, button, label\w*, placeholder`;
const ADDRESSES_USER = /\byour?\b/i;
// "Should it ring?", "Do we show a dialog?"
const AUTHOR_ASKS = /(?:^|[:.;] )(?:should|shall|(?:do|can|will|are) we)\b|\b(?:do|should|shall) we\b/i;
const WONDERS = /\b(?:what|which|how|who|where|whether|or|maybe)\b/i;

// "3 days", "1-2 sprints"
const SPAN = String.raw`\d[\d.–-]* ?(?:h|d|hours?|days?|weeks?|months?|points?|sprints?)\b`;
const WORK = String.raw`(?:dev(?:elopment)?|implementation|engineering)`;
const EFFORT = oneOf`estimated effort, effort(?: estimate)?, estimate`;
const ESTIMATES = [
  // "Effort: about 3 days", "Estimate: 5", "ETA 2 weeks", but not "Estimated delivery is 2 days away"
  new RegExp(String.raw`(?:^|[.;] )${EFFORT}(?::| is) ?(?:about |roughly |~)?\d`, 'i'),
  new RegExp(String.raw`(?:^|[.;] )(?:eta|estimated(?: at)?|effort):? (?:about |roughly |~)?${SPAN}`, 'i'),
  // "Implementation takes about 2 weeks", "This feature is estimated at 3 days"
  new RegExp(String.raw`\b${WORK} (?:effort|time|estimate|takes|will take|should take)\b.{0,20}${SPAN}`, 'i'),
  new RegExp(String.raw`\b(?:this|feature|work|${WORK}) is estimated at .{0,10}${SPAN}`, 'i'),
  // "5 story points"
  /\d ?(?:story points?|person-days?|dev-days?|sprints?)\b/i,
  // "3 days of work"
  /\d ?(?:hours?|days?|weeks?) (?:of work|to (?:build|implement))/i,
];

/** The sections that say what the user sees, and so hold the product's words and sample data. */
const SHOWS_PRODUCT = /^(?:user flow|acceptance criteria|states)/i;

/** `section` is the heading that the line stands under. Null where the line is settled. */
export function whyUnsettled(line: string, section: string): string | null {
  const words = listItem({ number: 0, text: line })?.text ?? line.replace(/^\s*#+/, '');
  const own = plain(words.slice(0, 2000).replace(QUOTED, '…'));
  const showsProduct = SHOWS_PRODUCT.test(section);
  const matches = (patterns: RegExp[]) => patterns.some((pattern) => pattern.test(own));

  if (matches(UNDECIDED)) return 'is not decided';
  if (matches(OPEN) || isAuthorsQuestion(own, showsProduct)) return 'is an open question';
  return !showsProduct && matches(ESTIMATES) ? 'is an estimate' : null;
}

function isAuthorsQuestion(text: string, showsProduct: boolean): boolean {
  if (!text.endsWith('?')) return false;
  const question = text.replace(LABEL, '');
  const leadIn = text.slice(0, Math.max(0, text.search(AUTHOR_ASKS)));
  if (AUTHOR_ASKS.test(text)) return !PRODUCT_ASKS.test(leadIn) && !ADDRESSES_USER.test(question);
  if (ADDRESSES_USER.test(question)) return false;
  // "What does it show?" opens with its question word, and "It shows: What next?" does not.
  if (PRODUCT_ASKS.test(text.split(WONDERS)[0] ?? '')) return false;
  return !showsProduct || WONDERS.test(question);
}
