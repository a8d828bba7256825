import { lazy } from '../../../model/lists';
import type { ContextDocument, Decision, Problem } from '../../../model/planning/documents';
import {
  afterLabel,
  heading,
  type Line,
  listItem,
  plain,
  proseLines,
  unwrap,
  verbatim,
} from '../../text/markdown';
import type { Parser } from '../../text/parser';

// `**D-01:** Use SQLite`, `D03-01: Use SQLite`.
const LEADING_ID = /^(\*\*)?(D\d{0,3}-\d{1,4}[a-z]?)\b(.*)/;
// What follows the id in `**D-01 amendment:** Use WAL mode`. The decision itself may be an earlier phase's.
const AMENDMENT = /^ (?:\p{L}[\p{L}\d-]* ?){1,4}(?:\([^()]*\) ?)?(?:[:：]|\*\*)/u;
const NOT_BINDING = /discretion|deferred|informational|folded/i;

export const parseContext: Parser<ContextDocument> = (text) => {
  const read = lazy(() => readDecisions(text));
  const value: ContextDocument = {
    get decisions() {
      return read().decisions;
    },
  };
  return { value, problems: () => read().problems };
};

/**
 * The index of the first line that is no longer part of the decision at `start`. Under a bullet, that which is
 * indented belongs to it. Under a heading or a paragraph, all up to the next heading, tag or decision does.
 */
function endOfDecision(lines: readonly Line[], start: number, lastWrapped: number): number {
  const first = lines[start];
  const bullet = first ? listItem(first) : undefined;
  let end = lastWrapped + 1;
  for (let line = lines[end]; line; line = lines[++end]) {
    const words = line.text.trim();
    const isOutdented = bullet && words && line.text.search(/\S/) <= bullet.indent;
    const startsAnother = LEADING_ID.test(listItem(line)?.text ?? words);
    if (isOutdented || startsAnother || heading(line.text) || /^<\/?[a-z_]+>$/.test(words)) break;
  }
  return end;
}

function readDecisions(text: string): { decisions: Decision[]; problems: Problem[] } {
  const lines = proseLines(text);
  const source = text.split('\n');
  const wrapped = lines.some((line) => line.text.trim() === '<decisions>');
  const decisions = new Map<string, Decision>();
  const problems: Problem[] = [];
  let inside = !wrapped;
  let topic = '';

  for (const [index, line] of lines.entries()) {
    const tag = /^<(\/?)(decisions|deferred)>$/.exec(line.text.trim());
    if (tag) inside = tag[2] === 'decisions' ? !tag[1] : Boolean(tag[1]) && !wrapped;
    const title = heading(line.text)?.text;
    const start = title ?? listItem(line)?.text ?? line.text.trim();
    const [, bold, id, rest = ''] = LEADING_ID.exec(start) ?? [];
    if (!id) topic = title ?? topic;
    if (!inside || !id) continue;
    if (AMENDMENT.test(rest)) {
      const amended = decisions.get(id);
      if (amended) amended.written += `\n${verbatim(unwrap(lines, index, start).text)}`;
      continue;
    }
    if (decisions.has(id)) continue;

    // Only an id that leads a line defines a decision. Anywhere else it is a reference.
    const [lead, remark = ''] =
      /^(?:\*\*)?\s?(\[[^\]]*\]|\([^)]*\))?(?:\*\*)?\s?(?:[:：—–.-]|\*\*)/.exec(rest) ?? [];
    if (lead) {
      const said = unwrap(lines, index, rest.slice(lead.length));
      const words = afterLabel(`${bold ?? ''}${lead}`, said.text);
      const below = source.slice(said.last + 1, endOfDecision(lines, index, said.last));
      decisions.set(id, {
        id,
        line: line.number,
        text: plain(words),
        written: [verbatim(words), ...below].join('\n').trim(),
        binding: !NOT_BINDING.test(`${topic} ${remark}`),
      });
    } else if (bold) {
      const message = `${id} cannot be read as a decision. Write it as "- **${id}:** text".`;
      problems.push({ code: 'decision-unreadable', severity: 'warning', line: line.number, message });
    }
  }
  return { decisions: [...decisions.values()], problems };
}
