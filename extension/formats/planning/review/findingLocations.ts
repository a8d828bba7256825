/** Where in the code a finding of a review is. */
import type { Finding } from '../../../model/planning/basics';
import { field, type Line, listItem, plain, unwrap } from '../../text/markdown';
import { cleanPath } from '../../text/references';

// "7", "7-9", "7:12", "7, 40-42"
const NUMBERS = String.raw`\d+(?:[-–:]L?\d+)?(?:, ?\d+(?:[-–]\d+)?)*`;
// "a.ts:7", "a.ts#L7-L9"
const PLACE = new RegExp(String.raw`^(.*?)(?:(?::|#L)(${NUMBERS}).*)?$`);
// The end of "`a.ts` line 7", "a.ts, lines 7-9" and "`a.ts` (at line 7)"
const LINE_IN_WORDS = new RegExp(
  String.raw`(\`?),? ?\(?(?:at |around |~)?\b(?:lines?:? ~?|L)(${NUMBERS})\)?`,
  'gi',
);
// src/a   a.js   Makefile
const FILE_NAME = /\/|\.\w+$|^(Makefile|Dockerfile|Gemfile|Rakefile|Justfile|Procfile|LICENSE)$/;

export function findingLocations(lines: Line[]): Finding['locations'] {
  const at = lines.findIndex((line) => /^(files?|locations?|文件)$/.test(field(line.text)?.name ?? ''));
  if (at < 0) return [];
  const { text, last } = unwrap(lines, at, field(lines[at]?.text ?? '')?.value ?? '');
  const below = text ? [] : lines.slice(last + 1).filter((line) => line.text.trim());
  const end = below.findIndex((line) => !listItem(line));
  const written = [text, ...below.slice(0, end < 0 ? undefined : end).map((line) => listItem(line)?.text)]
    .join(', ')
    .slice(0, 4000);
  const withColons = written.replace(LINE_IN_WORDS, (whole, mark: string, numbers: string, at: number) =>
    mark || (/\.\w+$/.test(written.slice(0, at)) && !whole.startsWith('L')) ? `:${numbers}${mark}` : whole,
  );
  const pieces = withColons.includes('`')
    ? withColons.split('`').filter((_, index) => index % 2)
    : plain(withColons).split(/[,;] (?!\d)/);

  const found: Finding['locations'] = [];
  for (const piece of pieces) {
    const [, written = '', numbers] = PLACE.exec(piece.trim()) ?? [];
    const name = cleanPath(written);
    if (numbers === undefined) {
      if (isFileAlone(name, found.length === 0)) found.push({ file: name, line: null });
      continue;
    }
    // ":40" and "function_name:40" are lines of the file before them.
    const file = FILE_NAME.test(name) ? name : found.at(-1)?.file;
    if (!file) continue;
    if (file !== name && found.at(-1)?.line === null) found.pop();
    found.push(...numbers.split(',').map((number) => ({ file, line: parseInt(number) })));
  }
  return found;
}

/** Later code spans are often the names of functions. */
function isFileAlone(name: string, isFirst: boolean): boolean {
  if (!name || /^(n\/a|none|multiple|various)$/i.test(name)) return false;
  return isFirst ? !/\s|\(\)/.test(name) : /^\S+\/\S+\.\w+$|^[\w-]+\.\w{1,4}$/.test(name);
}
