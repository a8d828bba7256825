/** Splits running text into passages, and finds the commands that each holds. */
import { either, oneOf } from '../../model/patterns';
import { isCommand, isTool, leadingCommand } from './recognise';
import { MAX_SCRIPT_CHARS } from './syntax';

/** A command, with the words before and after it. */
export interface Mention {
  command: string;
  before: string;
  after: string;
}

/** A line or a fenced block, as written. */
export interface Passage {
  text: string;
  mentions: Mention[];
}

const FENCE = /^\s*(?:```+|~~~+)\s*([\w+-]*)\s*$/;
const SHELL_LANGUAGE = /^(?:bash|sh|shell|zsh|console)$/i;
/** `- `, `2. `, `- [ ] ` */
const BULLET = /^\s*(?:(?:[-*+]|\d{1,3}[.)])\s+)?(?:\[[ xX]\]\s+)?/;
/** `Run: `, `$ `, before a command that has no backticks. */
const LEAD_IN = /^(?:(?:Run|Execute):? |\$ )/i;
const FOLLOW_UP_WORD = oneOf`expect(?:ed|s)?, should, must, result, output, returns?, this, it, or, note, →, ->`;
/** A line that goes on about the command above it: `Expected: no output`. */
const FOLLOW_UP = new RegExp(String.raw`^(?:\*\*)?${FOLLOW_UP_WORD}(?![\w-])`, 'i');
const CODE_SPAN = /(?<!`)(``?)(?!`)(.{1,2000}?)(?<!`)\1(?!`)/g;
const SENTENCE_END = /[.;!?]\s+(?=[A-Z]|$)/;
const NEGATION = oneOf`not, never, n't, no need to, avoid, skip, without`;
const FEW_WORDS = String.raw`(?: \w+){0,2}`;
/** `Do not run`, `never use`, `instead of`, within the clause that leads to a command. */
const FORBIDS = either(
  [
    String.raw`\b(?:${NEGATION}${FEW_WORDS}|instead of|rather than|don't${FEW_WORDS}):?\W{0,4}$`,
    /\b(?:do not|don't|never) (?:run|use|call)\b[^.;]*$/,
  ],
  'i',
);
const QUOTING = oneOf`contains?, mentions?, documents?, includes?, says?, lists?, uses?, calls?, invokes?,
  references?, suggests?, prints?, shows?, has, runs, set to, script(?: is)?, like, e\.g\.,?`;
/** `README mentions`, `the script is set to`: the command is a text to be found, and not one to run. */
const QUOTES = new RegExp(String.raw`\b${QUOTING}(?: (?:the|a|an|both|command))*:? ?$`, 'i');
/** A program that we do not know counts where the words say that it is run: `Run X`, `X passes`. */
const SAYS_RUN = /\b(?:run|execute):? $/i;
const SAYS_RESULT = /^ (?:passes|succeeds|exits|should pass)\b/;

export function passagesOf(text: string): Passage[] {
  const blocks = blocksOf(text.split('\n'));
  return blocks.map((block, index) => {
    const previous = withoutBullet(blocks[index - 1]?.text ?? '').slice(-300);
    const next = withoutBullet(blocks[index + 1]?.text ?? '').slice(0, 300);
    const heading = previous.endsWith(':') || previous.endsWith(':**') ? previous : '';
    const followUp = FOLLOW_UP.test(next) ? next : '';
    const mentions = block.fenced === null ? inLine(withoutBullet(block.text)) : inFence(block.fenced);
    return {
      text: block.text,
      mentions: mentions
        .map((mention, position) => ({
          ...mention,
          before: position === 0 && !mention.before.trim() ? heading : mention.before,
          after: position === mentions.length - 1 ? `${mention.after} ${followUp}`.trim() : mention.after,
        }))
        .filter(({ before }) => !FORBIDS.test(before.slice(-200)) && !QUOTES.test(before.slice(-200))),
    };
  });
}

function withoutBullet(line: string): string {
  return line.replace(BULLET, '').trimEnd();
}

interface Block {
  text: string;
  fenced: { language: string; body: string } | null;
}

function blocksOf(lines: string[]): Block[] {
  const blocks: Block[] = [];
  for (let start = 0; start < lines.length;) {
    const language = FENCE.exec((lines[start] ?? '').slice(0, 200))?.[1];
    let end = start + 1;
    if (language === undefined) end = endOfLine(lines, start);
    else while (end < lines.length && !FENCE.test((lines[end++] ?? '').slice(0, 200)));
    const own = lines.slice(start, end);
    start = end;
    if (language !== undefined) {
      const isClosed = own.length > 1 && FENCE.test((own.at(-1) ?? '').slice(0, 200));
      const body = dedent(own.slice(1, isClosed ? -1 : undefined));
      blocks.push({ text: own.join('\n'), fenced: { language, body } });
    } else if (own[0]?.trim()) blocks.push({ text: own.join('\n'), fenced: null });
  }
  return blocks;
}

const MAX_WRAPPED_LINES = 60;

/** A command goes on while a quote is open or a line ends in `\` or `&&`. A sentence goes on in indented lines. */
function endOfLine(lines: string[], start: number): number {
  const first = withoutBullet(lines[start] ?? '');
  const isCommandLine = isTool(first.replace(LEAD_IN, '').split(' ', 1)[0] ?? '');
  const isListItem = first !== lines[start]?.trim();
  let text = first;
  for (let end = start + 1; end <= Math.min(lines.length, start + MAX_WRAPPED_LINES); end++) {
    const next = lines[end] ?? '';
    const isUnfinished = isCommandLine && (/(?:\\|&&|\|)$/.test(text) || text.split('"').length % 2 === 0);
    const isIndented = indentOf(next) > indentOf(lines[start] ?? '') && next.trim() !== '';
    const isWrapped =
      isListItem &&
      !isCommandLine &&
      isIndented &&
      withoutBullet(next) === next.trim() &&
      !FENCE.test(next.slice(0, 200));
    if (!isUnfinished && !isWrapped) return end;
    if (text.length > MAX_SCRIPT_CHARS) break;
    text += `\n${next.trimEnd()}`;
  }
  return start + 1;
}

function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

function dedent(lines: string[]): string {
  const indent = lines
    .filter((line) => line.trim())
    .reduce((least, line) => Math.min(least, indentOf(line)), Infinity);
  return lines
    .map((line) => line.slice(indent))
    .join('\n')
    .trim();
}

function inFence({ language, body }: { language: string; body: string }): Mention[] {
  const isShell = SHELL_LANGUAGE.test(language);
  if (language && !isShell) return [];
  const lines = body.split('\n');
  // In a transcript, the lines without a prompt are output.
  const typed = lines.filter((line) => line.startsWith('$ ')).map((line) => line.slice(2));
  const command = typed.length ? typed.join('\n') : body;
  if (isCommand(command, isShell ? 'declared' : 'bare')) return [{ command, before: '', after: '' }];
  return [];
}

function inLine(line: string): Mention[] {
  if (line.length > MAX_SCRIPT_CHARS) return [];
  const bare = bareCommands(line.replace(LEAD_IN, ''));
  return bare.length ? bare : inCodeSpans(line);
}

const MAX_BARE_COMMANDS = 8;

/** `npm run lint exits 0; npm test passes` */
function bareCommands(line: string, room = MAX_BARE_COMMANDS): Mention[] {
  const command = room > 0 ? leadingCommand(line) : null;
  if (command === null) return [];
  const after = line.slice(command.length);
  for (const { 0: separator, index } of [...after.matchAll(/[;,] (?:and |then )?| and /g)].slice(0, 4)) {
    const later = bareCommands(after.slice(index + separator.length), room - 1);
    if (later.length) return [{ command, before: '', after: after.slice(0, index).trim() }, ...later];
  }
  return [{ command, before: '', after: after.trim() }];
}

function inCodeSpans(line: string): Mention[] {
  const flat = line
    .split('\n')
    .map((part) => part.trim())
    .join(' ');
  const spans = [...flat.matchAll(CODE_SPAN)]
    .map(({ 0: whole, 2: code = '', index }) => ({
      command: code.trim(),
      pos: index,
      end: index + whole.length,
    }))
    .filter(({ command, pos, end }) => {
      const saysSo =
        SAYS_RUN.test(flat.slice(Math.max(0, pos - 12), pos)) || SAYS_RESULT.test(flat.slice(end, end + 20));
      const hasArguments = /^[a-z][\w-]* [^=]|^\.\/|^make$/.test(command);
      return isCommand(command, 'quoted') || (saysSo && hasArguments && isCommand(command, 'declared'));
    });
  const gaps = [...spans, { pos: flat.length }].map(({ pos }, index) =>
    flat.slice(spans[index - 1]?.end ?? 0, pos),
  );
  // In "`a` and `b` both fail", the last words are about both.
  const lastWords = (index: number) =>
    gaps.find((gap, at) => at > index && !/^(?:,|,? and|,? then)? $/.test(gap)) ?? '';
  return spans.map(({ command }, index) => {
    const sentences = lastWords(index).split(SENTENCE_END);
    const isLast = index === spans.length - 1;
    const leadIn = (gaps[index] ?? '').split(SENTENCE_END);
    // Words between two commands of one sentence belong to the first, but for the few that lead to the second.
    const before =
      index > 0 && leadIn.length === 1 ? (leadIn[0] ?? '').split(/[,;(]| and /).at(-1) : leadIn.at(-1);
    return { command, before: before ?? '', after: isLast ? sentences.join('. ') : (sentences[0] ?? '') };
  });
}
