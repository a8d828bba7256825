/** Reading and changing `.planning/config.json`. */
import { parseConfig } from '../formats/planning/config';
import { setJson } from '../formats/text/jsonEdit';
import { isIgnored } from '../git/repository';
import {
  aliasesOf,
  type Config,
  expectation,
  isRecord,
  keySpec,
  setting,
  storedValue,
  valueAt,
} from '../model/config/config';
import { GsdError } from '../model/errors';
import type { ProjectSource } from '../model/planning/project';
import { joinConfigs, ProjectReader } from './reader';
import type { ProjectStore } from './store';

/** A broken file is never taken for the defaults. */
export function requireSound(config: Config): Config {
  if (config.broken) throw new GsdError('config_parse_failed', config.broken);
  return config;
}

/** Planning files are committed unless config.json says otherwise, and never while git ignores them. */
export async function commitsDocs({ root, path, kind }: ProjectSource, config: Config): Promise<boolean> {
  // The records of a task list are working notes.
  if (kind !== 'planning') return false;
  return setting(config, 'commit_docs') && !(await isIgnored(root, `${path}/STATE.md`));
}

export async function getSetting(source: ProjectSource, key: string): Promise<unknown> {
  const files = await new ProjectReader(source, { trusted: true }).configFiles();
  if (files.length === 0) throw new GsdError('config_no_file', `There is no ${source.path}/config.json.`);
  const config = requireSound(joinConfigs(files));
  const stored = storedValue(config, key);
  if (stored !== undefined) return stored;
  if (key === 'commit_docs') return commitsDocs(source, config);
  const fallback = keySpec(key)?.fallback;
  if (fallback === undefined)
    throw new GsdError('config_key_not_found', `"${key}" has no value and no default.`);
  return fallback;
}

/** Takes the value as it was typed, and returns it was stored. */
export async function setSetting(store: ProjectStore, key: string, typed: string): Promise<unknown> {
  const spec = keySpec(key);
  if (!spec) throw new GsdError('config_invalid_key', `"${key}" is not a key of config.json.`);
  const value = spec.type === 'string' && typed !== 'null' ? typed : asJson(typed);
  const expected = expectation(key, spec, value);
  if (expected) throw new GsdError('config_invalid_value', `"${key}" must be ${expected}, not ${typed}.`);

  const [own] = await new ProjectReader(store.source, { trusted: true }).configFiles();
  const path =
    own?.path.replace(/[^/]*$/, '') === `${store.source.path}/`
      ? own.path
      : `${store.source.path}/config.json`;
  await store.edit({ path, change: (text) => withValue(text ?? '{}\n', path, key, value) });
  return value;
}

function withValue(text: string, path: string, key: string, value: unknown): string {
  const [stored] = requireSound(joinConfigs([{ path, ...parseConfig(text, path) }])).layers;
  const [group = '', member] = key.split('.');
  const holder = valueAt(stored, group);
  // `parallelization` is a switch or an object, and setting one form must not wipe out the other.
  if (key === 'parallelization' && isRecord(holder) && !isRecord(value))
    return setJson(text, [key, 'enabled'], value);
  if (member && holder !== undefined && !isRecord(holder)) {
    if (group === 'parallelization') return setJson(text, [group], { enabled: holder, [member]: value });
    throw new GsdError(
      'config_invalid_value',
      `${path}: "${group}" must be an object before "${key}" can be set.`,
    );
  }
  const twins = aliasesOf(key).filter((alias) => !isRecord(valueAt(stored, alias) ?? {}));
  return [key, ...twins].reduce((edited, name) => setJson(edited, name.split('.'), value), text);
}

function asJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
