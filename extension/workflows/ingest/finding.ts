/** Which documents to take in. */
import { stat } from 'node:fs/promises';
import { walk } from '../../agents/tools/walk';
import { asList, asRecord, asText, readYaml } from '../../formats/yaml';
import { GsdError } from '../../model/errors';
import { isGeneratedPath, isPlanningPath, isTestPath } from '../../model/pathKinds';
import { confine } from '../../system/confine';
import { givenFile } from '../background';
import { refusal } from '../gates';
import { conventionOf, DOCUMENT_TYPES, type Found } from './signals';

const MAX_DOCUMENTS = 50;
export const REPORT_PATH = 'INGEST-CONFLICTS.md';

export async function findDocuments(
  root: string,
  path: string | undefined,
  manifest: string | undefined,
  signal: AbortSignal,
): Promise<Found[]> {
  const scope = (await confine(root, path ?? '.')).relative;
  const listed =
    manifest === undefined ? await byConvention(root, scope, signal) : await fromManifest(root, manifest);
  if (listed.length === 0) throw refusal('No document was found. Name a folder, or list them in a manifest.');
  if (listed.length > MAX_DOCUMENTS)
    throw refusal(
      `There are ${listed.length} documents, and ${MAX_DOCUMENTS} is the limit. Name a smaller folder, or use a manifest.`,
    );
  return Promise.all(listed.map(async (one) => ({ ...one, text: (await givenFile(root, one.path)).text })));
}

type Listed = Omit<Found, 'text'>;

/** In a folder that was named, every Markdown file. In the whole project, those that look like documents. */
async function byConvention(root: string, scope: string, signal: AbortSignal): Promise<Listed[]> {
  const paths: string[] = [];
  for await (const { relative, absolute } of walk(root, scope || '.', signal)) {
    if (
      !/\.(md|markdown)$/i.test(relative) ||
      isPlanningPath(relative) ||
      relative === REPORT_PATH ||
      (await stat(absolute)).size === 0
    )
      continue;
    const conventional =
      conventionOf(relative).some((type) => type !== 'DOC') ||
      (/(^|\/)docs?\//i.test(relative) && !isTestPath(relative));
    if (scope || (conventional && !relative.startsWith('.') && !isGeneratedPath(relative)))
      paths.push(relative);
  }
  return paths.map((path) => ({ path, declared: null, precedence: null }));
}

async function fromManifest(root: string, manifest: string): Promise<Listed[]> {
  const { text } = await givenFile(root, manifest);
  const entries = asList(asRecord(readYaml(text).value)['docs']).map(asRecord);
  if (entries.length === 0)
    throw new GsdError(
      'usage',
      `${manifest}:1: it must be YAML with a list "docs" of path, type and precedence.`,
    );
  const listed = new Map<string, Listed>();
  for (const entry of entries) {
    const [path = '', type = '', precedence = ''] = ['path', 'type', 'precedence'].map((key) =>
      asText(entry[key]),
    );
    const line = text.slice(0, Math.max(0, text.indexOf(path))).split('\n').length;
    const bad = (why: string) => new GsdError('usage', `${manifest}:${line}: ${why}`);
    const declared = DOCUMENT_TYPES.find((one) => one === type.toUpperCase()) ?? null;
    if (!path) throw bad('an entry has no path.');
    if (type && !declared) throw bad(`"${type}" is none of ${DOCUMENT_TYPES.join(', ')}.`);
    if (!/^(-?\d+)?$/.test(precedence)) throw bad(`the precedence "${precedence}" is no whole number.`);
    const { relative } = await confine(root, path).catch(() =>
      Promise.reject(bad(`${path} is not a document inside the project.`)),
    );
    listed.set(relative, { path: relative, declared, precedence: precedence ? Number(precedence) : null });
  }
  return [...listed.values()];
}
