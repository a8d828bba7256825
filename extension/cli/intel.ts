/** The `intel` subcommands. Their JSON has the shapes of GSD's own. */
import { resolve } from 'node:path';
import { setting } from '../model/config/config';
import { GsdError } from '../model/errors';
import { ageLabel, columns } from '../model/display/labels';
import {
  type Intel,
  intelDiff,
  intelStatus,
  queryIntel,
  readIntel,
  snapshotEdit,
  validateIntel,
} from '../project/intel';
import { requireSound } from '../project/settings';
import { readNamedFile } from '../project/sourceFiles';
import type { ProjectStore } from '../project/store';
import { fileSymbols } from '../project/symbols';
import { relativePath } from '../system/paths';
import type { Output } from './output';
import type { Session } from './session';

function withIntel(body: (intel: Intel, store: ProjectStore, word: string) => Output | Promise<Output>) {
  return async (session: Session, word: string): Promise<Output> => {
    const project = (await session.projects()).find(({ kind }) => kind === 'planning');
    if (!project)
      throw new GsdError('summary_no_planning', `There is no .planning folder in ${session.cwd}.`);
    if (setting(requireSound(project.config), 'intel.enabled'))
      return body(await readIntel(project), session.store(project), word);
    const message = 'Intel is off. "gsd-workbench run intel" turns it on.';
    return { json: { disabled: true, message }, lines: () => [message] };
  };
}

export const SUBCOMMANDS = {
  status: withIntel((intel) => {
    const json = intelStatus(intel);
    const rows = Object.entries(json.files).map(([name, { exists, updated_at, stale }]) => [
      name,
      exists ? ageLabel(updated_at, new Date()) : 'missing',
      exists && stale ? 'stale' : '',
    ]);
    return { json, lines: () => columns(rows) };
  }),
  query: withIntel((intel, _store, term) => {
    const json = queryIntel(intel, term);
    const lines = json.matches.flatMap(({ source, entries }) => [
      source,
      ...entries.map(({ key, value }) => `  ${key}: ${JSON.stringify(value)}`),
    ]);
    return {
      json,
      lines: () => [...(lines.length ? lines : [`No entry holds "${term}".`]), ...json.unread],
      failed: json.unread.length > 0,
    };
  }),
  diff: withIntel(async (intel) => {
    const json = await intelDiff(intel);
    if (!json) return { json: { no_baseline: true }, lines: () => ['There is no snapshot to compare with.'] };
    const lines = Object.entries(json).flatMap(([what, names]) => names.map((name) => `${what}: ${name}`));
    return { json, lines: () => (lines.length ? lines : ['Nothing changed since the snapshot.']) };
  }),
  validate: withIntel((intel) => {
    const json = validateIntel(intel);
    return {
      json,
      lines: () => [...json.errors, ...json.warnings, json.valid ? 'Valid.' : 'Not valid.'],
      failed: !json.valid,
    };
  }),
  snapshot: withIntel(async (intel, store) => {
    const timestamp = new Date().toISOString();
    await store.edit(snapshotEdit(intel, timestamp));
    const files = Object.values(intel.files).filter(({ hash }) => hash).length;
    return { json: { saved: true, timestamp, files }, lines: () => [`Saved the hashes of ${files} files.`] };
  }),
  async 'extract-exports'({ cwd }: Session, file: string): Promise<Output> {
    const path = relativePath(cwd, resolve(cwd, file));
    const text = await readNamedFile(cwd, path);
    if (text === null) throw new GsdError('usage', `${file} is not a source file in ${cwd}.`);
    const { exports } = await fileSymbols(cwd, path, text);
    return { json: { file: path, exports }, lines: () => exports };
  },
};
