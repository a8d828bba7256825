/** The forms in which real files differ from the templates. */
import { describe, expect, test } from 'vitest';
import { parseChecklist } from '../../../extension/formats/taskLists/checklist';
import { parseContext } from '../../../extension/formats/planning/context/read';
import { kindOf } from '../../../extension/formats/planning/fileKinds';
import { parsePlan } from '../../../extension/formats/planning/plan/read';
import { pathList, requirementIds } from '../../../extension/formats/text/references';
import { parseRequirements } from '../../../extension/formats/planning/requirements/read';
import { parseFixReport, parseReview } from '../../../extension/formats/planning/review/read';
import { parseRoadmap } from '../../../extension/formats/planning/roadmap/read';
import { parseState } from '../../../extension/formats/planning/state/read';
import { parseSummary } from '../../../extension/formats/planning/summary/read';
import { parseUat } from '../../../extension/formats/planning/uat/read';
import { parseValidation } from '../../../extension/formats/planning/validation/read';
import { parseVerification } from '../../../extension/formats/planning/verification/read';
import { lines } from '../../support/planning';

const reader =
  (parser) =>
  (...parts) =>
    parser(lines(...parts), 'file.md').value;

describe('a roadmap', () => {
  const roadmap = reader(parseRoadmap);

  test.each([
    '## Phase 3: Auth',
    '#### Phase 03: Auth ✅',
    '### ✅ phase 3 — Auth (INSERTED)',
    '- [x] Phase 3: Auth (2/2 plans) — completed 2026-01-02',
    '- [ ] **Phase 3: Auth** - let people in',
  ])('names a phase with %j', (line) => {
    expect(roadmap(line, '### v2 Search (Phase 9)', '## Phases 1-4').phases).toMatchObject([
      { id: '3', name: 'Auth' },
    ]);
  });

  test('is read inside <details>, and a fold alone does not mean shipped', () => {
    const fold = (summary, line) => ['<details>', `<summary>${summary}</summary>`, line, '</details>'];
    const { phases } = roadmap(
      ...fold('✅ v1 - SHIPPED', '- [x] Phase 1: Old'),
      ...fold('v2', '- [ ] Phase 2: New'),
    );
    expect(phases.map(({ shipped }) => shipped)).toEqual([true, false]);
  });

  test('gives details wherever they stand, wrapped criteria whole, and plan lines in any form', () => {
    const [phase] = roadmap(
      '## v2 (In Progress)',
      '- [ ] Phase 2: Search, unlike Phase 1',
      '## Elsewhere',
      '### Phase 2: Search',
      '**Goal:** Find',
      '**Depends on**: Phase 1, Phase 1.1 (not Phase 7)',
      'Requirements: [FIND-01, FIND-02]',
      '**Success Criteria** (what must be TRUE):',
      '  1. A word finds',
      '     its note',
      '  2. Case is ignored',
      '',
      'Plans:',
      '- [x] 02-01-PLAN.md — one',
      '- [ ] `02-02-PLAN.md` two',
      '- [~] 02-03: three',
    ).phases;
    expect(phase).toMatchObject({
      goal: 'Find',
      dependsOn: ['1', '1.1'],
      requirements: ['FIND-01', 'FIND-02'],
    });
    expect(phase.criteria).toEqual(['A word finds its note', 'Case is ignored']);
    expect(phase.plans.map(({ id, title }) => `${id} ${title}`)).toEqual([
      '02-01 one',
      '02-02 two',
      '02-03 three',
    ]);
  });

  test('finds the progress columns by name', () => {
    const table = [
      '| Phase | Milestone | Plans | Status |',
      '|-|-|-|-|',
      '| 1. A | v1 | 1/1 | complete  |',
      '| 2. B | v1 | 0/1 | Deferred |',
    ];
    expect(
      roadmap('### Phase 1: A', '### Phase 2: B', ...table).phases.map(({ claimed }) => claimed),
    ).toEqual(['done', 'deferred']);
  });
});

test.each([
  'A-01–03',
  'A-01..A-03',
  'A-01..03',
  'A-01 through A-03',
  '[A-01, A-02, A-03]',
  'A-01, A-02 and A-03 (all UTF-8)',
])('%j is three requirements', (text) => {
  expect(requirementIds(text)).toEqual(['A-01', 'A-02', 'A-03']);
});

test('requirements are defined in many ways', () => {
  const found = reader(parseRequirements)(
    '## v1.1 Requirements',
    '- [x] **AUTH-API-01**: one',
    '- **AUTH-F01** two',
    '- [~] **E2E-01:** three',
    '### F1: four',
    '- [ ] **AUTH-05a**: five',
    '- [ ] ~~**OLD-01**: six~~',
    '- [ ] **R-01..02**: seven',
    '## Traceability',
    '| Requirement | Phase | Status |',
    '|-|-|-|',
    '| AUTH-05a | Phase 2 | Deferred |',
  );
  expect(found.map(({ id, text, deferred }) => `${id} ${text}${deferred ? ' later' : ''}`)).toEqual([
    'AUTH-API-01 one',
    'AUTH-F01 two',
    'E2E-01 three',
    'F1 four',
    'AUTH-05a five later',
    'OLD-01 six later',
    'R-01 seven',
    'R-02 seven',
  ]);
});

