import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';

const CORPUS = resolve(process.env.GSD_CORPUS ?? '../shared/corpus');

export const planningProjects = () =>
  readdirSync(CORPUS).filter((name) => existsSync(join(CORPUS, name, '.planning')));

/** A writable copy of a real project. With `times`, its phases are repeated under new numbers. */
export function copyOf(name, into, times = 1) {
  const source = join(CORPUS, name);
  const root = join(into, `${name}-x${times}`);
  for (const entry of readdirSync(source, { recursive: true, withFileTypes: true }).filter((one) =>
    one.isFile(),
  )) {
    const path = relative(source, join(entry.parentPath, entry.name));
    const text = readFileSync(join(source, path), 'utf8');
    const phase = /^\.planning\/phases\/(\d\d)/.exec(path)?.[1];
    for (let copy = 0; copy < (phase ? times : 1); copy++) {
      const renumber = (words) =>
        copy ? words.replace(new RegExp(`(?<![\\w.-])${phase}(?=[-.])`, 'g'), `${copy}${phase}`) : words;
      mkdirSync(dirname(join(root, renumber(path))), { recursive: true });
      writeFileSync(join(root, renumber(path)), renumber(text));
    }
  }
  return root;
}
