/** Places where a value becomes part of SQL, a shell command, code or markup. */
import { worstFirst } from '../../../model/lists';
import { either, oneOf } from '../../../model/patterns';
import type { Finding } from '../../../model/planning/basics';
import { closingBracket, type Language, type Source } from '../lexer';
import { expressionAt, FORMAT_CALL, type Part, partsOf } from './expressions';
import { builtParts, type Origin, originOf } from './origins';

export interface Injection {
  kind: 'sql' | 'shell' | 'code' | 'markup' | 'loading';
  at: number;
  value: string;
  /** `critical` where the value comes with a request, and `info` where it may well be the program's own. */
  severity: Finding['severity'];
}

const FIRST_WORD = /^[\s(]*(?:select|insert|update|delete|where|and|or)\s/i;
// User.where(   db.Where(   query.whereRaw(
const WHERE_CALL = /[.>](?:[wW]here|(?:and|or)Where)(?:Raw)?\(\s*$/;
const STATEMENT_START = oneOf`select\s[^]*\sfrom\s, insert\s+(?:\w+\s+){0,2}into\s, update\s+\S+\s+set\s,
  delete\s+from\s`;
// SELECT a FROM   INSERT OR IGNORE INTO   UPDATE t SET   DELETE FROM
const STATEMENT = new RegExp(String.raw`^[\s(]*${STATEMENT_START}`, 'i');
// ` AND name = `, `WHERE title LIKE `
const CLAUSE = /^\s*(?:WHERE|AND|OR|where)\s+\(?[\w.]+\s*(?:[<>!]?=|[<>]|I?LIKE\b|like\b)/;
// The ends of `WHERE id = ` and `WHERE name LIKE `
const COMPARISON = /(?:[=<>]|\blike)\s*$/i;
// The ends of `WHERE name = '`, `LIKE '%`, `IN ('` and `VALUES (1, '`
const QUOTED_DATA = /(?:[=<>]|\blike|\bin\s*\(|\bvalues\s*\([^]*)\s*\\?['"][^'"]*$/i;
// The end of `WHERE table_schema = '`, which asks the database about itself
const CATALOG_LOOKUP = /\b(?:table_(?:schema|catalog|name)|schema_name|catalog_name|database)`?\s*=\s*'$/i;
// What stands for `?` or `$1`, or for a column: placeholder(2), p.column
const SQL_SYNTAX = /placeholder|param\w*\(|bind|column|\bcol\b|field|table|alias|expr|sql|clause/i;
// user.name   errorMessage   item.title
const FREE_TEXT = /(?:name|title|message|msg|text|description|comment|query|email|\.value)$/i;

// The ends of `osascript -e '` and `python3 -c "`
const SCRIPT_OPTION = /\b(?:osascript|node|perl|ruby|python\d?) -[ec] \\?["']?$/;

/** Of each kind in one file. */
const MOST_READ = 200;

type Sinks = Partial<Record<Language, RegExp>>;

// Nothing, as before a bare `exec(`, or the module of `cp.exec(`. A regular expression's `exec` is neither.
const SHELL_MODULE = oneOf`(?<![\w$]|\.\s*|function ), child_?[pP]rocess\., \bcp\., \bshell\.`;
/** Each pattern ends where the dangerous argument begins. */
const SHELL: Sinks = {
  script: new RegExp(String.raw`${SHELL_MODULE}exec(?:Sync|Async)?\(`, 'g'),
  python: /\bos\.(?:system|popen)\(|\bsubprocess\.\w+\(/g,
  php: /(?<![\w>:$]|function )(?:shell_exec|system|passthru|exec|popen)\(/g,
  java: /\bgetRuntime\(\)\s*\.exec\(/g,
  ruby: /(?<![\w.])system\(/g,
};
// "sh", "-c",   "cmd.exe", "/c",
const SHELL_IN_A_LIST = /["'][\w/]*\b(?:(?:ba|z)?sh|cmd(?:\.exe)?)["'],\s*\[?["'][-/]c["'],/g;
const EVAL = /(?<![\w.$>:]|def |function )eval\(/g;
const CODE: Sinks = {
  script: new RegExp(`${EVAL.source}|\\bnew Function\\(`, 'g'),
  python: /(?<![\w.]|def )(?:eval|exec)\(/g,
  php: EVAL,
  ruby: EVAL,
};
const MARKUP: Sinks = {
  script: either(
    [
      // box.innerHTML =   { __html:
      /\.(?:inner|outer)HTML\s?\+?=(?!=)|\b__html:/,
      // document.write(   box.insertAdjacentHTML('beforeend',
      /\bdocument\.write\(|\.insertAdjacentHTML\("+,/,
    ],
    'g',
  ),
};
const LOADING: Sinks = {
  // pickle.loads(   yaml.load( without a safe loader
  python: /\bpickle\.loads?\(|\byaml\.(?:unsafe_)?load\((?![^\n]*(?:Safe|Base))/g,
  php: /(?<![\w>:]|function )unserialize\(/g,
  script: /\bunserialize\(/g,
};

export function findInjections(source: Source): Injection[] {
  const { code, text, language } = source;
  const after = (pattern: RegExp | undefined, where = code) =>
    pattern
      ? [...where.matchAll(pattern)].slice(0, MOST_READ).map((match) => match.index + match[0].length)
      : [];
  const shells = [
    ...after(SHELL[language]).filter((at) => usesShell(source, at)),
    ...after(SHELL_IN_A_LIST, text).filter((at) => code[at - 1] === ','),
  ];
  return [
    ...sqlInjections(source),
    ...shells.flatMap((at) => intoSink('shell', source, at)),
    ...after(CODE[language]).flatMap((at) => intoSink('code', source, at)),
    ...after(MARKUP[language]).flatMap((at) => intoSink('markup', source, at)),
    ...after(LOADING[language]).flatMap((at) => intoSink('loading', source, at)),
  ];
}

/** Python's `subprocess` has none unless it is asked for one. */
function usesShell({ code }: Source, at: number): boolean {
  const isSubprocess = /subprocess\.\w+\($/.test(code.slice(Math.max(0, at - 40), at));
  return !isSubprocess || /\bshell\s?=\s?True/.test(code.slice(at, closingBracket(code, at)));
}

function intoSink(kind: Injection['kind'], source: Source, at: number): Injection[] {
  const parts = builtParts(expressionAt(source, at), source, at);
  const found = parts.flatMap((part, index): Injection | [] => {
    if (typeof part === 'string') return [];
    const { value } = part;
    const severity = severityOf(kind, value, originOf(value, source, at), roleOf(parts, index));
    return severity ? { kind, at, value, severity } : [];
  });
  return worstFirst(found).slice(0, 1);
}

/** `whole` is all that is run, a `program` names or is what runs, and `data` is what that is given. */
type Role = 'whole' | 'program' | 'data';

function roleOf(parts: readonly Part[], index: number): Role {
  if (parts.length === 1) return 'whole';
  const before = fixedText(parts.slice(0, index));
  return before === '' || SCRIPT_OPTION.test(before) ? 'program' : 'data';
}

/** With an `x` in place of each value. */
function fixedText(parts: readonly Part[]): string {
  return parts.map((part) => (typeof part === 'string' ? part : 'x')).join('');
}

function severityOf(
  kind: Injection['kind'],
  value: string,
  origin: Origin,
  role: Role,
): Injection['severity'] | null {
  if (origin === 'safe') return null;
  if (origin === 'outside') return 'critical';
  if (kind === 'markup') return FREE_TEXT.test(value) ? 'info' : null;
  // A command that is handed over whole is the caller's to build.
  if (kind === 'shell' && role === 'whole') return null;
  // A function that is handed what to run does what its caller asks of it.
  if (role !== 'data') return 'info';
  // What a call returns may have been checked by it.
  const isPassedOn = origin === 'parameter' && !value.includes('(');
  return isPassedOn && kind !== 'loading' ? 'warning' : 'info';
}

function sqlInjections(original: Source): Injection[] {
  const source = withAppendsJoined(original);
  const found: Injection[] = [];
  let readUpTo = 0;
  for (const { start, content } of source.literals) {
    if (found.length === MOST_READ) break;
    const before = source.code.slice(Math.max(0, start - 80), start);
    const formatCall = new RegExp(`${FORMAT_CALL}$`).exec(before)?.[0] ?? '';
    const isCondition = WHERE_CALL.test(before.slice(0, before.length - formatCall.length));
    if (start < readUpTo || !(isCondition || FIRST_WORD.test(content)) || bindsItsValues(before)) continue;
    const at = start - formatCall.length;
    const expression = expressionAt(source, at);
    readUpTo = at + expression.length;
    const parts = [isCondition ? 'WHERE ' : '', ...partsOf(expression, source.language)];
    found.push(...worstFirst(valuesInSql(parts, source, at)).slice(0, 1));
  }
  return found;
}

/** A tagged template, as in sql`…`, and .NET's interpolated queries pass their values as parameters. */
function bindsItsValues(before: string): boolean {
  return /[\w>]$|\b(?:FromSql|ExecuteSql|SqlQuery)(?:Interpolated)?(?:Async)?(?:<\w+>)?\(\s*$/.test(before);
}

/** Tables, columns and whole clauses cannot be bound, so only what stands where data does is suspect. */
function valuesInSql(parts: readonly Part[], source: Source, at: number): Injection[] {
  if (!STATEMENT.test(fixedText(parts)) && !CLAUSE.test(fixedText(parts))) return [];
  return parts.flatMap((part, index): Injection[] => {
    if (typeof part === 'string') return [];
    const before = fixedText(parts.slice(0, index));
    const { value } = part;
    const origin = originOf(value, source, at);
    const found = (severity: Injection['severity']): Injection[] => [{ kind: 'sql', at, value, severity }];
    if (origin === 'safe') return [];
    if (origin === 'outside') return found('critical');
    const isInQuotes = before.split("'").length % 2 === 0 || before.endsWith('"');
    if (CATALOG_LOOKUP.test(before)) return found('info');
    if (isInQuotes && QUOTED_DATA.test(before)) return found('warning');
    if (!COMPARISON.test(before) || SQL_SYNTAX.test(value)) return [];
    return found(origin === 'parameter' ? 'warning' : 'info');
  });
}

/** Reads `sql.append(a).append(b)` as `sql.append(a + b)`, with every offset kept. */
function withAppendsJoined(source: Source): Source {
  const nextAppend = /\)(?:;?\s*\w*)\.(?:[aA]ppend|WriteString)\(/g;
  const code = source.code.replace(nextAppend, (link) => '+'.padEnd(link.length));
  const text = source.text.replace(nextAppend, (link, at: number) =>
    code[at] === '+' ? '+'.padEnd(link.length) : link,
  );
  return { ...source, text, code };
}
