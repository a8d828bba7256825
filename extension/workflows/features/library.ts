/** Where feature specs are kept, and their index. */
import { type FeatureSpec, parseFeatures } from '../../formats/specs/featureSpec';
import { parseChecklist } from '../../formats/taskLists/checklist';
import { replaceLines } from '../../formats/text/edits';
import { proseLines } from '../../formats/text/markdown';
import type { Section } from '../../model/planning/documents';
import { slug } from '../../model/planning/ids';
import { FileCache } from '../../project/fileCache';
import { featureFiles } from '../../project/notes';
import { lineCount } from '../../project/sourceFiles';
import type { ProjectStore } from '../../project/store';
import type { FileEdit } from '../../project/writer';
import { amend, create, put } from '../../runs/records';
import { withIndex } from './indexTable';

export const SINGLE = 'planning/FEATURES.md';
export const INDEX = 'planning/features/README.md';
const MAX_LINES = 500;

export type Layout = 'single' | 'folder';

const specPath = (name: string) => `planning/features/${slug(name) || 'feature'}.md`;

export function existingLayout(root: string): Layout | null {
  const files = featureFiles(new FileCache(root), 'planning');
  if (files.some((path) => path.includes('/features/'))) return 'folder';
  return files.length ? 'single' : null;
}

export async function allSpecs(root: string): Promise<FeatureSpec[]> {
  const cache = new FileCache(root);
  const files = await Promise.all(
    featureFiles(cache, 'planning').map((path) => cache.read(path, parseFeatures)),
  );
  return files.flatMap(({ value }) => value);
}

export async function listedPhases(store: ProjectStore): Promise<Section[]> {
  return parseChecklist((await store.text('TASKS.md')) ?? '', 'TASKS.md').value;
}

/**
 * Stores one spec, in place of an earlier one of its name. `render` takes the level of its heading, and
 * `order` is the user's order of the features.
 */
export async function storeSpec(
  store: ProjectStore,
  wanted: Layout,
  name: string,
  render: (level: number) => string,
  order: readonly string[],
): Promise<void> {
  const inSingle = parseFeatures((await store.text(SINGLE)) ?? '', SINGLE).value.map((spec) =>
    slug(spec.name),
  );
  if ((existingLayout(store.root) ?? wanted) === 'folder')
    await store.edit(put(specPath(name), `${render(1)}\n`));
  else {
    const text = (await store.text(SINGLE)) ?? '# Features\n';
    const old = parseFeatures(text, SINGLE).value.find((spec) => slug(spec.name) === slug(name));
    const joined = old
      ? replaceLines(text, old.line, old.endLine, `${render(2)}\n`)
      : `${text.trimEnd()}\n\n${render(2)}\n`;
    await store.edit(...(lineCount(joined) > MAX_LINES ? splitUp(joined) : [put(SINGLE, joined)]));
  }
  if (existingLayout(store.root) !== 'folder') return;

  // Specs that have just moved out of the single file come in the order that they had there.
  const rank = ({ name }: FeatureSpec) =>
    inSingle.includes(slug(name)) ? inSingle.indexOf(slug(name)) : inSingle.length;
  const specs = (await allSpecs(store.root)).sort((a, b) => rank(a) - rank(b));
  const phases = await listedPhases(store);
  await store.edit(
    create(INDEX, '# Features\n'),
    amend(INDEX, (text) => withIndex(text, specs, phases, order)),
  );
}

/** Each spec moves to a file of its own. Whatever else the file held stays in it. */
function splitUp(text: string): FileEdit[] {
  const lines = text.split('\n');
  const specs = parseFeatures(text, SINGLE).value;
  const inProse = new Set(
    proseLines(text)
      .filter((line) => line.text)
      .map(({ number }) => number),
  );
  const raised = (line: string, number: number) => (inProse.has(number) ? line.replace(/^#(?=#)/, '') : line);
  const moved = specs.map(({ name, line, endLine }) =>
    put(
      specPath(name),
      `${lines
        .slice(line - 1, endLine)
        .map((source, at) => raised(source, line + at))
        .join('\n')
        .trimEnd()}\n`,
    ),
  );
  const rest = lines.filter(
    (_, index) => !specs.some(({ line, endLine }) => index + 1 >= line && index < endLine),
  );
  return [
    ...moved,
    put(SINGLE, `${rest.join('\n').trimEnd()}\n\nThe specs are in [features/](features/README.md).\n`),
  ];
}
