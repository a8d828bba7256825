/** What the words around a command expect of it. Where that is not exit code 0, the code must not decide. */
import type { SyntaxNode } from 'unbash';
import { anyWord, either, oneOf } from '../../model/patterns';
import { isSearch } from './programs';
import { anyOf, applyEdits, insertAt, parseScript, programOf, wordsOf } from './syntax';

const LOOKS_FOR = anyOf(String.raw`ls test \[ find diff cmp which command cat stat`);

/** `no errors`, `0 failures`, `without warnings or errors`, `does not fail`: all ways to say that it passes. */
const TROUBLE = String.raw`(?:fail\w*|errors?|warnings?|issues?|regressions?|crash\w*|throws?)`;
const DENIAL = String.raw`\b(?:no|0|zero|without|not|never) (?!new\b)`;
// "no type errors or warnings"
const DENIED_TROUBLE = new RegExp(
  String.raw`${DENIAL}(?:[\w-]+ ){0,2}${TROUBLE}(?:(?:,| or| and|/) ?${TROUBLE})*`,
  'gi',
);
const EXIT_ZERO = /\bexits?(?: with)?(?: (?:code|status))?:? `?0\b/gi;
const SHOWS = oneOf`shows?, prints?, reports?, returns?, gives?, expect(?:s|ed)?, only, with, have, has`;
// "errors", but not "error handling"
const ERRORS = String.raw`(?:errors?|failures?|violations)\b(?! (?:codes?|handling|categor|scenario|path|case))`;
const EXPECTS_FAILURE = either(
  [
    anyWord`fails?, failing, failed, non-?zero, raises, throws, rejects, refuses, red`,
    // `exits 1`, `exit code 2`
    /\b(?:exits?|exit code|exit status|rc)(?: with)?(?: code)?[ :=]{1,3}\W?[1-9]/,
    /\bexits? with \W|\bnot (?:installed|found)\b|\bno such\b/,
    // `shows an error`, `expect 3 failures`
    String.raw`\b${SHOWS}:? (?:\S+ ){0,3}${ERRORS}`,
    // `errors are expected`
    /\b(?:errors?|failures?) (?:\S+ ){0,3}(?:expected|acceptable|ok|fine)\b/,
    /\b(?:should|must|will) error\b/,
    // `does not yet compile`, `no new errors`
    /\bnot (?:yet )?(?:pass|compile|build|succeed)|\bno new\b|pre-?existing/,
  ],
  'i',
);
const CONDITION = anyWord`may, might, if, unless, until, optional(?:ly)?, except, manual(?:ly)?,
  where available, after deploy\w*`;
// "passes if Docker runs", "passes (or is skipped)"
const IS_CONDITIONAL = either([CONDITION, /\(or\b|, or\b/], 'i');
const ABSENCE = anyWord`no, not, none, nothing, never, empty, zero, removed, deleted, gone, absent, without,
  only, clean, or, fewer, less, reduc\w+, minimal, at most`;
// 0, but not 10 or 0.5
const ZERO = /(?<![\w.-])0(?![\w-]|\.\d)/;
/** For a search, any of these may mean that finding nothing is right. */
const EXPECTS_ABSENCE = either([ABSENCE, /n't\b/, ZERO], 'i');
/** The arrow, colon or dash between a command and what it is to give. */
const LEAD = String.raw`^[\s:→>=—–-]*`;
const GIVES = oneOf`returns?, shows?, finds?, prints?, outputs?, produces?, has, be, is`;
const NOTHING = oneOf`nothing, empty, (?:no|0|zero) (?:match(?:es)?|results?|output|hits|lines)`;
const ASIDE = String.raw`\.?(?: \([^()]*\)\.?)?`;
/** `returns nothing`, `should show no matches.`, `→ empty (all were moved)` */
const SAYS_NO_MATCH = new RegExp(
  String.raw`${LEAD}(?:(?:should|must|now|expected:?) )?(?:${GIVES} )?${NOTHING}${ASIDE}\s*$`,
  'i',
);
/** "`lint` with a broken file", "`sync` twice": the sentence adds to the command what we cannot. */
const IS_INCOMPLETE = /^\s*(?:with (?!no\b|0\b|zero\b)|against |twice )/;
const COUNTS_AS = oneOf`returns?, shows?, prints?, be, is`;
/** `returns 0`, `should be 0 for all files`, said of a count. */
const SAYS_COUNT_IS_ZERO = new RegExp(
  String.raw`${LEAD}(?:(?:should|must) )?(?:${COUNTS_AS} )?\x60?0\x60?(?: for all files)?\.?$`,
  'i',
);
const MAKES_EXCEPTION = /\b(?:except|only|other than|unless|or|but|apart)\b/i;

/** The command, changed where that says exactly what is expected. `decides` is false where nothing can. */
export function expectedOf(
  command: string,
  before: string,
  after: string,
): { command: string; decides: boolean } {
  const last = parseScript(command)?.commands.at(-1)?.command;
  const step = last?.type === 'AndOr' ? last.commands.at(-1) : last;
  const words = `${before} ${after}`.slice(0, 2000).replace(EXIT_ZERO, '');
  if (!step || IS_CONDITIONAL.test(words) || IS_INCOMPLETE.test(after.slice(0, 40)))
    return { command, decides: false };

  const expectsFailure = EXPECTS_FAILURE.test(words.replace(DENIED_TROUBLE, ''));
  const final = step.type === 'Pipeline' ? step.commands.at(-1) : step;
  const isNegated = step.type === 'Pipeline' && step.prefixes.length > 0;
  const isExplicit = isNegated || /^(?:test|\[)$/.test(programOf(step));
  if (isExplicit && !/\b(?:not|false)\b/i.test(after)) return { command, decides: !expectsFailure };
  if (!isSearch(step) && !LOOKS_FOR.test(programOf(final))) return { command, decides: !expectsFailure };

  if (isSearch(step) && !isNegated && expectsNoMatch(final, after))
    return { command: applyEdits(command, [insertAt(step.pos, '! ')]), decides: true };
  if (/^(?:diff|cmp)$/.test(programOf(final))) {
    const expectsDifference = /\b(?:shows?|lists?) (?!no)|\bdiffers?\b|\bonly\b/i.test(words);
    return { command, decides: !expectsFailure && !expectsDifference };
  }
  return { command, decides: !expectsFailure && !EXPECTS_ABSENCE.test(words) };
}

function expectsNoMatch(search: SyntaxNode | undefined, after: string): boolean {
  const args = search?.type === 'Command' ? wordsOf(search) : [];
  const hasFlag = (flag: RegExp) => args.some((word) => flag.test(word));
  // With -L, grep's exit code does not follow what it prints.
  if (after.length > 300 || hasFlag(/^-[a-zA-Z]{0,8}L/) || MAKES_EXCEPTION.test(after)) return false;
  return (
    SAYS_NO_MATCH.test(after) || (hasFlag(/^-[a-zA-Z]{0,8}c|^--count/) && SAYS_COUNT_IS_ZERO.test(after))
  );
}

const SAYS_IT_PASSES = anyOf(`
  run then and see it that to the all both should must verify confirm check ensure expected tests? still
  pass(?:es|ed|ing)? succeeds? successfully green cleanly clean compiles completes exits? with code 0
  without no errors? failures?`);

/** Whether the words ask nothing that an exit code of 0 does not show: `Run … and see it pass`. */
export function asksOnlySuccess(words: string): boolean {
  return (words.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).every((word) => SAYS_IT_PASSES.test(word));
}
