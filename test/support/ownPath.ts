import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { vi } from 'vitest';
import { folder } from './files';
import { standIn } from './standIn';

/** A PATH with only these programs and stand-ins, so that an installed gh can never start. Git reaches only folders. */
export function onPath(standIns = {}, programs = ['git']) {
  const bin = folder();
  for (const program of programs) {
    const found = execFileSync('sh', ['-c', `command -v ${program}`], { encoding: 'utf8' }).trim();
    symlinkSync(found, join(bin, program));
  }
  const others = Object.entries(standIns).map(([name, body]) => dirname(standIn(name, body)));
  vi.stubEnv('PATH', [bin, ...others].join(delimiter));
  vi.stubEnv('GIT_ALLOW_PROTOCOL', 'file');
  return bin;
}
