import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { whyUnsettled } from '../../../extension/formats/specs/openQuestions';
import { withIndex } from '../../../extension/workflows/features/indexTable';
import { json } from '../../support/cli';
import { question, spec } from '../../support/drafts';
import { folder, read } from '../../support/files';
import { lines } from '../../support/planning';
import { answer } from '../../support/scriptedModel';
import { briefs, byRole, project } from '../../support/workflow';

const MVP = 'planning/MVP_SPEC.md';
const mvp = {
  [MVP]: lines(
    '## Must Have',
    '- **Dial** — tells the time',
    '## Should Have',
    '- Alarm: wakes',
    '  - gently',
    '## Could Have',
    '- Weather',
  ),
};
const titles = (root) => read(root, 'planning/FEATURES.md').match(/^## .*/gm);
const texts = ({ asked }) => asked.map(({ text }) => text).slice(3);

test('the list comes from the MVP spec, and the specs read back without a diagnostic', async () => {
  const { root, run } = project(mvp);
  const { next } = await run('features', byRole({ specifier: [spec(), spec({ dependsOn: ['Dial'] })] }));
  expect(next.map(({ workflow, args }) => [workflow, ...args].join(' '))).toEqual([
    'breakdown --prd planning/FEATURES.md',
    'new --prd planning/FEATURES.md',
  ]);
  expect(titles(root)).toEqual(['## Dial', '## Alarm']);
  expect(read(root, 'planning/FEATURES.md')).toMatch(/\*\*Priority:\*\* Should\n\*\*Depends on:\*\* Dial/);
  expect(await json(root, 'check')).toEqual({ diagnostics: [] });
});

test("the user's own list and order count, and more than five get a file each and an index", async () => {
  const { root, run } = project({
    'TASKS.md': '## Phase 2: A\n**FEATURES capabilities covered:** C\n- [ ] Tasks not yet generated…\n',
  });
  const { text, next } = await run('features', byRole({ specifier: spec() }), {
    answers: [[/Which features/, 'F, E, D, C, B, A']],
  });
  for (const listing of [read(root, 'planning/features/README.md'), text])
    expect(listing.match(/(?<=^[|-] )[A-F]\b/gm).join('')).toBe('FEDCBA');
  expect(next).toMatchObject([{ workflow: 'expand', args: ['--phase', '2', '--surface', 'web'] }]);
  expect(readdirSync(join(root, 'planning/features'))).toEqual([
    'README.md',
    'a.md',
    'b.md',
    'c.md',
    'd.md',
    'e.md',
    'f.md',
  ]);
  expect(read(root, 'planning/features/README.md')).toMatch(
    /\| Feature \| File \| Status \| Priority \| Depends on \| Phase \|.*\| C \| See \[c\.md\]\(c\.md\) \| Defined \| Must \| None \| 2 \|/s,
  );
});

test('an existing layout stays, until its file would pass 500 lines', async () => {
  const { root, run } = project({ ...mvp, 'planning/FEATURES.md': `# Mine\n${'Keep.\n'.repeat(430)}` });
  const { asked } = await run('features', byRole({ specifier: spec() }));
  expect(asked.map(({ text }) => text).join()).not.toContain('Where should');
  expect([
    titles(root),
    read(root, 'planning/FEATURES.md').includes('Keep.'),
    read(root, 'planning/features/dial.md').split('\n')[0],
  ]).toEqual([null, true, '# Dial']);
  expect(await json(root, 'check')).toEqual({ diagnostics: [] });
});

test.each([
  ['one', ['Dial: A', 'Is the spec of Dial right?', 'Is the spec of Alarm right?']],
  ['correct', ['Is the spec of Dial right?', 'Is the spec of Alarm right?']],
  ['drill', ['Dial: A', 'Is the spec of Dial right?']],
])('the mode "%s" asks what it should', async (mode, expected) => {
  const script = ({ brief }) =>
    answer(
      spec({
        questions: /feature">\nDial/.test(brief) ? [question('A', 'x', 'y'), question('B', 'x', 'y')] : [],
      }),
    );
  expect(texts(await project(mvp).run('features', script, { answers: [[/How do you/, mode]] }))).toEqual(
    expected,
  );
});

test("the user's own notes on a feature reach its draft", async () => {
  const { run } = project({ ...mvp, 'planning/features/face.md': '# Dial\nTwelve marks.\n' });
  const given = briefs(await run('features', byRole({ specifier: spec() })), 'specifier');
  expect(given.map((brief) => brief.includes('Twelve marks.'))).toEqual([true, false]);
});

test('a riskier feature asks more', async () => {
  const questions = [...'ABCD'].map((text) => question(text, 'x', 'y'));
  expect(
    texts(
      await project({}).run('features', byRole({ specifier: spec({ risk: 'medium', questions }) }), {
        answers: [[/Which/, 'Pay']],
      }),
    ),
  ).toHaveLength(4);
});

test.each([
  ['a TBD', spec({}, { purpose: 'TBD' })],
  ['an open question', spec({}, { important: ['Should it ring?'] })],
  ['an estimate', spec({}, { important: ['Effort: about 3 days'] })],
  ['a missing section', spec({}, { flow: [] })],
  ['an invented feature', spec({ dependsOn: ['Radio'] })],
])('a spec with %s is sent back', async (_, flawed) => {
  expect(
    briefs(
      await project({}).run('features', byRole({ specifier: [flawed, spec()] }), {
        answers: [[/Which/, 'Dial']],
      }),
      'specifier',
    ),
  ).toHaveLength(2);
});

test('the same check runs on files', async () => {
  const root = folder({
    'planning/features/dial.md': lines(
      '# Dial',
      '**Status:** Defined',
      '**Priority:** Must',
      '## Purpose',
      'TBD',
    ),
    'planning/features/other.md': '# Of another make\nTBD\n',
  });
  expect((await json(root, 'check')).diagnostics.map(({ code, line }) => `${code} ${line}`)).toEqual([
    'spec-incomplete 1',
    'spec-unsettled 5',
  ]);
});

test('deferrals and scope changes update the MVP spec, and say so', async () => {
  const { root, run } = project(mvp);
  const verdicts = ['Add seconds', 'accept', 'defer'];
  const { text } = await run('features', byRole({ specifier: spec({ scopeChange: 'Shows seconds' }) }), {
    answers: [[/Is the spec/, () => verdicts.shift()]],
  });
  expect(read(root, MVP)).toMatch(
    /Should Have\n## Could.*## Scope Changes\n\n- Dial: Shows seconds.*## Won't Have\n\n- Alarm: wakes\n {2}- gently/s,
  );
  expect(text).toMatch(/Alarm: Deferred.*MVP_SPEC.md was updated/s);
});

test.each([
  ['Purpose', 'The estimated delivery is 2 days away'],
  ['Important', '- Estimated delivery is 2 days away'],
  ['Important', '- The ETA is refreshed every 30 seconds'],
  ['Important', '- Sync is best effort, with 3 tries'],
  [
    'Acceptance Criteria',
    '- **Given** a card of 3 story points, **When** I move it, **Then** it is marked TODO',
  ],
  ['Data', '- **Lifecycle:** A card goes from TODO to DONE'],
  ['Data', '- **Entities:** Card, with a status (TODO, DOING, DONE)'],
  ['Purpose', 'TODO lists are shared'],
  ['States', '- **Empty:** A match without a date shows TBD'],
  ['Important', '- The price is to be determined by the server'],
  ['Purpose', 'It lists the open questions of a course'],
  ['User Flow', '2. The app asks: Delete this note?'],
  ['User Flow', '2. The app asks: Should we remind you, or not?'],
  ['States', '- **First run:** What would you like to cook?'],
  ['States', '- **Error:** Could not save. Try again?'],
  ['Important', "- The prompt is 'What's next?'"],
  ['Important', '- It never says "TBD" or “Should it ring?”'],
])('under %s, %j is settled', (section, line) => {
  expect(whyUnsettled(line, section)).toBeNull();
});

test.each([
  ['Data', '- **Storage:** TODO', 'not decided'],
  ['Data', '- **Storage:** SQLite (TODO: check the size)', 'not decided'],
  ['States', '- **Offline:** TBD', 'not decided'],
  ['Important', '- Retention is to be decided by the team', 'not decided'],
  ['Important', '- Should we show a dialog?', 'open question'],
  ['Important', '- Does it sync?', 'open question'],
  ['States', '- **Offline:** What does it show?', 'open question'],
  ['States', '- **Offline:** Should it queue?', 'open question'],
  ['Open Questions', '## Open Questions', 'open question'],
  ['Important', '- The limit [NEEDS CLARIFICATION: how many]', 'open question'],
  ['Important', '- ETA: 2 weeks', 'estimate'],
  ['Important', '- Implementation takes about 2 weeks', 'estimate'],
  ['Important', '- About 5 story points', 'estimate'],
])('under %s, %j is %s', (section, line, why) => {
  expect(whyUnsettled(line, section)).toContain(why);
});

test("the index keeps the user's own rows and columns, and takes a new order", () => {
  const head = ['| Feature | Owner | File | Status |', '|---|---|---|---|'];
  const specs = ['A', 'B'].map((name) => ({ name, path: `planning/features/${name}.md`, status: 'Defined' }));
  const before = lines(...head, '| A | Ann | a | Drafting |', '| Mine  | Bo | x | ? |', '', 'After.');
  expect(withIndex(before, specs, [], ['B', 'A'])).toBe(
    lines(
      ...head,
      '| B | — | See [B.md](B.md) | Defined |',
      '| Mine  | Bo | x | ? |',
      '| A | Ann | See [A.md](A.md) | Defined |',
      '',
      'After.',
    ),
  );
});
