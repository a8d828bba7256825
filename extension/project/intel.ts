/** Reading `.planning/intel/`: its age, its entries, and whether it is sound. */
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  INTEL_FILES,
  INTEL_KINDS,
  type IntelContent,
  type IntelKind,
  readIntelFile,
} from '../formats/planning/intel';
import { decode } from '../formats/text/encoding';
import { isRecord } from '../model/config/config';
import { isStale } from '../model/display/labels';
import type { ProjectSource } from '../model/planning/project';
import { sharedFolder } from './reader';
import { readNamedFile } from './sourceFiles';
import { type FileEdit, readBytes } from './writer';

const SNAPSHOT = '.last-refresh.json';

interface IntelFile {
  name: string;
  path: string;
  /** Null where there is no file. */
  hash: string | null;
  content: IntelContent | null;
  error: string | null;
}

export interface Intel {
  root: string;
  folder: string;
  files: Record<IntelKind, IntelFile>;
}

export async function readIntel(source: ProjectSource): Promise<Intel> {
  const { root } = source;
  const folder = `${sharedFolder(source)}/intel`;
  const has = (name: string) => existsSync(join(root, folder, name));
  const renamed = Object.values(INTEL_FILES).filter(({ name, older }) => name !== older);
  const usesOlder = renamed.some(({ older }) => has(older)) && !renamed.some(({ name }) => has(name));
  const read = async (kind: IntelKind): Promise<[IntelKind, IntelFile]> => {
    const { name: current, older } = INTEL_FILES[kind];
    const name = !has(current) && (usesOlder || has(older)) ? older : current;
    const bytes = await readBytes(join(root, folder, name));
    const result = bytes ? readIntelFile(decode(bytes).text, name) : null;
    const [content, error] = typeof result === 'string' ? [null, result] : [result, null];
    const hash = bytes ? createHash('sha256').update(bytes).digest('hex') : null;
    return [kind, { name, path: `${folder}/${name}`, hash, content, error }];
  };
  return {
    root,
    folder,
    files: Object.fromEntries(await Promise.all(INTEL_KINDS.map(read))) as Intel['files'],
  };
}

export function intelStatus({ files }: Intel, now = new Date()) {
  const states = Object.values(files).map(({ name, hash, content }) => {
    const updated_at = content?.updatedAt ?? null;
    return [name, { exists: hash !== null, updated_at, stale: isStale(updated_at, now) }] as const;
  });
  return { files: Object.fromEntries(states), overall_stale: states.some(([, { stale }]) => stale) };
}

/** The entries whose key or text holds any of the terms. */
export function matchingEntries({ files }: Intel, terms: readonly string[]) {
  const wanted = terms.map((term) => term.toLowerCase());
  const holds = (value: unknown): boolean =>
    typeof value === 'object' && value !== null
      ? Object.values(value).some(holds)
      : wanted.some((term) => String(value).toLowerCase().includes(term));
  return Object.values(files)
    .map(({ name, content }) => ({
      source: name,
      entries: Object.entries(content?.entries ?? {})
        .filter(holds)
        .map(([key, value]) => ({ key, value })),
    }))
    .filter(({ entries }) => entries.length > 0);
}

export function queryIntel(intel: Intel, term: string) {
  const matches = matchingEntries(intel, [term]);
  const unread = Object.values(intel.files).flatMap(({ path, error }) => (error ? `${path}: ${error}` : []));
  return { term, total: matches.flatMap(({ entries }) => entries).length, matches, unread };
}

export function validateIntel({ root, files }: Intel, now = new Date()) {
  const all = Object.values(files);
  const errors = all.flatMap(({ path, hash, error }) => {
    if (hash === null) return `${path}: missing`;
    return error ? `${path}: ${error}` : [];
  });
  const warnings = all.flatMap(({ path, content }) =>
    content && isStale(content.updatedAt, now)
      ? `${path}: ${content.updatedAt ? 'older than 24 hours' : 'no _meta.updated_at'}`
      : [],
  );
  for (const [file, entry] of Object.entries(files.files.content?.entries ?? {})) {
    if (!existsSync(join(root, file))) warnings.push(`${files.files.path}: ${file} no longer exists`);
    const exported = isRecord(entry) && Array.isArray(entry['exports']) ? entry['exports'] : [];
    if (exported.some((name) => /\s/.test(String(name))))
      warnings.push(`${files.files.path}: ${file} has an export that is no name`);
  }
  return { valid: errors.length === 0, errors, warnings };
}

export function snapshotEdit({ folder, files }: Intel, timestamp: string): FileEdit {
  const hashes = Object.fromEntries(
    Object.values(files).flatMap(({ name, hash }) => (hash ? [[name, hash]] : [])),
  );
  return {
    path: `${folder}/${SNAPSHOT}`,
    change: () => `${JSON.stringify({ hashes, timestamp, version: 1 }, null, 2)}\n`,
  };
}

/** What changed since the snapshot, or null without one. */
export async function intelDiff({ root, folder, files }: Intel) {
  const snapshot = readIntelFile(
    (await readNamedFile(root, `${folder}/${SNAPSHOT}`)) ?? '',
    INTEL_FILES.stack.name,
  );
  const hashes = typeof snapshot === 'string' ? null : snapshot.entries['hashes'];
  if (!isRecord(hashes)) return null;
  const where = (test: (now: string | null, before: unknown) => unknown) =>
    Object.values(files)
      .filter(({ name, hash }) => test(hash, hashes[name]))
      .map(({ name }) => name);
  return {
    changed: where((now, before) => now && before && now !== before),
    added: where((now, before) => now && !before),
    removed: where((now, before) => !now && before),
  };
}