describe("a plan's tasks", () => {
  const tasks = (...parts) => reader(parsePlan)(...parts).tasks;
  const names = (...parts) => tasks(...parts).map(({ name }) => name);

  test('are named in an element or an attribute, with or without a wrapper or a closing tag', () => {
    expect(
      names(
        '<task name="A">',
        '<task id="2"><title>B</title></task>',
        '<task><n>C &amp; D</n></task>',
        'A <task> in prose.',
        '</content>',
      ),
    ).toEqual(['A', 'B', 'C & D']);
  });

  test('survive an unbalanced fence, while a fenced example is none', () => {
    const broken = [
      '<task><name>A</name><action>',
      '```',
      '</action></task>',
      '<task><name>B</name><action>',
      '```',
      '</action></task>',
    ];
    const example = [
      '<task><name>C</name><action>',
      '```xml',
      '<task><name>Sample</name>',
      '</task>',
      '```',
      '</action><done>End</done></task>',
    ];
    expect(names('<tasks>', ...broken, '</tasks>')).toEqual(['A', 'B']);
    expect(tasks(...example).map((task) => [task.name, task.field('done')])).toEqual([['C', 'End']]);
  });

  test('may be headings, or absent', () => {
    const [task] = tasks('### Task 1: Parse', '', '**Files:**', '- `a.py`', '', '**Verify:** `pytest`');
    expect([task.name, task.files(), task.field('verify')]).toEqual(['Task 1: Parse', ['a.py'], '`pytest`']);
    expect(names('<feature>Only this</feature>')).toEqual([]);
  });

  test('keep CDATA as it is', () => {
    expect(tasks('<task><verify><![CDATA[a &amp; b]]></verify></task>')[0].field('verify')).toBe('a &amp; b');
  });

  test.each(['a.ts, src/b.ts', 'a.ts\n  src/b.ts', '- `a.ts` (new, small)\n- ./src//b.ts — edit, lightly'])(
    'list files as %j',
    (text) => {
      expect(pathList(text)).toEqual(['a.ts', 'src/b.ts']);
    },
  );
});

test('summaries speak two dialects', () => {
  const summary = reader(parseSummary);
  const expected = { keyFiles: ['a.ts'], requirements: ['A-01'] };
  expect({
    ...summary('---', 'key-files:', '  created: [a.ts]', 'requirements-completed: [A-01]', '---'),
  }).toMatchObject(expected);
  expect({
    ...summary('---', 'key_files:', '  modified: [a.ts]', 'requirements: [A-01]', '---'),
  }).toMatchObject(expected);
  expect(summary('---', 'status: partial', '---').status).toBe('blocked');
});

describe('a review', () => {
  const findings = (...parts) => reader(parseReview)(...parts).findings;

  test('has findings under any prefix and separator, but none in a fence', () => {
    const found = findings(
      '### BL-01: a',
      '#### HI-02 — b',
      '### [LO-01] c',
      '## Critical',
      '### F-1: d',
      '```',
      '### CR-09: no',
      '```',
      '### WR-01: e (RESOLVED)',
    );
    expect(found.map(({ id, title, severity, status }) => `${id} ${title[0]} ${severity} ${status}`)).toEqual(
      [
        'BL-01 a critical open',
        'HI-02 b warning open',
        'LO-01 c info open',
        'F-1 d critical open',
        'WR-01 e warning fixed',
      ],
    );
  });

  test.each([
    ['`a.ts:10-20`', ['a.ts:10']],
    ['a.ts:10,14-18', ['a.ts:10', 'a.ts:14']],
    ['`a.ts:1`, `lib/b.ts:2` and `:9`', ['a.ts:1', 'lib/b.ts:2', 'lib/b.ts:9']],
    ['`a.ts:4` (in `load`)', ['a.ts:4']],
    ['\n- `a.ts:1`\n- `b.ts`', ['a.ts:1', 'b.ts:null']],
    ['the whole module', []],
  ])('places a finding with %j', (written, places) => {
    expect(
      findings('### WR-01: x', `**File:** ${written}`, '**Issue:** `c.ts:3`')[0].locations.map(
        ({ file, line }) => `${file}:${line}`,
      ),
    ).toEqual(places);
  });

  test('is fixed by merged headings, even when an id was first skipped', () => {
    const report = reader(parseFixReport)(
      '## Fixed Issues',
      '### CR-01 / WR-02: both',
      '## Skipped Issues',
      '### WR-02: again',
      '### IN-01: no',
    );
    expect(Object.fromEntries(report)).toEqual({ 'CR-01': 'fixed', 'WR-02': 'fixed', 'IN-01': 'skipped' });
  });
});

