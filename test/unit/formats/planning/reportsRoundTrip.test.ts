/** The reports that workflows write give back the words that they were given, and those words forge nothing. */
import { expect, test } from 'vitest';
import { parseFixReport } from '../../../../extension/formats/planning/review/read';
import { withFixes } from '../../../../extension/formats/planning/review/write';
import { parseSummary } from '../../../../extension/formats/planning/summary/read';
import { renderSummary } from '../../../../extension/formats/planning/summary/write';
import {
  coveringTests,
  withCoveringTests,
} from '../../../../extension/formats/planning/validation/coveringTests';
import { parseValidation } from '../../../../extension/formats/planning/validation/read';
import {
  renderValidation,
  withMapRow,
  withRowChanged,
} from '../../../../extension/formats/planning/validation/write';
import { unescapeText } from '../../../../extension/formats/text/escapes';
import { FrontMatter } from '../../../../extension/formats/text/frontMatter';
import { blocks, proseLines, unescapeFile } from '../../../../extension/formats/text/markdown';
import { renderConflicts } from '../../../../extension/workflows/ingest/conflicts';
import { prBody } from '../../../../extension/workflows/ship/body';
import { holds, holdsAsync } from '../../../support/awkwardText';
import { load, plan, roadmap, summary } from '../../../support/planning';

const AT = new Date(0);
const headings = (source) => blocks(proseLines(new FrontMatter(source).body)).map(({ text }) => text);

test('a validation keeps its commands and the names of its tests', () => {
  const empty = renderValidation('01-work', 'Work', 'Node', AT);
  const row = { task: '01-01-01', plan: '01', wave: 1, requirements: ['A-01'], type: 'unit' };
  holds((text, line) => {
    const added = withMapRow(empty, { ...row, command: `run ${text}`, status: 'pending' });
    const [read] = parseValidation(added, '').value.rows;
    expect(read).toMatchObject({ requirements: ['A-01'], command: `run ${line}`, status: 'pending' });

    const changed = withRowChanged(added, read.line, { status: 'passing', command: text, fileExists: true });
    expect(parseValidation(changed, '').value.rows).toMatchObject([{ command: line, status: 'passing' }]);

    const cited = { requirement: 'A-01', file: 'a.test.js', name: text, source: 'a.js', uses: text };
    expect(coveringTests(withCoveringTests(changed, [cited]))).toEqual([
      { ...cited, name: line, uses: line },
    ]);
  });
});

function summaryWith(text) {
  const change = { summary: text, changes: [], strays: [], notes: [text] };
  const checked = { checks: [{ command: text, canFail: true }], prose: text };
  return renderSummary(
    { key: '01-work', name: 'Work' },
    { id: '01-01', title: text, document: { requirements: [] } },
    {
      tasks: [{ ...change, ...checked, name: text, hasWork: true, failsOnPurpose: false }],
      verification: checked,
      afterwards: change,
      decisions: [text],
      commits: [{ hash: 'abc', subject: text }],
      headBefore: null,
      duration: '1min',
      at: AT,
    },
  );
}

test('a summary keeps its tasks, checks, decisions and notes', () => {
  const ordinary = headings(summaryWith('Work'));
  holds((text, line) => {
    const source = summaryWith(text);
    const { status, proofs } = parseSummary(source, '').value;
    expect([status, proofs]).toEqual(['complete', [{ task: text, result: 'passed', detail: text }]]);
    expect(unescapeFile(source)).toContain(`## Decisions Made\n\n- ${line}\n`);
    expect(unescapeFile(source)).toContain(`## Issues Encountered\n\n- ${line}\n`);
    expect(headings(source)).toEqual(ordinary);
  });
});

test('a fix report keeps its titles and reasons, and each outcome stays what it was', () => {
  const fix = { files: ['a.js'], commit: 'abc', isLogic: false };
  holds((text, line) => {
    const outcomes = [
      { id: 'CR-01', title: `In ${text}`, fix, note: text },
      { id: 'CR-02', title: `In ${text}`, fix: null, note: text },
    ];
    const source = withFixes(null, '01-work/01-REVIEW.md', outcomes, 1, AT);
    expect([...parseFixReport(source, '').value]).toEqual([
      ['CR-01', 'fixed'],
      ['CR-02', 'skipped'],
    ]);
    expect(unescapeFile(source)).toContain(`**Applied fix:** ${line}\n`);
    expect(unescapeFile(source)).toContain(`### CR-02: In ${line}\n\n**Reason:** ${line}\n`);
  });
});

test('a conflict keeps what was found', () => {
  holds((text, line) => {
    const source = renderConflicts([
      { level: 'WARNING', title: text, found: text, detail: text, remedy: 'Choose.' },
    ]);
    const [, ...said] = /^\[WARNING\] (.*)\n {2}Found: (.*)\n {2}Impact: (.*)$/m.exec(source);
    expect(said.map(unescapeText)).toEqual([line, line, line]);
    expect(headings(source)).toEqual([
      'Conflict Detection Report',
      'BLOCKERS (0)',
      'WARNINGS (1)',
      'INFO (0)',
    ]);
  });
});

test("a pull request keeps a phase's goal and reservations, but for code marks around what GitHub would act on", async () => {
  const project = await load(roadmap('### Phase 1: Work', '**Goal**: Work'), plan('01-01'), summary('01-01'));
  const [phase] = project.phases;
  const bodyWith = (text) =>
    prBody(project, { ...phase, goal: text }, { base: 'main', reservations: [text] });
  const withoutCodeMarks = (text) => text.replace(/\\*(?=<)|`/g, '').replace(/\\+</g, '<');
  const ordinary = headings(await bodyWith('Work'));
  await holdsAsync(async (text, line) => {
    const body = await bodyWith(text);
    const shown = withoutCodeMarks(unescapeFile(body));
    expect(shown).toContain(withoutCodeMarks(`**Phase 1: Work**\n\n${line}\n`));
    expect(shown).toContain(withoutCodeMarks(`\n- ${line}\n`));
    expect(headings(body)).toEqual(ordinary);
  });
});
