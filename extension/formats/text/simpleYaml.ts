/** Most keys hold a word or a list of words, and starting the YAML parser costs far more than seeing that. */

// executed   01-02   src/a.js   Ready to plan
const PLAIN = String.raw`\w(?:[\w ./()-]*[\w./()-])?`;
// "01-02"   'Ready: go', with no escape in them
const QUOTED = String.raw`"[^"\\\n]*"|'[^'\n]*'`;
const SCALAR = `(?:${PLAIN}|${QUOTED})`;
const SCALARS = new RegExp(SCALAR, 'g');

// status: executed
const ONE_VALUE = new RegExp(String.raw`^[\w-]+: +(${SCALAR})\n*$`);
// depends_on: ["01-01", 01-02]
const INLINE_LIST = new RegExp(String.raw`^[\w-]+: +\[((?:${SCALAR}(?:, ?${SCALAR})*)?)\]\n*$`);
// files:, and below it items such as `  - a.js`, all with one indent
const BLOCK_LIST = new RegExp(String.raw`^[\w-]+:\n( *)- (${SCALAR}(?:\n\1- ${SCALAR})*)\n*$`);
const MAX_LENGTH = 4000;

/** What the YAML parser would give for one key and its value. Undefined where only the parser can tell. */
export function simpleValue(source: string): string | string[] | undefined {
  if (source.length > MAX_LENGTH) return undefined;
  const one = ONE_VALUE.exec(source)?.[1];
  if (one !== undefined) return unquoted(one);
  const items = INLINE_LIST.exec(source)?.[1] ?? BLOCK_LIST.exec(source)?.[2];
  return items === undefined ? undefined : (items.match(SCALARS) ?? []).map(unquoted);
}

function unquoted(scalar: string): string {
  return /^["']/.test(scalar) ? scalar.slice(1, -1) : scalar;
}
