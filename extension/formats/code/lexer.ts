/** Tells code from strings and comments in the common languages, and finds where brackets end. */

export type Language = 'script' | 'python' | 'go' | 'java' | 'kotlin' | 'csharp' | 'php' | 'ruby' | 'rust';

export interface Literal {
  /** Where it begins, with any prefix such as Python's `f`. */
  start: number;
  end: number;
  prefix: string;
  quote: string;
  /** What stands between the quotes. */
  content: string;
}

export interface Source {
  language: Language;
  /** The text, with spaces in place of comments. */
  text: string;
  /** The same, with each string a run of `"` too. Offsets are those of the file. */
  code: string;
  literals: Literal[];
}

const ENDINGS: [Language, RegExp][] = [
  ['script', /\.([cm]?[jt]sx?|vue|svelte)$/],
  ['python', /\.py$/],
  ['go', /\.go$/],
  ['java', /\.java$/],
  ['kotlin', /\.kts?$/],
  ['csharp', /\.cs$/],
  ['php', /\.php$/],
  ['ruby', /\.rb$/],
  ['rust', /\.rs$/],
];

const SLASHES = String.raw`//.*|/\*[^]*?(?:\*/|$)`;
// The `/"+/` of `text.split(/"+/)`
const REGEXP = String.raw`(?<=(?:[(,=:[!&|?>]|return) ?)/(?![/*>])(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+/`;
// `?> <p>It's a page</p> <?php`
const AROUND_PHP = String.raw`(?:^|\?>)[^]*?(?:<\?(?:php)?|$)`;
// The `'"'` of `line.split('"')`, but not the lifetime in `&'a str`
const CHARACTER = String.raw`'(?:\\.|[^\\\n])'`;

/** What is not code, and what opens a string. */
const SYNTAX: Record<Language, [skipped: string, prefix: string, quote: string]> = {
  script: [`${SLASHES}|${REGEXP}`, '', '["\'`]'],
  python: ['#.*', String.raw`(?:\b[rbfRBF]{1,2})?`, `"""|'''|["']`],
  go: [SLASHES, '', '["\'`]'],
  java: [SLASHES, '', `"""|["']`],
  kotlin: [SLASHES, '', `"""|["']`],
  csharp: [SLASHES, '[$@]{0,2}', `"""|["']`],
  php: [`${AROUND_PHP}|${SLASHES}|#.*`, '', String.raw`["']|<<<['"]?\w+['"]?`],
  ruby: ['#.*', '', String.raw`["']|<<[~-][A-Z]+`],
  rust: [`${SLASHES}|${CHARACTER}`, '', '"'],
};

export function languageOf(path: string): Language | null {
  return ENDINGS.find(([, ending]) => ending.test(path))?.[0] ?? null;
}

/** An `excerpt` begins in code, as a PHP file does not. */
export function lex(original: string, language: Language, excerpt = false): Source {
  const [skipped, prefixes, quotes] = SYNTAX[language];
  const notCode = excerpt ? skipped.replace(AROUND_PHP, '(?!)') : skipped;
  const token = new RegExp(`(?:${notCode})|(?<prefix>${prefixes})(?<quote>${quotes})`, 'g');
  const source: Source = { language, text: '', code: '', literals: [] };
  const append = (text: string, code = text) => {
    source.text += text;
    source.code += code;
  };
  for (let match = token.exec(original); match; match = token.exec(original)) {
    const { prefix = '', quote } = match.groups ?? {};
    append(original.slice(source.text.length, match.index));
    if (!match[0]) break;
    if (quote === undefined) {
      append(match[0].replace(/[^\n]/g, ' '));
      continue;
    }
    const closer = quote.startsWith('<<') ? quote.replace(/\W/g, '') : quote;
    const close = closingQuote(original, token.lastIndex, closer, prefix, language);
    if (close === null) continue;
    const [start, end] = [match.index, Math.min(close + closer.length, original.length)];
    source.literals.push({ start, end, prefix, quote, content: original.slice(token.lastIndex, close) });
    append(original.slice(start, end), '"'.repeat(end - start));
    token.lastIndex = end;
  }
  append(original.slice(source.text.length));
  return source;
}

/** Null where a string of one line does not end on it, as after the apostrophe in `<p>It's</p>`. */
function closingQuote(text: string, from: number, closer: string, prefix: string, language: Language) {
  const isRaw = prefix.includes('@') || (language === 'go' && closer === '`');
  const isOneLine = /^["']$/.test(closer) && !isRaw && !['php', 'ruby', 'rust'].includes(language);
  const isTemplate = language === 'script' && closer === '`';
  let depth = 0;
  for (let at = from; at < text.length; at++) {
    if (text[at] === '\\' && !isRaw) at++;
    else if (depth === 0 && text.startsWith(closer, at)) return at;
    else if (text[at] === '\n' && isOneLine) return null;
    else if (isTemplate && text[at] === '{' && (depth > 0 || text[at - 1] === '$')) depth++;
    else if (depth > 0 && text[at] === '}') depth--;
  }
  return isOneLine ? null : Math.max(from, text.length - closer.length);
}

/** The offset of the bracket that closes the one in which `from` stands, or the end of the code. */
export function closingBracket(code: string, from: number): number {
  let depth = 0;
  for (let at = from; at < code.length; at++) {
    if ('([{'.includes(code.charAt(at))) depth++;
    else if (')]}'.includes(code.charAt(at)) && --depth < 0) return at;
  }
  return code.length;
}

/** A pattern that matches just this text. */
export function asPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}
