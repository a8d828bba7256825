/** Where a value comes from, as far as the lines above it tell. */
import { either, oneOf } from '../../../model/patterns';
import { asPattern, lex, type Source } from '../lexer';
import { expressionAt, type Part, partsOf } from './expressions';

/** `safe` is a constant, a number or an escaped value. `outside` comes with a request, and a `parameter` from a caller. */
export type Origin = 'safe' | 'unknown' | 'parameter' | 'outside';

const STEPS_BACK = 4;
const MENTIONS_BACK = 30;
const CHARS_BACK = 12_000;
const LINE_CHARS = 200;
const CHECK_CHARS_BACK = 1200;

const REQUEST_FIELD = oneOf`query, body, params, headers, cookies, args, form, values, json, get_json, data,
  files, GET, POST, COOKIES, FILES`;
const REQUEST_METHOD = oneOf`getParameter, getHeader, getQueryString, (?:Post)?FormValue, PostForm, QueryParam,
  URL\.Query`;
const OUTSIDE = either([
  // req.query.id   request.form['id']   request.POST.get('id')
  String.raw`\breq(?:uest)?\.${REQUEST_FIELD}\b`,
  // request.getParameter("id")   r.FormValue("id")   r.URL.Query()   Request.Query["id"]
  String.raw`\.${REQUEST_METHOD}\(|\bRequest\.(?:Query|Form)`,
  // $_GET['id']   params[:id]
  /\$_(?:GET|POST|REQUEST|COOKIE|FILES)\b|\bparams\[:/,
  // location.hash
  /\blocation\.(?:hash|search|href)|\bsearchParams\.get\(/,
]);
const ESCAPING = oneOf`escap, \besc, quot, saniti[sz], purify, encode, specialchars, addslashes, md5, sha\d,
  hash, digest`;
// escapeHtml(a)   shlex.quote(a)   mysqli_real_escape_string($a)   DOMPurify.sanitize(a)   md5($a)
const ESCAPED = new RegExp(String.raw`${ESCAPING}\w*\(`, 'i');
// a.replaceAll("'", "")
const QUOTES_REPLACED = /replace\w*\(\s*(?:"'"|'\\''|\/'\/g)/i;
// config.table   process.env.HOME   $settings['db']
const SETTING = /^[\w$.>-]*\b(?:config|cfg|settings|env|environ)\b/i;
const TO_NUMBER = oneOf`parse(?:Int|Long|Float|Double), Number, int, intval, float, len, Itoa, Atoi, FormatInt`;
const NUMBER = either([
  // parseInt(a)   strconv.Itoa(a)   Math.abs(a)
  String.raw`^(?:[\w.]*\b${TO_NUMBER}|Math\.\w+)\(`,
  // (int) $a
  /^\((?:int|float)\)/,
  // a.length   a.toFixed(2)
  /\.(?:length|size|size\(\)|to_i|toFixed\(\d?\))$/,
]);
const IN_CAPITALS = String.raw`(?:[\w.]+(?:\.|::))?_?[A-Z][A-Z\d_]+`;
// 12   TABLE   Names.USERS   __dirname   sys.executable
const CONSTANT = new RegExp(
  String.raw`^(?:[\d.]+|${IN_CAPITALS}|__dirname|sys\.executable|true|false|null)$`,
);
// id int64   long id   id: number
const NUMBER_TYPE = oneOf`u?int\d*, [iu](?:32|64), [Ll]ong, Int(?:eger)?, float\d*, [Dd]ouble, number,
  [Bb]ool(?:ean)?, UUID, Guid`;
// def f(   func f(   public List<Row> find(
const FUNCTION_HEAD = /\b(?:def|func|function|fn|fun)\b|^\s*(?:public|private|protected|static)\b[^=]*\(/;
const CHECKING = oneOf`is_numeric, ctype_\w+, in_array, [vV]alid\w*, \.test, \.includes, MatchString`;
const MATCHING = String.raw`(?:preg_|re\.(?:full)?)match\(.*,\s*`;
// if (is_numeric(   if (!preg_match('/^\d+$/',   if (ALLOWED.includes(
const CHECK_BEFORE = new RegExp(String.raw`\bif\b.*(?:${CHECKING}\(\s*|${MATCHING})$`);
// .matches("\\d+")   .isdigit()   not in ALLOWED
const CHECK_AFTER = /^(?:\.(?:matches|isdigit|isalnum)\(| not in )/;
const NAME = /^\$?[A-Za-z_]\w*$/;

export function originOf(value: string, source: Source, at: number, steps = STEPS_BACK): Origin {
  const { language } = source;
  const { code } = lex(value, language, true);
  if (CONSTANT.test(value)) return 'safe';
  if (steps === 0) return 'unknown';
  const worstOf = (values: readonly string[], from = at) =>
    worst(values.map((one) => originOf(one, source, from, steps - 1)));

  const inner = valuesIn(partsOf(value, language));
  if (inner[0] !== value) return worstOf(inner);
  if (NUMBER.test(code) || ESCAPED.test(code) || QUOTES_REPLACED.test(value)) return 'safe';
  if (SETTING.test(code) || isChecked(value, source, at)) return 'safe';
  if (OUTSIDE.test(code)) return 'outside';

  if (!NAME.test(value)) {
    // A call or a field is no safer than what it is given, and may be less so.
    const names = code.match(/(?<![\w.>$])\$?[A-Za-z_]\w*\b(?!\()/g) ?? [];
    return worst(['unknown', worstOf(names.slice(0, 5))]);
  }
  const definition = definitionOf(value, source, at);
  if (!definition) return 'unknown';
  if ('origin' in definition) return definition.origin;
  const own = originOf(definition.expression, source, definition.at, steps - 1);
  return definition.isAdded ? worst([own, worstOf([value], definition.at)]) : own;
}

/** The parts of an expression. Where it is only a name, those of what was last assigned to it. */
export function builtParts(expression: string, source: Source, at: number): Part[] {
  const definition = NAME.test(expression) ? definitionOf(expression, source, at) : null;
  const isAssigned = definition && 'expression' in definition;
  return partsOf(isAssigned ? definition.expression : expression, source.language);
}

function valuesIn(parts: readonly Part[]): string[] {
  return parts.flatMap((part) => (typeof part === 'string' ? [] : part.value));
}

function worst(origins: readonly Origin[]): Origin {
  return (['outside', 'parameter', 'unknown'] as const).find((origin) => origins.includes(origin)) ?? 'safe';
}

/** Whether the lines just above test the value's form, or look it up among those that are allowed. */
function isChecked(value: string, { text }: Source, at: number): boolean {
  const above = text.slice(Math.max(0, at - CHECK_CHARS_BACK), at);
  const pieces = above.split(value);
  return pieces.slice(1).some((after, index) => {
    const before = pieces[index]?.split('\n').at(-1) ?? '';
    if (/\w$/.test(before) || /^\w/.test(after)) return false;
    return CHECK_BEFORE.test(before) || CHECK_AFTER.test(after);
  });
}

type Definition = { expression: string; at: number; isAdded: boolean } | { origin: Origin };

/** The nearest assignment or parameter of that name above `at`. */
function definitionOf(name: string, source: Source, at: number): Definition | null {
  const { code } = source;
  const word = String.raw`(?<![\w.$>])${asPattern(name)}\b`;
  const from = Math.max(0, at - CHARS_BACK);
  for (const { index } of [...code.slice(from, at).matchAll(new RegExp(word, 'g'))]
    .slice(-MENTIONS_BACK)
    .reverse()) {
    const [start, end] = [from + index, from + index + name.length];
    const before =
      code
        .slice(Math.max(0, start - LINE_CHARS), start)
        .split('\n')
        .at(-1) ?? '';
    const after = code.slice(end, end + LINE_CHARS).split('\n')[0] ?? '';
    if (new RegExp(String.raw`\b${NUMBER_TYPE} $`).test(before)) return { origin: 'safe' };
    if (new RegExp(String.raw`^:? ${NUMBER_TYPE}\b`).test(after)) return { origin: 'safe' };
    // @RequestParam String id
    if (/@(?:RequestParam|PathVariable|RequestBody|QueryParam)\b[^@]*$/.test(before))
      return { origin: 'outside' };

    // id = …   id, err := …   id: string = …   id += …   const { id, name } = …
    const [operator, adding] =
      /^(?:(?:, \w+)* ?\}?|: [\w[\]|<> ]+?)\s*(?::|([+.]))?=(?![=>])/.exec(after) ?? [];
    const isInBrackets = /\([^)]*$/.test(before);
    const isParameter = (isInBrackets && FUNCTION_HEAD.test(before)) || /^[^(]*=>/.test(after);
    if (isParameter) return /^(?:self|cls)$/.test(name) ? null : { origin: 'parameter' };
    if (operator && !isInBrackets) {
      const expression = expressionAt(source, end + operator.length);
      const isOwnStatement = end + operator.length + expression.length >= at;
      if (!isOwnStatement) return { expression, at: start, isAdded: adding !== undefined };
    } else if (/\bfor(?:each)?\b/.test(before)) return null;
  }
  return null;
}
