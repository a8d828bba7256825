/** Reads an expression that builds a string, as its fixed text and the values that are put into it. */
import { closingBracket, type Language, lex, type Literal, type Source } from '../lexer';

export type Part = string | { value: string };

const LONGEST = 4000;
// fmt.Sprintf(   String.format(   format!(   sprintf(
export const FORMAT_CALL = String.raw`(?:fmt\.Sprintf|[Ss]tring\.[Ff]ormat|format!|\bsprintf)\(\s*`;
// %s   %(name)s   %[1]d   {}   {0}   {name}
const PERCENT_SLOT = /%%|%(?:\((\w+)\)|\[(\d)\])?[\d.]*([a-z])/g;
const BRACE_SLOT = /\{\{|\{(\w*)(?::[^{}]*)?\}/g;
/** What opens a value inside a string. A bare `$name` ends by itself, and the others at their bracket. */
const OPENERS: Partial<Record<Language, (literal: Literal) => RegExp | false>> = {
  script: ({ quote }) => quote === '`' && /\$\{/g,
  python: ({ prefix }) => /f/i.test(prefix) && /(?<!\{)\{(?!\{)/g,
  csharp: ({ prefix }) => prefix.includes('$') && /(?<!\{)\{(?!\{)/g,
  kotlin: () => /\$\{|(?<!\\)\$[a-z]\w*/gi,
  ruby: ({ quote }) => quote !== "'" && /#\{/g,
  php: ({ quote }) => !quote.endsWith("'") && /\{(?=\$)|(?<!\\)\$[a-z_]\w*(?:->\w+|\[\w+\])?/gi,
};

/** The expression that begins at `from`. It goes on over a line end that stands beside an operator. */
export function expressionAt({ text, code }: Source, from: number): string {
  const rest = code.slice(from, from + LONGEST);
  let at = 0;
  for (; at < rest.length && !',;)]}'.includes(rest.charAt(at)); at++) {
    if ('([{'.includes(rest.charAt(at))) at = closingBracket(rest, at + 1);
    else if (rest[at] === '\n' && !continuesOver(rest, at)) break;
  }
  return text.slice(from, from + Math.min(at, rest.length)).trim();
}

function continuesOver(code: string, lineEnd: number): boolean {
  const before = code.slice(0, lineEnd).trimEnd();
  return before === '' || /[+.\\%?]$/.test(before) || /^\s*[+.%?:"]/.test(code.slice(lineEnd, lineEnd + 200));
}

/** `"a" + b + f"c{d}"` is `a`, the value `b`, `c` and the value `d`. Of `a ? b : c`, both `b` and `c` count. */
export function partsOf(expression: string, language: Language): Part[] {
  const [, ...choices] = split(expression, language, '?');
  const branches = choices.flatMap((choice) => split(choice, language, ':'));
  if (branches.length > 1) return branches.flatMap((branch) => partsOf(branch, language));
  const operands = split(expression, language, language === 'php' ? '.' : '+');
  return operands.flatMap((operand) => operandParts(operand, language));
}

/** Splits at a character that stands outside all strings and brackets. */
function split(expression: string, language: Language, separator: string): string[] {
  const { code: withOperators, text } = lex(expression, language, true);
  const code = withOperators.replace(/\?[?.]|::/g, '__');
  const pieces: string[] = [];
  let start = 0;
  for (let at = 0; at <= code.length; at++) {
    if (at === code.length || code[at] === separator) {
      pieces.push(text.slice(start, at).replace(/^[\s\\]+|[\s\\]+$/g, ''));
      start = at + 1;
    } else if ('([{'.includes(code.charAt(at))) at = Math.min(closingBracket(code, at + 1), code.length - 1);
  }
  return pieces.filter(Boolean);
}

function operandParts(operand: string, language: Language): Part[] {
  const { code, literals } = lex(operand, language, true);
  const inside = (open: number) => operand.slice(open, closingBracket(code, open));
  if (code.startsWith('(') && closingBracket(code, 1) === code.length - 1)
    return partsOf(inside(1), language);

  const call = new RegExp(`^${FORMAT_CALL}`).exec(code)?.[0];
  if (call) {
    const [format = '', ...values] = split(inside(call.length), language, ',');
    const slot = language === 'rust' || language === 'csharp' ? BRACE_SLOT : PERCENT_SLOT;
    return formatted(partsOf(format, language), slot, values);
  }
  const strings = /^"["\s\\]*/.exec(code)?.[0];
  if (!strings) return [{ value: operand }];
  const own = literals
    .filter(({ start }) => start < strings.length)
    .flatMap((one) => interpolated(one, language));
  const rest = code.slice(strings.length);
  // "…".format(a)   "…".formatted(a)   "…" % (a, b)
  const method = /^\.format(?:ted)?\(|^%\s*\(/.exec(rest)?.[0];
  if (method) {
    const slot = language === 'python' && method === '.format(' ? BRACE_SLOT : PERCENT_SLOT;
    return formatted(own, slot, split(inside(strings.length + method.length), language, ','));
  }
  return rest.startsWith('%')
    ? formatted(own, PERCENT_SLOT, [operand.slice(strings.length + 1).trim()])
    : own;
}

function interpolated(literal: Literal, language: Language): Part[] {
  const { content } = literal;
  const opener = OPENERS[language]?.(literal);
  if (!opener) return [content];
  const parts: Part[] = [];
  let done = 0;
  for (const { 0: mark, index } of content.matchAll(opener)) {
    if (index < done) continue;
    const from = index + mark.length;
    const isBraced = mark.endsWith('{');
    const end = isBraced ? from + closingBracket(lex(content.slice(from), language, true).code, 0) : from;
    const bare = language === 'php' ? mark : mark.slice(1);
    parts.push(content.slice(done, index), { value: isBraced ? content.slice(from, end).trim() : bare });
    done = isBraced ? end + 1 : end;
  }
  return [...parts, content.slice(done)];
}

/** Puts a format's arguments in its slots. A slot for a number can hold nothing else, so it is text. */
function formatted(format: readonly Part[], slot: RegExp, values: readonly string[]): Part[] {
  let next = 0;
  const valueFor = ([, name, position]: RegExpExecArray): string => {
    if (position) return values[Number(position) - 1] ?? '0';
    if (!name) return values[next++] ?? '0';
    const keyword = values.find((value) => value.startsWith(`${name}=`));
    return values[Number(name)] ?? keyword?.slice(name.length + 1) ?? name;
  };
  return format.flatMap((part) => {
    if (typeof part !== 'string') return part;
    const parts: Part[] = [];
    let done = 0;
    for (const match of part.matchAll(slot)) {
      if (match[0] === '%%' || match[0] === '{{') continue;
      const value = valueFor(match);
      parts.push(part.slice(done, match.index), /[dfxt]/.test(match[3] ?? '') ? '0' : { value });
      done = match.index + match[0].length;
    }
    return [...parts, part.slice(done)];
  });
}
