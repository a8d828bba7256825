import { resolveCandidates } from '../formats/code/imports';
import { type Symbols, symbolsOf } from '../formats/code/symbols';
import { unique } from '../model/lists';
import { readNamedFile } from './sourceFiles';

/** Intel is stricter than the agents' tools: it leaves even source code alone that is named for secrets. */
export const isNamedForSecrets = (path: string) => /secret|credential/i.test(path);

/** A file's exports and imports, with what `export *` passes on from other files. */
export async function fileSymbols(
  root: string,
  path: string,
  text: string,
  seen = new Set([path]),
): Promise<Symbols> {
  const { exports = [], imports = [], passesOn = [] } = symbolsOf(text, path) ?? {};
  const inherited: string[] = [];
  for (const specifier of passesOn) {
    for (const candidate of resolveCandidates(path, specifier).filter((one) => !isNamedForSecrets(one))) {
      const source = await readNamedFile(root, candidate);
      if (source === null) continue;
      if (!seen.has(candidate))
        inherited.push(...(await fileSymbols(root, candidate, source, seen.add(candidate))).exports);
      break;
    }
  }
  return { exports: unique([...exports, ...inherited.filter((name) => name !== 'default')]), imports };
}
