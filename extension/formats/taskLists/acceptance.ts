/** What a task of a list says must hold once it is done. docs/files.md lists the forms. */
import { oneOf } from '../../model/patterns';
import { field, heading, type Line, listItem, plain, proseLines } from '../text/markdown';

const CRITERIA = oneOf`criteria, criterion, tests?, checks?`;
// "Acceptance", "Acceptance criteria", "AC", "Done when", "Verification"
const ACCEPTANCE = new RegExp(`^(?:acceptance(?: ${CRITERIA})?|ac|done when|verification)$`);
/** Most tasks hold none of these words, and need no closer look. */
const MAY_HOLD_ONE = /acceptance|\bac\b|done when|verification/i;

/** Whether a heading, a label or the name of a field or column introduces acceptance lines. */
export function namesAcceptance(title: string): boolean {
  return ACCEPTANCE.test(title.replace(/[:：]\s*$/, '').toLowerCase());
}

/** The acceptance lines of a text, as written, without their labels. Empty where it has none. */
export function acceptanceIn(text: string): string {
  if (!MAY_HOLD_ONE.test(text)) return '';
  const source = text.split('\n');
  const lines = proseLines(text);
  const found: string[] = [];
  for (let at = 0; at < lines.length; at++) {
    const label = labelOf(lines[at]?.text ?? '');
    if (!label) continue;
    const first = at + 1;
    for (let next = lines[at + 1]; next && label.holds(next); next = lines[at + 1]) at++;
    found.push(label.value, ...source.slice(first, at + 1));
  }
  return found.join('\n').trim();
}

interface Label {
  /** What stands after it on its own line. */
  value: string;
  holds: (below: Line) => boolean;
}

const indentOf = (text: string) => text.search(/\S/);

function labelOf(text: string): Label | null {
  const title = heading(text);
  if (title) {
    const holds = (below: Line) => (heading(below.text)?.level ?? Infinity) > title.level;
    return namesAcceptance(plain(title.text)) ? { value: '', holds } : null;
  }
  const item = listItem({ number: 0, text });
  const { name, value } = field(text) ?? { name: plain(item?.text ?? text), value: '' };
  if (!namesAcceptance(name)) return null;
  // Under a label that is no bullet itself, a list need not be indented.
  const isOwnList = (below: Line) =>
    !item && !value && listItem(below) !== null && indentOf(below.text) === indentOf(text);
  const holds = (below: Line) =>
    !below.text.trim() || indentOf(below.text) > indentOf(text) || isOwnList(below);
  return { value, holds };
}
