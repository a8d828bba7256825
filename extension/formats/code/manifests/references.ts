/** Fills in what one manifest takes from another: properties, workspace versions and catalog entries. */
import { posix } from 'node:path';
import type { ManifestFile } from './formats';
import { ANY_VERSION, type Dependency, inheritedKey } from './manifest';

const REFERENCE = /\$\{([^{}]+)\}/g;
/** Definitions may refer to each other, even in a circle. */
const MAX_ROUNDS = 6;
const MAX_LENGTH = 10_000;

export function resolveReferences(manifests: readonly ManifestFile[]): ManifestFile[] {
  return manifests.map((manifest) => {
    const sources = [manifest, ...parentsOf(manifest, manifests)];
    const defined = (key: string) =>
      sources.find(({ definitions = {} }) => Object.hasOwn(definitions, key))?.definitions?.[key];
    const fill = (text: string) => filled(text, defined);
    const all = manifest.dependencies.flatMap(({ name, version, ...rest }) =>
      withCoordinates({ ...rest, name: fill(name), version: fill(version) }),
    );
    const isKnown = ({ name }: Dependency) => !name.includes('${');
    const unknown = all
      .filter((dependency) => !isKnown(dependency))
      .map(({ name, line = 1 }) => ({ line, cause: `No manifest defines ${name}` }));
    return {
      ...manifest,
      dependencies: all.filter(isKnown),
      problems: [...(manifest.problems ?? []), ...unknown],
    };
  });
}

/** The manifests of the same tool in its folder and those above, the nearest first. */
function parentsOf(child: ManifestFile, manifests: readonly ManifestFile[]): ManifestFile[] {
  // What lies in `gradle/` serves the build around that folder.
  const folderOf = ({ path }: ManifestFile) => posix.join('/', path, '../').replace(/\/gradle\/$/, '/');
  const own = folderOf(child);
  return manifests
    .filter(
      (other) => other.manager === child.manager && other.definitions && own.startsWith(folderOf(other)),
    )
    .sort((a, b) => folderOf(b).length - folderOf(a).length);
}

function filled(written: string, defined: (key: string) => string | undefined): string {
  let text = written;
  for (let round = 0; round < MAX_ROUNDS && text.length < MAX_LENGTH; round++) {
    text = text.replace(
      REFERENCE,
      (whole, key: string) => defined(key) ?? (key.startsWith(inheritedKey('')) ? ANY_VERSION : whole),
    );
  }
  return text;
}

/** A catalog gives `group:name:version` in place of a name, and a bundle gives one such to a line. */
function withCoordinates(dependency: Dependency): Dependency[] {
  return dependency.name.split('\n').map((name) => {
    const [group = '', artifact = '', version] = name.split(':');
    return version ? { ...dependency, name: `${group}:${artifact}`, version } : { ...dependency, name };
  });
}
