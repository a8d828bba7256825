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

/** How many words two names have in common. */
export function sharedWords(a: string, b: string): number {
  const words = new Set(slug(a).split('-'));
  return slug(b)
    .split('-')
    .filter((word) => word !== '' && words.has(word)).length;
}

// "phase-", or a project's code: "PATISSERIE-", "P2P-", "PIE.03-"
const FOLDER_PREFIX = String.raw`(?:[A-Za-z]{1,8}|[A-Z][A-Z\d]{0,23}(?:\.\d{1,4})?)[-_]`;
const FOLDER = new RegExp(String.raw`^(?:${FOLDER_PREFIX})?(${PHASE_ID})(?:[-_ ](.*))?$`);

/** What stands before the number in the name of a new phase folder. */
export function folderPrefix(projectCode: string | null): string {
  return projectCode ? `${slug(projectCode).toUpperCase()}-` : '';
}

/**
 * Splits `07-2030-targets` into id and slug. Only a known id such as `2-1` takes in the second number.
 * `prefix` is the project's own, which may itself look like a number.
 */
export function splitFolderName(
  name: string,
  knownIds: ReadonlySet<string>,
  prefix = '',
): { id: string; slug: string } {
  const own = name.toUpperCase().startsWith(prefix) ? FOLDER.exec(name.slice(prefix.length).trim()) : null;
  const [, first, rest = ''] = own ?? FOLDER.exec(name.trim()) ?? [];
  if (!first) return { id: slug(name), slug: name };
  const [, second, after = ''] = /^(\d+)(?:-(.*))?$/.exec(rest) ?? [];
  const prefixed = unpadded(`${first}-${second ?? ''}`);
  return knownIds.has(prefixed) ? { id: prefixed, slug: after } : { id: unpadded(first), slug: rest };
}
