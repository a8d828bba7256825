/** Building long regular expressions from parts that can be named and read. */

/** A group of choices, which are parted by commas: oneOf`add, fix(?:es)?, set up` is `(?:add|fix(?:es)?|set up)`. */
export function oneOf(choices: TemplateStringsArray): string {
  const each = choices.raw.join('').trim().split(/,\s+/);
  return `(?:${each.join('|')})`;
}

/** Matches wherever one of the parts does. Only `flags` count, and not the parts' own. */
export function either(parts: readonly (RegExp | string)[], flags = ''): RegExp {
  const sources = parts.map((part) => (typeof part === 'string' ? part : part.source));
  return new RegExp(sources.join('|'), flags);
}

/** Matches one of the choices as a whole word, in any case. */
export function anyWord(choices: TemplateStringsArray): RegExp {
  return new RegExp(String.raw`\b${oneOf(choices)}\b`, 'i');
}
