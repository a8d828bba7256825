import { isUtf8 } from 'node:buffer';
import type { Problem } from '../model/documents';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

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

export function decode(bytes: Uint8Array): Decoded {
  const { encoding, body } = sniff(bytes);
  const text = toText(body, encoding);
  return { text: text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text, encoding };
}

/** Western text has an accent here and there. A run of them is another code page, which we cannot name. */
export function encodingProblems({ text, encoding }: Decoded): Problem[] {
  const at = encoding === 'windows-1252' ? text.search(/[\x80-\uffff]{4}/) : -1;
  const message =
    'The file is not UTF-8, and this line does not read as Windows-1252 either. Save it as UTF-8.';
  return at < 0
    ? []
    : [
        {
          code: 'encoding-unknown',
          severity: 'warning',
          line: text.slice(0, at).split('\n').length,
          message,
        },
      ];
}

/** Encodes `text` as `original` was. Lines that did not change keep their exact bytes. */
export function encodeLike(original: Uint8Array, text: string): Uint8Array {
  const { encoding, mark, body } = sniff(original);
  // Losing the code page is better than losing characters that it cannot hold.
  if (encoding === 'windows-1252' && toText(toBytes(text, encoding), encoding) !== text) {
    return encodeLike(Buffer.from(toText(body, encoding)), text);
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

function sniff(bytes: Uint8Array): { encoding: Encoding; mark: Buffer; body: Buffer } {
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const [marked, mark = []] = MARKS.find(([, mark]) => mark.every((byte, at) => all[at] === byte)) ?? [];
  return { encoding: marked ?? guess(all), mark: Buffer.from(mark), body: all.subarray(mark.length) };
}

function guess(bytes: Buffer): Encoding {
  const head = bytes.subarray(0, 512);
  if (head.includes(0)) {
    const zerosAt = (parity: number) => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
    const [even, odd] = [zerosAt(0), zerosAt(1)];
    if (odd > head.length / 8 && odd > even * 4) return 'utf-16le';
    if (even > head.length / 8 && even > odd * 4) return 'utf-16be';
  }
  if (isUtf8(bytes)) return 'utf-8';
  // UTF-8 with a few damaged bytes still holds sound sequences, which a code page almost never does.
  const text = bytes.toString('utf8');
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return count(/[\x80-\ufffc]/g) >= count(/\ufffd/g) ? 'utf-8' : 'windows-1252';
}

function splitLines(body: Buffer, encoding: Encoding) {
  const wide = encoding.startsWith('utf-16');
  const parts = (wide ? toText(body, encoding) : body.toString('latin1')).split(/(\r\n?|\n)/);
  return parts.flatMap((part, index) => {
    if (index % 2) return [];
    const bytes = wide ? toBytes(part, encoding) : Buffer.from(part, 'latin1');
    return { bytes, text: toText(bytes, encoding), end: parts[index + 1] };
  });
}

function toText(bytes: Buffer, encoding: Encoding): string {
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
