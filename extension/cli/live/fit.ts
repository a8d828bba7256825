/** Text in a terminal's cells. */
import { withoutControlCodes } from '../output';

/** What takes two cells: `漢`, `か`, `한`, an emoji, or a full-width form such as `Ａ`. */
const WIDE = /[\p{sc=Han}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60]|\ufe0f/u;

const segmenter = new Intl.Segmenter();
const characters = (text: string) => [...segmenter.segment(text)].map(({ segment }) => segment);
const cellsOf = (character: string) => (WIDE.test(character) ? 2 : 1);

export function widthOf(text: string): number {
  return characters(text).reduce((sum, character) => sum + cellsOf(character), 0);
}

/** One inert line. */
export function flat(text: string): string {
  return withoutControlCodes(text).replace(/\s+/g, ' ').trim();
}

/** At most `width` cells, with an ellipsis where it was cut. */
export function cut(line: string, width: number): string {
  let used = 0;
  let beforeEllipsis = '';
  for (const { segment } of segmenter.segment(line)) {
    used += cellsOf(segment);
    if (used > width) return width > 0 ? `${beforeEllipsis}…` : '';
    if (used < width) beforeEllipsis += segment;
  }
  return line;
}

/** Exactly `width` cells. */
export function cell(text: string, width: number): string {
  const shown = cut(text, width);
  return shown + ' '.repeat(width - widthOf(shown));
}
