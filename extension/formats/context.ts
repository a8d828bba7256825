import type { Context, Decision, Problem } from '../model/documents';
import { lazy } from '../model/lists';
import { heading, listItem, plain, proseLines, unwrap } from './markdown';
import type { Parser } from './parsed';

const NOT_BINDING = /discretion|deferred|informational|folded/i;

export const parseContext: Parser<Context> = (text) => {
  const read = lazy(() => readDecisions(text));
  const value: Context = {
    get decisions() {
      return read().decisions;
    },
  };
  return { value, problems: () => read().problems };
};

function readDecisions(text: string): { decisions: Decision[]; problems: Problem[] } {
  const lines = proseLines(text);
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
    const [, bold, id, rest = ''] = /^(\*\*)?(D\d{0,3}-\d{1,4}[a-z]?)\b(.*)/.exec(start) ?? [];
    if (!id) topic = title ?? topic;
    if (!inside || !id || decisions.has(id)) continue;

    // Only an id that leads a line defines a decision. Anywhere else it is a reference.
    const [lead, remark = ''] =
      /^(?:\*\*)?\s?(\[[^\]]*\]|\([^)]*\))?(?:\*\*)?\s?(?:[:：—–.-]|\*\*)/.exec(rest) ?? [];
    if (lead) {
      const said = plain(unwrap(lines, index, rest.slice(lead.length)).text);
      decisions.set(id, {
        id,
        line: line.number,
        text: said,
        binding: !NOT_BINDING.test(`${topic} ${remark}`),
      });
    } else if (bold) {
      const message = `${id} cannot be read as a decision. Write it as "- **${id}:** text".`;
      problems.push({ code: 'decision-unreadable', severity: 'warning', line: line.number, message });
    }
  }
  return { decisions: [...decisions.values()], problems };
}
