/** The code pages that the editor's `files.encoding` can name. */
import { lazy } from '../../model/lists';

export interface CodePage {
  decode(bytes: Uint8Array): string;
  /** A character that it lacks becomes a question mark. */
  encode(text: string): Buffer;
}

/** The editor's names that are not those of the web, even with a dash before their number. */
const LABELS: Record<string, string | undefined> = {
  shiftjis: 'shift_jis',
  eucjp: 'euc-jp',
  euckr: 'euc-kr',
  koi8r: 'koi8-r',
  koi8u: 'koi8-u',
  cp950: 'big5',
  big5hkscs: 'big5',
  macroman: 'macintosh',
};

const known = new Map<string, CodePage | undefined>();

/** Undefined for Unicode, which is told from the bytes, and for a name that this Node cannot decode. */
export function codePageNamed(name: string): CodePage | undefined {
  if (!known.has(name)) known.set(name, /^utf/i.test(name) ? undefined : load(name));
  return known.get(name);
}

function load(name: string): CodePage | undefined {
  const label = LABELS[name] ?? name.replace(/^windows(?=\d)/, 'windows-').replace(/^iso8859/, 'iso-8859-');
  try {
    const decoder = new TextDecoder(label);
    // Some Node versions take this one for Latin-1, so it has a decoder of ours.
    if (decoder.encoding === 'windows-1252') return undefined;
    const decode = (bytes: Uint8Array) => decoder.decode(bytes);
    const table = lazy(() => bytesByCharacter(decode));
    const bytesOf = (character: string) => table().get(character) ?? ['?'.charCodeAt(0)];
    return { decode, encode: (text) => Buffer.from(Array.from(text).flatMap(bytesOf)) };
  } catch {
    return undefined;
  }
}

/** Node can decode these and not encode them, so every sequence of one or two bytes is tried. */
function bytesByCharacter(decode: CodePage['decode']): Map<string, number[]> {
  const table = new Map<string, number[]>();
  const note = (...bytes: number[]) => {
    const text = decode(Uint8Array.from(bytes));
    const isCharacter = text.length === 1 && text !== '\ufffd';
    if (isCharacter && !table.has(text)) table.set(text, bytes);
    return isCharacter;
  };
  for (let first = 0; first < 0x100; first++) {
    if (note(first)) continue;
    for (let second = 0x40; second < 0x100; second++) note(first, second);
  }
  return table;
}
