import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { findSpec } from '../../../extension/workflows/features/findSpec';
import { json } from '../../support/cli';
import { read } from '../../support/files';
import { lines } from '../../support/planning';
import { answer } from '../../support/scriptedModel';
import { project } from '../../support/workflow';

const [BEFORE, AFTER] = [
  lines('# Tasks', '## Phase 1: Old', '- [x] Kept', ''),
  lines('', '---', '', '## Phase 3: Later', '- [ ] Also kept'),
];
const list = (fields, ...body) => ({
  'TASKS.md':
    BEFORE + lines('## Phase 2: Dial', '**Goal:** Tell the time; keep it', ...fields, '', ...body) + AFTER,
});
const COVERED = ['**UX pages covered:** Face', '**FEATURES capabilities covered:** Dial'];
const PLACEHOLDER = '- [ ] Tasks not yet generated…';
const DOCS = {
  'planning/features/dial.md': lines(
    '# Dial',
    '## Acceptance Criteria',
    '- Given noon (US-01)',
    '  - Then up',
    '- Given six',
  ),
  'planning/features/alarm.md': 'Ring.',
  'docs/UX.md': lines('## Face', 'Round.', '## Strap', 'Leather.'),
  'docs/ARCHITECTURE.md': 'Layers.',
  'docs/mockups/face.png': 'pixels',
};
const itemsOf = (brief) => /"The items">\n([^]*?)\n<\//.exec(brief)[1].split('\n');
const both = ({ brief }) =>
  answer({
    items: itemsOf(brief).map((_, at) => ({
      number: at + 1,
      design: { name: `Draw ${at}`, finishers: ['animate'], snapshot: true },
      ...(at || { feature: { name: 'Wire it', research: 'Clock API' } }),
    })),
  });

test('a placeholder becomes tagged tasks, design first, and nothing outside the phase changes', async () => {
  const { root, run } = project({ ...DOCS, ...list(COVERED, PLACEHOLDER) });
  const { text, requests, shown } = await run('expand --phase 2 --surface ios', both);
  const see = 'see planning/features/dial.md';
  const design = (n) =>
    `- [ ] **T${n + 1}** — Draw ${n} *(${see}; domain: design, research: no, finishers: [animate], snapshot: yes)*`;
  expect(read(root, 'TASKS.md')).toBe(
    list(
      COVERED,
      '### Design tasks',
      '',
      design(0),
      design(1),
      '',
      '### Feature tasks',
      '',
      `- [ ] **T3** — Wire it *(${see}; domain: feature, research: yes — Clock API)*`,
    )['TASKS.md'],
  );
  expect([text, shown]).toEqual([
    expect.stringMatching(/^DONE: 2 design, 1 feature, 1 to research.*Lines 10–17/s),
    expect.stringContaining(`- ${PLACEHOLDER}`),
  ]);
  expect([
    /Round.*Layers.*face\.png/s.test(requests[0].brief),
    /Leather|Ring|pixels|Kept/.test(requests[0].brief),
    requests[0].tools.length,
  ]).toEqual([true, false, 1]);
  expect(await json(root, 'check')).toEqual({ diagnostics: [] });
});

test.each([
  [COVERED, 'full', ['1. Given noon (US-01) Then up', '2. Given six']],
  [COVERED, 'user-story=US-01', ['1. Given noon (US-01) Then up']],
  [[], 'feature=dial', ['1. Given noon (US-01) Then up', '2. Given six']],
  [COVERED, 'ux-section=Strap', ['1. docs/UX.md#strap']],
  [COVERED.slice(0, 1), 'full', ['1. docs/UX.md#face']],
  [[], 'full', ['1. Tell the time', '2. keep it']],
])('with %j and the scope %s the items are %j', async (fields, scope, items) => {
  const { root, run } = project({ ...DOCS, ...list(fields, PLACEHOLDER) });
  const { requests } = await run(`expand --phase 2 --surface web --scope ${scope}`, both);
  expect([
    itemsOf(requests[0].brief),
    /finishers|snapshot|\*\*T1/.test(read(root, 'TASKS.md') + requests[0].brief.includes('face.png')),
  ]).toEqual([items, false]);
});

