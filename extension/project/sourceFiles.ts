import { readFile, stat } from 'node:fs/promises';
import { decode } from '../formats/text/encoding';
import { confine } from '../system/confine';
import { MAX_FILE_BYTES } from './fileCache';

/**
 * The text of a file that a plan or a model names. Null where it is missing, binary, too large, secret
 * or outside the project, so that naming a file never gets at more than the tools could.
 */
export async function readNamedFile(root: string, path: string): Promise<string | null> {
  try {
    const { absolute } = await confine(root, path);
    const stats = await stat(absolute);
    if (!stats.isFile() || stats.size > MAX_FILE_BYTES) return null;
    const { text } = decode(await readFile(absolute));
    return text.includes('\0') ? null : text;
  } catch {
    return null;
  }
}

export function lineCount(text: string): number {
  return text.split('\n').length - Number(text === '' || text.endsWith('\n'));
}
