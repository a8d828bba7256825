import { isUtf8 } from 'node:buffer';
import type { Problem } from '../../model/planning/documents';
import { GsdError } from '../../model/errors';
import type { CodePage } from './codePages';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252' | CodePage;

export interface Decoded {
  /** With LF line ends and no byte-order mark. */
  text: string;
  encoding: Encoding;
}

/** Bytes 0x80 to 0x9f, where Windows-1252 differs from Latin-1. Some Node versions confuse the two. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const MARKS: [Encoding, number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** `codePage` is for bytes that are not Unicode. Without it they are taken for Windows-1252. */
export function decode(bytes: Uint8Array, codePage?: CodePage): Decoded {
  const { encoding, body } = sniff(bytes, codePage);
  const text = toText(body, encoding);
  return { text: text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text, encoding };
}

// Western text has an accent here and there. GBK and Windows-1251 give runs of them, such as "ÈÎÎñ".
const RUN_OF_ACCENTS = String.raw`[^\0-\x7f]{4}`;
// In Shift-JIS every other byte may be plain: "ƒ^ƒXƒN".
const SHIFT_JIS_PAIRS = `(?:[${WINDOWS_1252}][^\\0-?]){3}`;
const OTHER_CODE_PAGE = new RegExp(`${RUN_OF_ACCENTS}|${SHIFT_JIS_PAIRS}`);

/** The first line that was not decoded as its author meant it, or null. */
export function undecodedLine({ text, encoding }: Decoded): number | null {
  // GBK holds enough sound sequences to pass for damaged UTF-8.
  const damage = encoding === 'utf-8' ? text.search(/\ufffd[^\0-\x7f]{0,2}\ufffd/) : -1;
  const at = encoding === 'windows-1252' ? text.search(OTHER_CODE_PAGE) : damage;
  return at < 0 ? null : text.slice(0, at).split('\n').length;
}

export function encodingProblem(line: number): Problem {
  const message =
    'This line could not be decoded. Set files.encoding to the code page of the file, or save it as UTF-8.';
  return { code: 'encoding-unknown', severity: 'warning', line, message };
}

/** Encodes `text` as `original` was. Lines that did not change keep their exact bytes. */
export function encodeLike(original: Uint8Array, text: string, codePage?: CodePage): Uint8Array {
  const { encoding, mark, body } = sniff(original, codePage);
  if (isCodePage(encoding) || (encoding === 'utf-8' && !isUtf8(body))) {
    const old = toText(body, encoding);
    const present = new Set(old);
    const added = Array.from(text)
      .filter((character) => character > '\x7f' && !present.has(character))
      .join('');
    if (added && undecodedLine({ text: old, encoding }) !== null) throw unknownCodePage();
    // Losing the code page is better than losing characters that it cannot hold.
    if (toText(toBytes(added, encoding), encoding) !== added) {
      // The mark tells the editor, which is set to that code page, that the file is in it no more.
      return encodeLike(Buffer.from(`${encoding === 'windows-1252' ? '' : '\ufeff'}${old}`), text);
    }
  }
  const before = splitLines(body, encoding);
  const after = text.split(/\r?\n/);
  const usualEnd = before[0]?.end ?? '\n';
  const firstChange = after.findIndex((line, index) => line !== before[index]?.text);
  const shift = before.length - after.length;

  const lines = after.flatMap((line, index) => {
    const shifted = before[index + shift];
    const old = index >= firstChange && firstChange >= 0 && shifted?.text === line ? shifted : before[index];
    const end = index === after.length - 1 ? '' : (old?.end ?? usualEnd);
    return [old?.text === line ? old.bytes : toBytes(line, encoding), toBytes(end, encoding)];
  });
  return Buffer.concat([mark, ...lines]);
}

function unknownCodePage(): GsdError {
  return new GsdError(
    'sdk_fail_fast',
    'A file whose code page is not known cannot take this text. Set files.encoding, or save it as UTF-8.',
  );
}

const isCodePage = (encoding: Encoding) => typeof encoding === 'object' || encoding === 'windows-1252';

function sniff(bytes: Uint8Array, codePage?: CodePage): { encoding: Encoding; mark: Buffer; body: Buffer } {
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const [marked, mark = []] = MARKS.find(([, mark]) => mark.every((byte, at) => all[at] === byte)) ?? [];
  return {
    encoding: marked ?? guess(all, codePage),
    mark: Buffer.from(mark),
    body: all.subarray(mark.length),
  };
}

function guess(bytes: Buffer, codePage?: CodePage): Encoding {
  const head = bytes.subarray(0, 512);
  if (head.includes(0)) {
    const zerosAt = (parity: number) => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
    const [even, odd] = [zerosAt(0), zerosAt(1)];
    if (odd > head.length / 8 && odd > even * 4) return 'utf-16le';
    if (even > head.length / 8 && even > odd * 4) return 'utf-16be';
  }
  if (isUtf8(bytes)) return 'utf-8';
  if (codePage) return codePage;
  // UTF-8 with a few damaged bytes still holds sound sequences, which a code page almost never does.
  const text = bytes.toString('utf8');
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return count(/[\x80-\ufffc]/g) >= count(/\ufffd/g) ? 'utf-8' : 'windows-1252';
}

function splitLines(body: Buffer, encoding: Encoding) {
  const wide = encoding === 'utf-16le' || encoding === 'utf-16be';
  const parts = (wide ? toText(body, encoding) : body.toString('latin1')).split(/(\r\n?|\n)/);
  return parts.flatMap((part, index) => {
    if (index % 2) return [];
    const bytes = wide ? toBytes(part, encoding) : Buffer.from(part, 'latin1');
    return { bytes, text: toText(bytes, encoding), end: parts[index + 1] };
  });
}

function toText(bytes: Buffer, encoding: Encoding): string {
  if (typeof encoding === 'object') return encoding.decode(bytes);
  switch (encoding) {
    case 'utf-8':
    case 'utf-16le':
      return bytes.toString(encoding);
    case 'utf-16be':
      return Buffer.from(bytes.subarray(0, bytes.length & ~1))
        .swap16()
        .toString('utf16le');
    case 'windows-1252':
      return bytes
        .toString('latin1')
        .replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252.charAt(c.charCodeAt(0) - 0x80));
  }
}

function toBytes(text: string, encoding: Encoding): Buffer {
  if (typeof encoding === 'object') return encoding.encode(text);
  switch (encoding) {
    case 'utf-8':
    case 'utf-16le':
      return Buffer.from(text, encoding);
    case 'utf-16be':
      return Buffer.from(text, 'utf16le').swap16();
    case 'windows-1252':
      return Buffer.from(
        text.replace(/[\u0100-\uffff]/g, (c) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(c))),
        'latin1',
      );
  }
}
