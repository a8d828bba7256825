import { PARSERS, readFully } from '../support/parsers';
import { report } from './measure';

const SMALL = 12_000;
const GROWTH = 8;
/** Quadratic time would grow 64 times. */
const LIMIT = 24;
/** Below this, a time is mostly noise. */
const FLOOR_MS = 10;

const FILLERS = [
  ' ',
  '\n',
  'a',
  '1',
  '[',
  '*',
  '`',
  '|',
  '#',
  '-',
  '(',
  '"',
  ', ',
  'A-',
  '<name ',
  '<task ',
  '<task>\n',
  '```\n',
  '<!--\n',
  '- [ ] a\n',
  '# a\n',
  'k: v\n',
  '| a |\n',
  '**Goal**: a\n',
  '### WR-1: a\n',
  '- **A-01**: a\n',
  'Status: done\n',
];
const LEADS = [
  '',
  '---\nwave: ',
  '- [ ] Phase 1: ',
  '### Phase 1: a\n**Requirements**: ',
  '<task><files>',
  '### WR-01: a\n**File:** ',
  '| Phase | Status | Req |\n|-|-|-|\n',
];

function time(parser, text) {
  const start = performance.now();
  readFully(parser, text);
  return performance.now() - start;
}

/** Long lines and unclosed marks of every kind, through every parser. */
export function linearity() {
  const results = Object.entries(PARSERS).flatMap(([name, parser]) =>
    LEADS.flatMap((lead) =>
      FILLERS.map((filler) => {
        const at = (size) => time(parser, `${lead}${filler.repeat(size / filler.length)}x`);
        const small = at(SMALL);
        // Quadratic work shows at the small size already, so what is quick there needs no large run.
        if (small < FLOOR_MS) return { growth: 0 };
        const growth = Math.min(at(SMALL * GROWTH), at(SMALL * GROWTH)) / Math.max(small, FLOOR_MS);
        return { growth, label: `${name} on ${JSON.stringify(lead + filler)}…` };
      }),
    ),
  );
  const worst = results.reduce((a, b) => (b.growth > a.growth ? b : a));
  report(
    `worst growth in time for ${GROWTH} times the hostile input`,
    worst.growth,
    LIMIT,
    `${worst.label}, of ${results.length} cases`,
  );
}
