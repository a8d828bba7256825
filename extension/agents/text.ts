/** At most `limit` characters and a mark, never half of a surrogate pair, which providers reject. */
export function clip(text: string, limit: number): string {
  return text.length <= limit ? text : `${text.slice(0, limit).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function oneLine(text: string, limit = 200): string {
  return clip(text.replace(/[\s\p{Cc}]+/gu, ' ').trim(), limit);
}
