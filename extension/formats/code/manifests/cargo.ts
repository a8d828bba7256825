import { valueAt } from '../../../model/config/config';
import { type Dependency, inheritedKey, type Manifest, reference } from './manifest';
import { fromToml, tableAt } from './syntax';
import { versionOf } from './tables';

const TABLES = {
  dependencies: 'production',
  'dev-dependencies': 'development',
  'build-dependencies': 'development',
} as const;

export function readCargo(text: string): Manifest {
  return fromToml(text, (root) => {
    const platforms = tableAt(root, 'target').map(([, tables]) => tables);
    const shared = tableAt(root, 'workspace.dependencies');
    return {
      dependencies: [root, ...platforms].flatMap(cratesIn),
      definitions: Object.fromEntries(shared.map(([name, entry]) => [inheritedKey(name), versionOf(entry)])),
    };
  });
}

function cratesIn(tables: unknown): Dependency[] {
  return Object.entries(TABLES).flatMap(([key, type]) =>
    tableAt(tables, key).map(([name, entry]) => ({
      name,
      version: valueAt(entry, 'workspace') === true ? reference(inheritedKey(name)) : versionOf(entry),
      type: valueAt(entry, 'optional') === true ? 'optional' : type,
    })),
  );
}
