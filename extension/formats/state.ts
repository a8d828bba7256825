import type { State } from '../model/documents';
import { PHASE_ID, unpadded } from '../model/ids';
import { FrontMatter } from './frontMatter';
import { blocks, field, type Line, plain, proseLines } from './markdown';
import type { Parser } from './parsed';
import { asRecord, asText } from './yaml';

const LEADING_ID = new RegExp(String.raw`^(?:phase\s*)?(${PHASE_ID})`, 'i');

export const parseState: Parser<State> = (text) => {
  const front = new FrontMatter(text);
  const position = positionLines(proseLines(text, front.bodyLine));
  const inBody = (name: RegExp) => {
    const line = position.find(({ text }) => name.test(field(text)?.name ?? ''));
    return { value: plain(field(line?.text ?? '')?.value ?? ''), line: line?.number ?? 1 };
  };
  const inFront = { value: front.text('current_phase') ?? '', line: front.line('current_phase') ?? 1 };

  const value: State = {
    milestone:
      [front.text('milestone'), front.text('milestone_name')]
        .filter((part) => part && part !== 'milestone')
        .join(' ') || null,
    status: front.text('status') ?? (inBody(/^status$/).value || null),
    phases: [inFront, inBody(/^(current )?phase$/)].flatMap(({ value, line }) => {
      const id = LEADING_ID.exec(value)?.[1];
      return id ? { id: unpadded(id), line } : [];
    }),
    counts: Object.entries(asRecord(front.value('progress')))
      .map(([key, count]) => ({ key, value: parseInt(asText(count)), line: front.line('progress') ?? 1 }))
      .filter((count) => Number.isFinite(count.value)),
  };
  return { value, problems: front.problems };
};

/** Fields are read from their own section, since history further down repeats their names. */
export function positionLines(lines: Line[]): Line[] {
  const all = blocks(lines);
  const section = all.find((block) => /current (position|status|state)|当前/i.test(block.text));
  const firstSection = all.find((block) => block.level > 1)?.line ?? Infinity;
  return section?.lines ?? lines.filter((line) => line.number < firstSection);
}
