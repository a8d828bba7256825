/** Checks that print their verdict, as in `test -f a && echo ok || echo missing`. Which branch is the bad one? */
import type { SyntaxNode } from 'unbash';
import { anyOf, wordsOf } from '../syntax';

const PRINTS = anyOf('echo printf true :');

const GOOD = String.raw`ok|okay|pass(?:ed|es)?|success(?:ful)?|good|clean|valid|correct|verified`;
const BAD = String.raw`fail(?:ed|s|ure|ures)?|missing|bad|broken|wrong|invalid|incorrect|mismatch|dirty`;
/** `OK: no errors`, `[PASS] lint`. */
const OPENS_GOOD = new RegExp(String.raw`^\W{0,5}(?:${GOOD})\b|[✓✔✅]`, 'i');
/** `FAIL`, `error: no file`, `Errors found`; but not `error handling added`. */
const OPENS_BAD = new RegExp(
  String.raw`^\W{0,5}(?:(?:${BAD}|errors?)(?: ?[:!\]-]| found|\W{0,5}$))|[✗✘❌]`,
  'i',
);
/** `no errors`, `nothing missing`. */
const DENIES_BAD = new RegExp(String.raw`\b(?:no|not|nothing|0|without) (?:\w+ )?(?:${BAD}|errors?)\b`, 'i');
/** `not ok`, `did not pass`. */
const DENIES_GOOD = new RegExp(String.raw`\bnot (?:${GOOD})\b`, 'i');
const SAYS_GOOD = new RegExp(String.raw`\b(?:${GOOD})\b`, 'i');
const SAYS_BAD = new RegExp(String.raw`\b(?:${BAD}|still)\b`, 'i');

/** What a step prints, or null where it does anything else. */
export function messageOf(node: SyntaxNode | undefined): string | null {
  switch (node?.type) {
    case 'Command': {
      const [program = '', ...args] = wordsOf(node);
      const writesFile = node.redirects.some(({ operator }) => operator === '>' || operator === '>>');
      if (!PRINTS.test(program) || writesFile) return null;
      return args.filter((word) => !/^-[neE]+$/.test(word)).join(' ');
    }
    case 'Statement':
      return messageOf(node.command);
    case 'BraceGroup':
    case 'Subshell':
      return messageOf(node.body);
    case 'CompoundList': {
      const messages = node.commands.map(messageOf);
      return messages.includes(null) ? null : messages.join(' ');
    }
    default:
      return null;
  }
}

/** 1 for good news, -1 for bad news, 0 where the words do not tell: `found` can be either. */
function tone(written: string): number {
  const message = written.replaceAll('_', ' ');
  if (OPENS_GOOD.test(message)) return 1;
  if (announcesFailure(message) || DENIES_GOOD.test(message)) return -1;
  if (DENIES_BAD.test(message)) return 1;
  return Number(SAYS_GOOD.test(message)) - Number(SAYS_BAD.test(message));
}

export function announcesFailure(message: string): boolean {
  return OPENS_BAD.test(message) || /^(?:FAIL|ERROR)\b/.test(message);
}

/** The branch that means the work is wrong, given what each prints. Null where that cannot be told. */
export function badBranch(onSuccess: string, onFailure: string): 'success' | 'failure' | null {
  const lean = tone(onSuccess) - tone(onFailure);
  if (lean === 0) return null;
  return lean > 0 ? 'failure' : 'success';
}
