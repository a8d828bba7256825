/** The few decisions that a pull request names, and where the others are. */
import { FrontMatter } from '../../formats/text/frontMatter';
import { blocks, listItem, plain, proseLines, unwrap } from '../../formats/text/markdown';
import { bullets, code, paragraphs } from '../../formats/text/render';
import { asList, asRecord, asText } from '../../formats/text/yaml';
import { count, unique } from '../../model/lists';
import type { Phase } from '../../model/planning/project';
import { shorten } from './wording';

const MAX_DECISIONS = 8;
const MAX_DECISION = 220;
const DECISION_FIELDS = ['decision', 'choice', 'what', 'summary', 'title', 'description', 'desc'];
const DECISIONS_HEADING = /^(?:key )?decisions(?: made)?$/i;
// `**Rationale:** It is simpler`, which says nothing without its decision.
const LABELLED_DETAIL = /^\W*(?:rationale|why|reason|impact|context|alternatives?|trade-?offs?|outcome)\b/i;
// `None - followed the plan as written`
const NO_DECISION = /^(?:none|n\/a)\b(?! of)/i;

/** The user's own decisions and those made in each plan take turns, so that no source crowds out the others. */
export function keyDecisions(phase: Phase, summaryTexts: readonly string[]): string {
  const agreed = (phase.folder?.context?.value.decisions ?? [])
    .filter(({ binding }) => binding)
    .map(({ written }) => statement(written));
  const byPlan = summaryTexts.map(decisionsOf);
  const distinct = (texts: string[]) =>
    unique(texts.filter((text) => text && !NO_DECISION.test(plain(text))));
  const ranked = distinct(inTurns([agreed, inTurns(byPlan)]));
  const chosen = ranked.slice(0, MAX_DECISIONS);
  const shown = distinct([...agreed, ...byPlan.flat()]).filter((text) => chosen.includes(text));
  const others = ranked.length - chosen.length;
  return paragraphs(
    bullets(shown.map((text) => shorten(text, MAX_DECISION))),
    others > 0 && `The files in ${code(phase.folder?.path ?? '')} record ${count(others, 'more decision')}.`,
  );
}

/** From a summary's front matter, where each is a text or has a rationale beside it, or else from its section. */
function decisionsOf(summaryText: string): string[] {
  const front = new FrontMatter(summaryText);
  const stated = front.value('key_decisions') ?? front.value('decisions');
  const listed = asList(stated).map((item) => {
    const fields = asRecord(item);
    const said = DECISION_FIELDS.map((name) => asText(fields[name])).find(Boolean);
    return said ?? asText(item);
  });
  if (listed.length) return listed;
  const lines = blocks(proseLines(front.body)).find(({ text }) => DECISIONS_HEADING.test(text))?.lines ?? [];
  return lines.flatMap((line, index) => {
    const item = listItem(line);
    return item?.indent === 0 && !LABELLED_DETAIL.test(item.text) ? unwrap(lines, index, item.text).text : [];
  });
}

/** The first of each list, then the second of each, and so on. */
function inTurns(lists: readonly string[][]): string[] {
  const placed = lists.flatMap((list) => list.map((text, turn) => ({ text, turn })));
  return placed.sort((a, b) => a.turn - b.turn).map(({ text }) => text);
}

/** Its first line. Where that leads up to a list, as "Handle errors in three tiers:" does, the list too. */
function statement(written: string): string {
  const [first, ...below] = proseLines(written);
  const lead = first?.text.trim() ?? '';
  if (lead && !/[:：]\**$/.test(lead)) return lead;
  const items = below.map((line) => listItem(line)?.text ?? line.text.trim()).filter(Boolean);
  return `${lead} ${items.join('; ')}`.trim();
}
