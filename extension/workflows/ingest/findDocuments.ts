/** Which documents to take in. */
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { walk } from '../../agents/tools/walk';
import { FrontMatter } from '../../formats/text/frontMatter';
import { heading } from '../../formats/text/markdown';
import { asList, asRecord, asText, readYaml } from '../../formats/text/yaml';
import { GsdError } from '../../model/errors';
import { isGeneratedPath, isPlanningPath, isTestPath } from '../../model/files/pathKinds';
import { groupBy } from '../../model/lists';
import { readNamedFile } from '../../project/sourceFiles';
import { confine } from '../../system/confine';
import { givenFile } from '../shared/briefs/projectSections';
import { refusal } from '../shared/preconditions';
import { conventionOf, DOCUMENT_TYPES, type FoundDocument } from './classification';
import { decisionsIn } from './decisions';
import { followReplacements } from './superseding';

const MAX_DOCUMENTS = 500;
export const REPORT_PATH = 'INGEST-CONFLICTS.md';

// `template.md`, `adr-template.md` and `0000-template.md`, but not `0007-use-a-template.md`.
const TEMPLATE = /(^|\/)(adr|prd|spec|rfc|decision)?[-_0]*template([-_]\w+)*\.\w+$/i;
// `tests/`, `integration-tests/` and `__fixtures__/`. A `specs/` folder may hold real specs.
const TEST_FOLDER = /(^|\/)(([\w-]+[-_])?tests?|_*fixtures_*|__tests__|testdata|e2e)\//i;

export interface Skipped {
  path: string;
  why: string;
}

interface Documents {
  found: FoundDocument[];
  skipped: Skipped[];
  /** Decisions that supersede each other in a circle. */
  circles: string[][];
}

type Listed = Omit<FoundDocument, 'text' | 'decisions'>;

export async function findDocuments(
  root: string,
  path: string | undefined,
  manifest: string | undefined,
  signal: AbortSignal,
): Promise<Documents> {
  const { relative: scope, absolute } = await confine(root, path ?? '.');
  if (!(await stat(absolute).catch(() => null)))
    throw new GsdError(
      'usage',
      `There is no ${scope} in ${basename(root)}. Give a path from the top of the project.`,
    );
  const listed =
    manifest === undefined ? await byConvention(root, scope, signal) : await fromManifest(root, manifest);
  if (listed.length > MAX_DOCUMENTS)
    throw refusal(
      `There are ${listed.length} documents, and ${MAX_DOCUMENTS} is the limit. Name a smaller folder, or use a manifest.`,
    );

  const read: Omit<FoundDocument, 'decisions'>[] = [];
  const skipped: Skipped[] = [];
  for (const one of listed) {
    // A file that the user named is taken whatever it looks like, and one that cannot be read is an error.
    const isNamed = manifest !== undefined || one.path === scope;
    const text = isNamed ? (await givenFile(root, one.path)).text : await readNamedFile(root, one.path);
    const why = isNamed ? null : whySkipped(one.path, text);
    if (why) skipped.push({ path: one.path, why });
    else read.push({ ...one, text: text ?? '' });
  }
  if (read.length === 0) throw refusal('No document was found. Name a folder, or list them in a manifest.');

  const { decisions, circles } = followReplacements(read.flatMap((one) => decisionsIn(one.path, one.text)));
  const byPath = groupBy(decisions, (decision) => decision.path);
  return { found: read.map((one) => ({ ...one, decisions: byPath.get(one.path) ?? [] })), skipped, circles };
}

function whySkipped(path: string, text: string | null): string | null {
  if (text === null) return 'too large, or not text';
  if (TEMPLATE.test(path)) return 'a template';
  const saysSomething = new FrontMatter(text).body.split('\n').some((line) => line.trim() && !heading(line));
  return saysSomething ? null : 'it has no text';
}

/** In a folder that was named, every Markdown file. In the whole project, those that look like documents. */
async function byConvention(root: string, scope: string, signal: AbortSignal): Promise<Listed[]> {
  const paths: string[] = [];
  for await (const { relative } of walk(root, scope || '.', signal)) {
    const isMarkdown = /\.(md|mdx|markdown)$/i.test(relative);
    const isOurs = isPlanningPath(relative) || relative === REPORT_PATH;
    if (isMarkdown && !isOurs && (scope || looksLikeDocument(relative))) paths.push(relative);
  }
  return paths.map((path) => ({ path, declared: null, precedence: null }));
}

function looksLikeDocument(path: string): boolean {
  const isHidden = /(^|\/)\./.test(path);
  if (isHidden || isGeneratedPath(path) || TEST_FOLDER.test(path)) return false;
  const isInDocs = /(^|\/)docs?\//i.test(path) && !isTestPath(path);
  return isInDocs || conventionOf(path).some((type) => type !== 'DOC');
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
