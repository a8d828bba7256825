import type { Span, State } from '../../../model/planning/documents';
import { PHASE_ID, unpadded } from '../../../model/planning/ids';
import { FrontMatter } from '../../text/frontMatter';
import { blocks, field, type Line, plain, proseLines } from '../../text/markdown';
import type { Parser } from '../../text/parser';
import { cells } from '../../text/tables';
import { asRecord, asText } from '../../text/yaml';

const LEADING_ID = new RegExp(String.raw`^(?:phase\s*)?(${PHASE_ID})`, 'i');

export const parseState: Parser<State> = (text) => {
  const front = new FrontMatter(text);
  const position = fieldsIn(positionLines(proseLines(text, front.bodyLine)));
  const inBody = (name: RegExp) => {
    const found = position.find((one) => name.test(one.name));
    return { value: plain(found?.value ?? ''), line: found?.line ?? 1 };
  };
  const inFront = { value: front.text('current_phase') ?? '', line: front.line('current_phase') ?? 1 };

  const value: State = {
    milestone:
      [front.text('milestone'), front.text('milestone_name')]
        .filter((part) => part && part !== 'milestone')
        .join(' ') || null,
    status: front.text('status') ?? (inBody(/^status$/).value || null),
    statusLine: inBody(/^status$/).value,
    lastActivity: [front.text('stopped_at'), inBody(/^last activity$/).value].filter(Boolean).join(' '),
    phases: [inFront, inBody(/^(current )?phase$/)].flatMap(({ value, line }) => {
      const id = LEADING_ID.exec(value)?.[1];
      return id ? { id: unpadded(id), line } : [];
    }),
    get counts() {
      return Object.entries(asRecord(front.value('progress')))
        .map(([key, count]) => ({ key, value: parseInt(asText(count)), line: front.line('progress') ?? 1 }))
        .filter((count) => Number.isFinite(count.value));
    },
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

export interface Field extends Span {
  /** In lower case. */
  name: string;
  value: string;
}

/** Each `Name: value` line, and each table row of two cells, such as `| **Status** | Ready |`. */
export function fieldsIn(lines: readonly Line[]): Field[] {
  return lines.flatMap((line, index): Field | [] => {
    const found = field(line.text);
    if (found) {
      const column = line.text.trimEnd().length - found.value.length;
      return { ...found, line: line.number, column, length: found.value.length };
    }
    const isHeader = /^\s*\|[\s|:-]+$/.test(lines[index + 1]?.text ?? '');
    const [name, value, ...more] = line.text.trimStart().startsWith('|') && !isHeader ? cells(line) : [];
    if (!name || !value || more.length > 0) return [];
    return { ...value, name: plain(name.text).toLowerCase().replace(/:$/, ''), value: value.text };
  });
}
