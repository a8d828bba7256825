import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { throwIfCancelled } from '../../system/cancellation';
import { confine, type Confined } from '../../system/confine';
import { isGitPath, isSecretFile } from '../../system/secrets';
import { isIgnored, rulesAbove, rulesIn } from './ignoreRules';
import { noSuchPath, statIfPresent } from './textFile';

/** Skipped even where no `.gitignore` says so. */
const DEPENDENCIES = new Set([
  'node_modules',
  'bower_components',
  '.venv',
  'venv',
  '__pycache__',
  '.tox',
  '.gradle',
  'Pods',
]);

/** The project's own files at or under `path`, shallowest first, so that a cut list still shows the layout. */
export async function* walk(root: string, path: string, signal: AbortSignal): AsyncGenerator<Confined> {
  const start = await confine(root, path);
  const stats = await statIfPresent(start.absolute);
  if (!stats) throw noSuchPath();
  if (!stats.isDirectory()) {
    yield start;
    return;
  }

  const queue = [
    { prefix: start.relative && `${start.relative}/`, above: await rulesAbove(root, start.relative) },
  ];
  for (const { prefix, above } of queue) {
    const rules = await rulesIn(root, prefix, above);
    const entries = await readdir(join(root, prefix), { withFileTypes: true }).catch(() => []);
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      throwIfCancelled(signal);
      const relative = prefix + entry.name;
      if (DEPENDENCIES.has(entry.name) || isGitPath(relative)) continue;
      if (entry.isDirectory()) {
        if (!isIgnored(`${relative}/`, rules)) queue.push({ prefix: `${relative}/`, above: rules });
      } else if (!isSecretFile(relative) && !isIgnored(relative, rules)) {
        const absolute = entry.isFile() ? join(root, relative) : await linkedFile(root, relative);
        if (absolute) yield { absolute, relative };
      }
    }
  }
}

/** Links to folders are not followed: they repeat files, and can loop. */
async function linkedFile(root: string, path: string): Promise<string | null> {
  try {
    const { absolute } = await confine(root, path);
    return (await stat(absolute)).isFile() ? absolute : null;
  } catch {
    return null;
  }
}
