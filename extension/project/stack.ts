/** What a project is built with, from its manifests. */
import { readdir } from 'node:fs/promises';
import { isManifestPath, type ManifestFile, parseManifest } from '../formats/code/manifests/formats';
import { resolveReferences } from '../formats/code/manifests/references';
import { type Stack, stackOf } from '../formats/code/stack';
import { readNamedFile } from './sourceFiles';

export type { Stack };

/** A manifest here is a test's input, and says nothing of the project. */
const FIXTURES = /(^|\/)(_*fixtures?_*|test-?data|src\/test\/resources)\//i;

/** The manifests among `paths`, in that order. */
export async function readManifests(root: string, paths: readonly string[]): Promise<ManifestFile[]> {
  const manifests: ManifestFile[] = [];
  for (const path of paths.filter((path) => isManifestPath(path) && !FIXTURES.test(path))) {
    const manifest = parseManifest(await readNamedFile(root, path), path);
    if (manifest) manifests.push(manifest);
  }
  return resolveReferences(manifests);
}

/** The stack of one folder, without the projects nested in it. */
export async function detectStack(root: string): Promise<Stack> {
  const names = await readdir(root).catch(() => []);
  const catalogs = await readdir(`${root}/gradle`).catch(() => []);
  const paths = [...names, ...catalogs.map((name) => `gradle/${name}`)];
  return stackOf(await readManifests(root, paths), paths);
}
