import { execFileSync } from 'node:child_process';
import { gsdCore } from '../../scripts/lib/gsdCore.mjs';

/** Asks GSD Core, the tool whose files we share. */
export function peer(cwd, ...args) {
  const { script, env } = gsdCore();
  return JSON.parse(execFileSync(process.execPath, [script, ...args], { cwd, env, encoding: 'utf8' }));
}
