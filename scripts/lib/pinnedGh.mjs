import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from './cache.mjs';
import { findOnPath, run } from './commands.mjs';
import { remove } from './paths.mjs';

const VERSION = '2.23.0';
/** Any of Debian's builds of that version, such as `2.23.0+dfsg1-1` or `2.23.0+dfsg1-1+b1`. */
const PACKAGE = `gh=${VERSION}+dfsg1-*`;

const UNAVAILABLE =
  `The gh tests need gh ${VERSION} from Debian 12, and it could not be had. ` +
  'It takes `apt-get`, `dpkg-deb` and the package lists of Debian 12 (`apt-get update`).';

/** The words that start the pinned copy of gh, which is unpacked into the cache the first time. */
export function pinnedGh() {
  const folder = cached(`gh-${VERSION}-${process.arch}`, unpack);
  return [join(folder, 'usr/bin/gh')];
}

/** Nothing is installed on the system, so this needs no root. */
function unpack(cwd) {
  if (!findOnPath('apt-get') || !findOnPath('dpkg-deb')) throw new Error(UNAVAILABLE);
  try {
    run('apt-get', ['download', PACKAGE], { cwd });
  } catch (cause) {
    throw new Error(`${UNAVAILABLE}\n${cause.message}`, { cause });
  }
  const archive = readdirSync(cwd).find((name) => name.endsWith('.deb'));
  run('dpkg-deb', ['--extract', archive, '.'], { cwd });
  remove(join(cwd, archive));
}
