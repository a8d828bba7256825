/** Manifests that list their packages in tables of name and version. */
import { manifestScripts, manifestTool } from '../manifest';
import { ANY_VERSION, type Dependency, type Manifest } from './manifest';
import { fromJson, fromToml, fromYaml, tableAt, textAt } from './syntax';

/** `"1.2"`, `{ version = "1.2" }`, or where the package comes from. */
export function versionOf(entry: unknown): string {
  if (typeof entry === 'string') return entry || ANY_VERSION;
  return textAt(entry, 'version') ?? textAt(entry, 'git') ?? textAt(entry, 'path') ?? ANY_VERSION;
}

export function listedIn(root: unknown, tables: Record<string, Dependency['type']>): Dependency[] {
  return Object.entries(tables).flatMap(([key, type]) =>
    tableAt(root, key).map(([name, entry]) => ({ name, version: versionOf(entry), type })),
  );
}

export function readPackageJson(text: string): Manifest {
  const tool = manifestTool(text);
  return fromJson(text, (root) => ({
    dependencies: listedIn(root, {
      dependencies: 'production',
      devDependencies: 'development',
      peerDependencies: 'peer',
      optionalDependencies: 'optional',
    }),
    tools: tool ? [tool] : [],
    scripts: manifestScripts(text),
  }));
}

export function readComposer(text: string): Manifest {
  return fromJson(text, (root) => {
    const listed = listedIn(root, { require: 'production', 'require-dev': 'development' });
    // `php` and `ext-json` are the platform. A package has a vendor.
    return { dependencies: listed.filter(({ name }) => name.includes('/')) };
  });
}

export function readPipfile(text: string): Manifest {
  return fromToml(text, (root) => ({
    dependencies: listedIn(root, { packages: 'production', 'dev-packages': 'development' }),
  }));
}

export function readPubspec(text: string): Manifest {
  return fromYaml(text, (root) => ({
    dependencies: listedIn(root, { dependencies: 'production', dev_dependencies: 'development' }),
  }));
}
