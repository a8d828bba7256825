import { expect, test } from 'vitest';
import { carryOver } from '../../../../extension/formats/planning/review/carryOver';
import { parseReview } from '../../../../extension/formats/planning/review/read';
import { renderReview } from '../../../../extension/formats/planning/review/write';
import { lines } from '../../../support/planning';

const HEAD = { folder: '01-work', title: 'Work', depth: 'quick', files: ['a.js'], notes: [] };
const hazard = (line, source) => ({
  severity: 'warning',
  file: 'a.js',
  title: 'Eval',
  issue: 'Bad.',
  fix: 'Parse.',
  byScan: true,
  line,
  source,
});
const read = (text) => parseReview(text, '').value;
const listed = (text) =>
  read(text).findings.map(({ id, status, locations: [at] }) => `${id} ${at.line} ${status}`);

/** Reviews these files, in which each line with `eval` is a hazard. */
function review(text, files) {
  const found = (files['a.js'] ?? '')
    .split('\n')
    .flatMap((source, at) => (source.includes('eval') ? hazard(at + 1, source) : []));
  const sources = new Map<string, string>(Object.entries(files));
  const { kept, fresh } = carryOver({ text, earlier: read(text).findings, found, sources, fixed: new Map() });
  return renderReview(HEAD, fresh, { kept, taken: [] }, new Date());
}

const FIRST = review('', { 'a.js': 'eval(a)\neval(b)' });

test.each([
  [
    'its line has moved',
    { 'a.js': 'eval(c)\neval(a)\neval(b)' },
    ['WR-01 2 open', 'WR-02 3 open', 'WR-03 1 open'],
  ],
  [
    'its line was rewritten, and is no better',
    { 'a.js': 'eval(a)\neval(c)' },
    ['WR-01 1 open', 'WR-02 2 open'],
  ],
  ['it was mended', { 'a.js': 'eval(b)' }, ['WR-01 1 fixed', 'WR-02 1 open']],
  ['its file was not reviewed', { 'b.js': '' }, ['WR-01 1 open', 'WR-02 2 open']],
])("the scan's finding keeps its id where %s", (_, files, expected) => {
  expect(listed(review(FIRST, files))).toEqual(expected);
});

test('a review is clean once nothing is open, and a fault that comes back is a new finding', () => {
  const mended = review(FIRST, { 'a.js': '' });
  expect(read(mended).status).toBe('clean');
  expect(listed(review(mended, { 'a.js': 'eval(a)' }))).toEqual([
    'WR-01 1 fixed',
    'WR-02 2 fixed',
    'WR-03 1 open',
  ]);
});

test('a dismissed finding stays dismissed, and is not reported anew', () => {
  const dismissed = FIRST.replace('WR-01: Eval\n', 'WR-01: Eval\n\n**Status:** dismissed\n');
  expect(listed(review(dismissed, { 'a.js': 'eval(a)\neval(b)' }))).toEqual([
    'WR-01 1 skipped',
    'WR-02 2 open',
  ]);
});

test("another tool's findings keep their text, and the statuses that its front matter gave", () => {
  const theirs = lines(
    ...['---', 'resolved: [HI-01]', 'dismissed: [HI-02]', '---'],
    ...[1, 2, 3].flatMap((n) => [
      `## HI-0${n}: A \`leak\``,
      `**File:** \`a.js:${n}\``,
      '### Fix',
      'Close it.',
    ]),
  );
  const once = review(theirs, { 'a.js': '' });
  expect(listed(once)).toEqual(['HI-01 1 fixed', 'HI-02 2 skipped', 'HI-03 3 open']);
  expect(read(once).findings[2].text).toContain('Close it.');
  expect(read(review(once, { 'a.js': '' })).findings).toEqual(read(once).findings);
});