test('validation rows are read by column name, past escaped and stray pipes', () => {
  const { rows } = reader(parseValidation)(
    '| Task ID | Requirement | Threat Ref | Automated Command | File Exists | Status |',
    '|-|-|-|-|-|-|',
    '| 1 | A-01, A-02 | — | `a \\| b` | ❌ W0 | ⬜ pending |',
    '| 2 | A-03 | — | a | b | ✅ | passed |',
  );
  expect(rows).toMatchObject([
    { requirements: ['A-01', 'A-02'], command: 'a | b', status: 'pending' },
    { status: 'passing' },
  ]);
});

test('acceptance tests are result lines, bold labels or a table', () => {
  const results = (...parts) => reader(parseUat)(...parts).tests.map(({ result }) => result);
  expect(
    results(
      '### 1. A',
      'result: PASSED — fine',
      '### 2. B',
      'result: [pending]',
      '### 3. C',
      '**Result:** issue',
    ),
  ).toEqual(['pass', 'pending', 'issue']);
  expect(results('| # | Test | Result |', '|-|-|-|', '| 1 | A | blocked |')).toEqual(['blocked']);
});

test("only a verification's front matter gives its status", () => {
  const status = (...parts) => reader(parseVerification)(...parts).status;
  expect(status('---', 'status: verified', '---', '**Status:** gaps_found')).toBe('passed');
  expect(status('---', 'score: 1/2', '---', '**Status:** passed')).toBe('unknown');
  expect(status('**Status:** ✓ PASSED')).toBe('passed');
});

test.each([
  ['Phase: 03 of 8 (Auth)', ['3']],
  ['**Current Phase:** 3.1 — Auth', ['3.1']],
  ['Phase: Milestone complete', []],
])('the state reads %j from its own section', (line, ids) => {
  expect(
    reader(parseState)('## Archive', 'Phase: 1', '## Current Position', line).phases.map(({ id }) => id),
  ).toEqual(ids);
});

test('decisions are read tolerantly, references are not decisions, and an unreadable one is named', () => {
  const { value, problems } = parseContext(
    lines(
      '- **D-01 (revised):** a, unlike D-07',
      '- **D4-02 — b**',
      '- **D-03: c**',
      '- **D-04 [informational]:** d',
      '- **D-05 is odd',
      "### Claude's Discretion",
      '- **D-06:** f',
    ),
    'CONTEXT.md',
  );
  expect(value.decisions.map(({ id, binding }) => `${id} ${binding}`)).toEqual([
    'D-01 true',
    'D4-02 true',
    'D-03 true',
    'D-04 false',
    'D-06 false',
  ]);
  expect(problems()).toMatchObject([{ code: 'decision-unreadable', line: 5 }]);
});

test('lookalike files are not taken for the real thing', () => {
  const lookalikes = [
    '03-REVIEWS.md',
    '03-UI-REVIEW.md',
    '03-REVIEW.iter2.md',
    '03-PLAN-CHECK.md',
    '03-PLAN-REVIEW.md',
    '03-01-PLAN.pre-bounce.md',
    'TEST-PLAN.md',
  ];
  expect(lookalikes.filter(kindOf)).toEqual([]);
  expect(
    ['03-HUMAN-UAT.md', 'VERIFICATION.md', '03-01-verification.MD', 'JT-03-01-PLAN.md'].map(kindOf),
  ).toEqual(['uat', 'verification', 'verification', 'plan']);
});

describe('a task list', () => {
  const tasks = (...parts) =>
    reader(parseChecklist)(...parts).flatMap((section) =>
      section.tasks.map(({ name, status }) => `${name} ${status}`),
    );

  test('knows the usual markers, and a legend is no task', () => {
    const legend = ['- [ ] Not started', '- [x] Done', '- [!] Blocked', ''];
    expect(tasks(...legend, '## Work', '- [~] A', '- [/] B', '- [-] C', '- [!] D', '-  [ x ]  E')).toEqual([
      'A active',
      'B active',
      'C skipped',
      'D blocked',
      'E done',
    ]);
  });

  test('may be a status table', () => {
    expect(
      tasks(
        '| ID | Task | Status |',
        '|-|-|-|',
        '| 1 | A | ✅ Done |',
        '| 2 | B | In progress |',
        '| 3 | C | |',
      ),
    ).toEqual(['A done', 'B active', 'C todo']);
  });

  test('may be headings with a status line or a box', () => {
    expect(
      tasks(
        '# Tasks',
        'Status: Active',
        '## Sprint 1',
        'Status: Done',
        '### A',
        '**Status:** Done',
        '### B',
        '- Status: blocked',
      ),
    ).toEqual(['A done', 'B blocked']);
    expect(tasks('# Tasks', '## [x] T01 A', '## [ ] T02 B')).toEqual(['T01 A done', 'T02 B todo']);
  });

  test('with nothing to read has no sections', () => {
    expect(reader(parseChecklist)('# Plan', '## Phase 1: Ideas', '- think')).toEqual([]);
  });
});
