/** Where feature specs are kept, and their index. */
import { posix } from 'node:path';
import { parseChecklist } from '../../formats/checklist';
import { replaceLines } from '../../formats/edits';
import { type FeatureSpec, parseFeatures } from '../../formats/featureSpec';
import { plain, proseLines } from '../../formats/markdown';
import { table } from '../../formats/render';
import { column, tables } from '../../formats/tables';
import { slug } from '../../model/ids';
import { FileCache } from '../../project/fileCache';
import { featureFiles } from '../../project/notes';
import { lineCount } from '../../project/sourceFiles';
import type { ProjectStore } from '../../project/store';
import type { FileEdit } from '../../project/writer';
import { amend, create, put } from '../../runs/records';

export const SINGLE = 'planning/FEATURES.md';
const INDEX = 'planning/features/README.md';
const MAX_LINES = 500;

export type Layout = 'single' | 'folder';

export const specPath = (name: string) => `planning/features/${slug(name) || 'feature'}.md`;

export function existingLayout(root: string): Layout | null {
  const files = featureFiles(new FileCache(root), 'planning');
  return files.some((path) => path.includes('/features/')) ? 'folder' : files.length ? 'single' : null;
}

export async function allSpecs(root: string): Promise<FeatureSpec[]> {
  const cache = new FileCache(root);
  const files = await Promise.all(
    featureFiles(cache, 'planning').map((path) => cache.read(path, parseFeatures)),
  );
  return files.flatMap(({ value }) => value);
}

/** Stores one spec, in place of an earlier one of its name. `render` takes the level of its heading. */
export async function storeSpec(
  store: ProjectStore,
  wanted: Layout,
  name: string,
  render: (level: number) => string,
): Promise<void> {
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
  if (existingLayout(store.root) === 'folder') await updateIndex(store);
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

/** Rewrites the rows of the specs that we can read, and keeps all others. */
async function updateIndex(store: ProjectStore): Promise<void> {
  const specs = await allSpecs(store.root);
  const sections = parseChecklist((await store.text('TASKS.md')) ?? '', 'TASKS.md').value;
  const headers = ['Feature', 'File', 'Status', 'Priority', 'Depends on', 'Phase'];
  const index = (text: string) => {
    const old = tables(proseLines(text)).find(
      (one) => column(one, /^feature/) >= 0 && column(one, /^file/) >= 0,
    );
    const oldRows =
      old?.rows.map((row) =>
        headers.map((header) => row[column(old, new RegExp(`^${header}`, 'i'))]?.text ?? ''),
      ) ?? [];
    const rowOf = (name: string) => oldRows.find(([feature = '']) => slug(plain(feature)) === slug(name));
    const rows = specs.map(({ name, path, status, priority, dependsOn }) => {
      const phase = sections.find(({ fields }) =>
        `-${slug(fields['features capabilities covered'] ?? '', 400)}-`.includes(`-${slug(name)}-`),
      )?.id;
      return [
        name,
        `See [${posix.basename(path)}](${posix.relative('planning/features', path)})`,
        status,
        priority,
        dependsOn,
        phase ?? rowOf(name)?.[5] ?? '—',
      ];
    });
    const made = table(headers, [
      ...oldRows.filter((row) => !specs.some(({ name }) => rowOf(name) === row)),
      ...rows,
    ]);
    const [first, last] = [old?.rows[0]?.[0]?.line, old?.rows.at(-1)?.[0]?.line];
    return first && last ? replaceLines(text, first - 2, last, made) : `${text.trimEnd()}\n\n${made}\n`;
  };
  await store.edit(create(INDEX, '# Features\n'), amend(INDEX, index));
}
