/** What a package.json says. One that cannot be read says nothing. */
import { parse } from 'jsonc-parser';
import { isRecord, valueAt } from '../../model/config/config';

const DEPENDENCY_FIELDS = [
  'dependencies',
  'devDependencies',
  'optionalDependencies',
  'peerDependencies',
  'workspaces',
  'overrides',
  'resolutions',
];

export function manifestScripts(text: string): Map<string, string> {
  const scripts = valueAt(parse(text), 'scripts');
  const entries = Object.entries(isRecord(scripts) ? scripts : {});
  return new Map(entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
}

/** Equal for two manifests that need the same packages. */
export function manifestNeeds(text: string): string {
  const manifest: unknown = parse(text);
  return JSON.stringify(DEPENDENCY_FIELDS.map((field) => Object.entries(valueAt(manifest, field) ?? {})));
}

/** `pnpm` for `"packageManager": "pnpm@9.1.0"`. */
export function manifestTool(text: string): string | null {
  const named = valueAt(parse(text), 'packageManager');
  return typeof named === 'string' ? (named.split('@')[0] ?? null) : null;
}
