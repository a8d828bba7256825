import { groupBy } from '../../../model/lists';
import type { Phase } from '../../../model/planning/project';
import { bullets, code, day, inline, page, paragraphs, section } from '../../text/render';
import { parseContext } from './read';

export interface GatheredDecisions {
  decisions: { topic: string; text: string }[];
  discretion?: string[];
  deferred?: string[];
  references?: string[];
}

const tagged = (tag: string, ...parts: string[]) => `<${tag}>\n${paragraphs(...parts)}\n</${tag}>`;

/** Adds to a phase's CONTEXT.md, numbering on from its last decision. Nothing already there is changed. */
export function withDecisions(
  existing: string | null,
  phase: Pick<Phase, 'title' | 'goal'>,
  gathered: GatheredDecisions,
  at: Date,
): string {
  const { discretion = [], deferred = [], references = [] } = gathered;
  const text = existing ?? emptyContext(phase, at);
  const highest = Math.max(
    0,
    ...parseContext(text, '').value.decisions.map(({ id }) => Number(/-(\d+)/.exec(id)?.[1])),
  );
  const numberedDecisions = gathered.decisions.map((decision, index) => ({
    ...decision,
    id: `D-${String(highest + index + 1).padStart(2, '0')}`,
  }));
  // A topic with one of these words would release its decisions from being cited.
  const topics = [
    ...groupBy(numberedDecisions, ({ topic }) =>
      /discretion|deferred|informational|folded/i.test(topic) ? 'Other' : topic,
    ),
  ].map(([topic, members]) =>
    section(`### ${inline(topic)}`, members.map(({ id, text }) => `- **${id}:** ${inline(text)}`).join('\n')),
  );
  const additions = {
    decisions: paragraphs(...topics, section("### Claude's Discretion", bullets(discretion))),
    canonical_refs: references.map((path) => `- ${code(path)}`).join('\n'),
    deferred: bullets(deferred),
  };
  return Object.entries(additions).reduce(
    (edited, [tag, added]) => (added ? addInside(edited, tag, added) : edited),
    text,
  );
}

/** Releases decisions that have moved to another phase, and says where to. */
export function deferDecisions(text: string, ids: readonly string[], to: string): string {
  const lines = new Map(
    parseContext(text, '')
      .value.decisions.filter(({ id }) => ids.includes(id))
      .map(({ id, line }) => [line, id]),
  );
  return text
    .split('\n')
    .map((source, index) => {
      const id = lines.get(index + 1);
      return id
        ? source.replace(
            new RegExp(String.raw`${id}(?: ?[[(][^\])]*[\])])?`),
            `${id} [deferred to phase ${to}]`,
          )
        : source;
    })
    .join('\n');
}

function emptyContext({ title, goal }: Pick<Phase, 'title' | 'goal'>, at: Date): string {
  return page(
    `# ${inline(title)} - Context`,
    `**Gathered:** ${day(at)}\n**Status:** Ready for planning`,
    tagged('domain', '## Phase Boundary', inline(goal ?? title)),
    tagged('decisions', '## Implementation Decisions'),
    tagged('canonical_refs', '## Canonical References'),
    tagged('deferred', '## Deferred Ideas'),
  );
}

function addInside(text: string, tag: string, added: string): string {
  const at = text.lastIndexOf(`\n</${tag}>`);
  if (at >= 0) return `${text.slice(0, at).trimEnd()}\n\n${added}${text.slice(at)}`;
  // Wrapping the new decisions alone would hide the old ones, which stand unwrapped.
  return `${text.trimEnd()}\n\n${tag === 'decisions' ? `## More Decisions\n\n${added}` : tagged(tag, added)}\n`;
}
