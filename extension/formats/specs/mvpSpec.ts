/** `planning/MVP_SPEC.md`: the features that a first version must and should have. */
import { appendToSection } from '../text/edits';
import { blocks, listItem, plain, proseLines, unwrap, verbatim } from '../text/markdown';
import { inline } from '../text/render';

export interface MvpFeature {
  name: string;
  priority: 'Must' | 'Should';
  /** All that the list says of it. */
  text: string;
}

const BOLD_NAME = /^\*\*(.+?)\*\*/;

function listed(text: string) {
  return blocks(proseLines(text)).flatMap(({ text: title, lines }) => {
    const priority = /^\W*(must|should)[- ]haves?\b/i.exec(plain(title))?.[1]?.toLowerCase();
    return lines.flatMap((line, index) => {
      const item = priority ? listItem(line) : null;
      if (!item || item.indent > 1) return [];
      const { text: whole, last } = unwrap(lines, index, item.text);
      const name =
        plain(BOLD_NAME.exec(whole)?.[1] ?? whole)
          .split(/:| [—–-] /)[0]
          ?.trim() ?? '';
      const after = lines.slice(last + 1).findIndex((below) => !/^\s+\S/.test(below.text));
      const said = verbatim(whole).replace(BOLD_NAME, '$1');
      const wish: MvpFeature = { name, priority: priority === 'must' ? 'Must' : 'Should', text: said };
      return {
        wish,
        first: line.number,
        length: last - index + 1 + (after < 0 ? lines.length - last - 1 : after),
      };
    });
  });
}

export function mvpFeatures(text: string): MvpFeature[] {
  return listed(text).map(({ wish }) => wish);
}

/** Moves a feature's lines to the list of what is left out. */
export function deferFeature(text: string, name: string): string {
  const found = listed(text).find(({ wish }) => wish.name === name);
  if (!found) return text;
  const lines = text.split('\n');
  const moved = lines.splice(found.first - 1, found.length);
  return appendToSection(lines.join('\n'), /won.?t[- ]have|^deferred/i, moved.join('\n'), "## Won't Have");
}

export function noteScopeChange(text: string, name: string, change: string): string {
  const line = `- ${inline(`${name}: ${change}`)}`;
  return text.includes(line) ? text : appendToSection(text, /^scope changes/i, line, '## Scope Changes');
}
