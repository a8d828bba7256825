/** A phase id in text: `3`, `12A`, `02.1`. */
export const PHASE_ID = String.raw`\d{1,6}(?:[A-Za-z](?![A-Za-z]))?(?:\.\d{1,6}){0,5}`;

/** `02.10` gives `2.10`. */
export function unpadded(id: string): string {
  return id.replace(/(^|[.-])0+(?=\d)/g, '$1').replace(/(?<=^\d+)[a-z](?![a-z])/, (c) => c.toUpperCase());
}

/** `2.1` gives `02.1`, as names on disk have it. */
export function padded(id: string): string {
  return id.replace(/(^|-)(\d)(?!\d)/g, '$10$2');
}

/** Part by part: 2 < 2.1 < 2.9 < 2.10 < 2A < 3. `Intl.Collator` would cost more to start than a whole load. */
export function compareIds(a: string, b: string): number {
  const key = (id: string) => id.replace(/\d+/g, (digits) => digits.padStart(9, '0'));
  const [left, right] = [key(a), key(b)];
  return left < right ? -1 : Number(left > right);
}

/** Phase 0 and the 999.x backlog stand outside progress and are never next. */
export function isBacklog(id: string): boolean {
  return /^(0$|999(\.|$))/.test(id);
}

export function isDecisionId(id: string): boolean {
  return /^D\d*-\d+/.test(id);
}

export function slug(text: string, limit = 60): string {
  return text
    .slice(0, 400)
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-/, '')
    .slice(0, limit)
    .replace(/-$/, '');
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

const FOLDER = new RegExp(String.raw`^(?:[A-Za-z]{1,8}[-_])?(${PHASE_ID})(?:[-_ ](.*))?$`);

/** Splits `07-2030-targets` into id and slug. Only a known id such as `2-1` takes in the second number. */
export function splitFolderName(name: string, knownIds: ReadonlySet<string>): { id: string; slug: string } {
  const [, first, rest = ''] = FOLDER.exec(name.trim()) ?? [];
  if (!first) return { id: slug(name), slug: name };
  const [, second, after = ''] = /^(\d+)(?:-(.*))?$/.exec(rest) ?? [];
  const prefixed = unpadded(`${first}-${second ?? ''}`);
  return knownIds.has(prefixed) ? { id: prefixed, slug: after } : { id: unpadded(first), slug: rest };
}
