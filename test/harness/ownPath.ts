import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { OUTSIDE_AGENTS } from '../../extension/agents/outside/catalog';
import { scratch } from '../../scripts/lib/paths.mjs';

const LEFT_OUT = ['gh', ...Object.values(OUTSIDE_AGENTS).map(({ executable }) => executable)];

/** A folder to be the whole PATH. It has every program of this machine, but none of its agents. */
export function folderWithoutAgents(): string {
  const folder = scratch('path');
  const linked = new Set(LEFT_OUT);
  for (const from of process.env.PATH.split(delimiter).filter(existsSync)) {
    for (const name of readdirSync(from).filter((one) => !linked.has(one))) {
      symlinkSync(join(from, name), join(folder, name));
      linked.add(name);
    }
  }
  return folder;
}
