/** Are the specs in `.ultra/specs/` solid enough to break down? */
import { blocks, heading, type Line, listItem, proseLines } from '../text/markdown';
import { tables } from '../text/tables';

type Need = [what: string, title: RegExp, atLeast: number, holds?: RegExp];

const NEEDS: Record<string, Need[] | undefined> = {
  'product.md': [
    ['2 personas', /persona/i, 2],
    ['3 scenarios', /scenario/i, 3],
    ['stories with Given, When and Then', /stor(y|ies)/i, 1, /given[^]*when[^]*then/i],
    ['excluded features', /exclu|out of scope|features? out|non-goal|won.t/i, 1],
    ['a numeric goal', /goal|metric|success/i, 1, /\d/],
  ],
  'architecture.md': [
    ['3 measurable quality goals', /quality/i, 3, /\d[^]*\n.*\d[^]*\n.*\d/],
    ['a stack with its reasons', /stack|technolog/i, 1, /because|rationale|reason|why|since|so that/i],
    ['building blocks', /building block|components|modules/i, 1],
    ['a runtime scenario', /runtime/i, 1],
  ],
  'discovery.md': [
    ['evidence of demand', /demand|evidence/i, 1],
    ['a market size', /market/i, 1, /\d/],
    ['2 competitors', /competit/i, 2],
    ['3 trade-offs', /trade.?off/i, 3],
  ],
};

/** What a spec lacks, each as a sentence. */
export function specGaps(name: string, text: string): string[] {
  const lines = proseLines(text);
  const unclear = lines
    .filter((line) => /\[NEEDS CLARIFICATION/i.test(line.text))
    .map(({ number }) => `${name}:${number} needs clarification.`);
  const lacking = (NEEDS[name] ?? []).filter(([, title, atLeast, holds]) => {
    const titled = blocks(lines).filter((block) => block.level > 1 && title.test(block.text));
    const body = titled
      .flatMap((block) => block.lines)
      .map((line) => listItem(line)?.text ?? (heading(line.text) ? '' : line.text))
      .join('\n');
    const sameLevel = titled.filter(({ level }) => level === titled.at(-1)?.level).length;
    const amount = Math.max(body.trim() ? sameLevel : 0, ...titled.map((block) => entries(block.lines)));
    return amount < atLeast || holds?.test(body) === false;
  });
  return [...unclear, ...lacking.map(([what]) => `${name} needs ${what}.`)];
}

/** A section's entries are its subheadings, or else its table rows or list items. */
function entries(lines: Line[]): number {
  const below = blocks(lines);
  const rows = tables(lines).flatMap((table) => table.rows).length;
  return (
    below.filter(({ level }) => level === below[0]?.level).length ||
    rows ||
    lines.filter((line) => listItem(line)?.indent === 0).length
  );
}
