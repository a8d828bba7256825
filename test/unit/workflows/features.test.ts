import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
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
  await run('features', byRole({ specifier: [spec(), spec({ dependsOn: ['Dial'] })] }));
  expect(titles(root)).toEqual(['## Dial', '## Alarm']);
  expect(read(root, 'planning/FEATURES.md')).toMatch(/\*\*Priority:\*\* Should\n\*\*Depends on:\*\* Dial/);
  expect(await json(root, 'check')).toEqual({ diagnostics: [] });
});

test("the user's own list and order count, and more than five get a file each and an index", async () => {
  const { root, run } = project({
    'TASKS.md': '## Phase 2: A\n**FEATURES capabilities covered:** C\n- [ ] x\n',
  });
  await run('features', byRole({ specifier: spec() }), { answers: [[/Which features/, 'F, E, D, C, B, A']] });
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
