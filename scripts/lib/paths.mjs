import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = resolve(fileURLToPath(import.meta.url), '../../..');
export const EXAMPLE = join(ROOT, 'example');

/** Editors are too large to install once for each clone. */
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'gsd-workbench');

/** A new temporary folder, so that runs side by side never share a file. */
export const scratch = (name) => realpathSync(mkdtempSync(join(tmpdir(), `gsd-${name}-`)));

/** End whatever writes there first. The retries are for Windows, where a scanner may hold a file. */
export const remove = (path) => rmSync(path, { recursive: true, force: true, maxRetries: 10 });
