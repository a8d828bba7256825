/** Which recommendations of different investigations cannot both be followed. */
import { baseName, slug } from '../../model/planning/ids';
import { splitLocation } from '../text/locations';
import type { Recommendation } from './investigation';

const OPPOSED = ['add remove', 'change keep', 'change remove', 'keep remove'];
const REMOVE_THE = '(?:drop|delete|remove) (?:the |this )?(?:whole |entire |unused |dead )?';
// "Drop it.", "Delete the whole file", "Remove src/old.js, which nothing imports"
const REMOVED = new RegExp(String.raw`^${REMOVE_THE}\x60?([\w./-]*\w)(?!['’\w])`, 'i');

/** Two that concern one file disagree only where they are shown to concern one part of it. */
export function disagree(a: Recommendation, b: Recommendation): boolean {
  const [here, there] = [splitLocation(a.file), splitLocation(b.file)];
  const isOpposed = OPPOSED.includes([a.action, b.action].sort().join(' '));
  if (!here.path || here.path !== there.path || !isOpposed) return false;
  if (removesFile(a) || removesFile(b)) return true;
  if (a.part && b.part && slug(a.part) === slug(b.part)) return true;
  if (!here.lines || !there.lines) return false;
  return here.lines.first <= there.lines.last && there.lines.first <= here.lines.last;
}

function removesFile({ action, file, part, text }: Recommendation): boolean {
  const { path, lines } = splitLocation(file);
  const namesFile = (words = '') =>
    /^(?:it|(?:the )?(?:whole )?(?:file|module))$/i.test(words) || baseName(words) === baseName(path);
  if (action !== 'remove') return false;
  return part ? namesFile(part) : !lines && namesFile(REMOVED.exec(text)?.[1]);
}