test('an answer that skips an item is sent back, and an empty subsection is still written', async () => {
  const { root, run } = project(list([], PLACEHOLDER));
  const item = (number) => ({ number, feature: { name: `Do ${number}` } });
  await run('expand --phase 2 --surface web', [
    answer({ items: [item(1)] }),
    answer({ items: [item(1), item(2)] }),
  ]);
  expect(read(root, 'TASKS.md')).toMatch(/### Design tasks\n\n_None — .*Do 2/s);
});

test('concrete tasks make it a no-op, and --force keeps the ticks of survivors and shows the rest', async () => {
  const { root, run } = project(
    list([], '### Design tasks', '- [x] **T9** — Draw 1', '- [x] Gone', '', 'A note.'),
  );
  expect(await run('expand --phase 2 --surface web')).toMatchObject({ result: 'NO_OP', requests: [] });
  expect((await run('expand --phase 2 --surface web --force', both)).text).toContain(
    'Dropped, though done: Gone',
  );
  expect(read(root, 'TASKS.md')).toMatch(/- \[ \] Draw 0.*- \[x\] Draw 1.*A note\./s);
});

test('the example expands as it is shipped, and keeps its reason for having no design task', async () => {
  const shipped = (path) => [path, read(resolve('example'), path)];
  const { root, run } = project(Object.fromEntries(['TASKS.md', 'planning/features/labels.md'].map(shipped)));
  const { text, requests } = await run('expand --phase 2 --surface web', [
    answer({ items: [{ number: 1, feature: { name: 'Print a sheet' } }] }),
  ]);
  expect(itemsOf(requests[0].brief)).toEqual(['1. A whole shelf can be labelled from one printed page']);
  expect([requests[0].brief.includes('three across'), text]).toEqual([
    true,
    expect.stringMatching(/^DONE.*without docs\/UX\.md#sheet/s),
  ]);
  expect(read(root, 'TASKS.md')).toMatch(
    /a sheet repeats.*Print a sheet \*\(see planning\/features\/labels\.md;/s,
  );
});

test.each([
  ['dial', 'planning/features/dial.md'],
  ['Clock face', 'planning/features/dial.md'],
  ['Wake-up alarm', 'planning/features/02.md'],
  ['Snooze', 'planning/features/02.md#snooze'],
  ['Timer', 'planning/FEATURES.md#3-timer'],
  ['Radio', undefined],
])('the spec of "%s" is %s', (name, label) => {
  const files = [
    { label: 'planning/FEATURES.md', text: '# Features\n## 3. Timer\nCounts.' },
    { label: 'planning/features/dial.md', text: '# Clock face\n## No radio' },
    { label: 'planning/features/02.md', text: '# Feature: Wake-up alarm\n## Snooze\nLater.' },
  ];
  expect(findSpec(files, name)?.label).toBe(label);
});

test.each([
  [{}, 'Dial', ['1. Tell the time', '2. keep it']],
  [DOCS, 'Dial, Radio', ['1. Given noon (US-01) Then up', '2. Given six', '3. Radio']],
])('a feature without a spec is still expanded, and that is said (%#)', async (docs, covered, items) => {
  const { run } = project({
    ...docs,
    ...list([`**FEATURES capabilities covered:** ${covered}`], PLACEHOLDER),
  });
  const { requests, text } = await run('expand --phase 2 --surface web', both);
  expect([itemsOf(requests[0].brief), text]).toEqual([items, expect.stringContaining('without a spec of')]);
});

test('a scope that is not there needs context, and a refused diff writes nothing', async () => {
  expect(
    await project(list(COVERED, PLACEHOLDER)).run('expand --phase 2 --surface web --scope feature=dial'),
  ).toMatchObject({ result: 'NEEDS_CONTEXT', text: expect.stringContaining('a spec of "dial"') });
  const files = list([], PLACEHOLDER);
  const { root, run } = project(files);
  await run('expand --phase 2 --surface web', both, { answers: [[/Write/, false]] });
  expect(read(root, 'TASKS.md')).toBe(files['TASKS.md']);
});
