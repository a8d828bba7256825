/** Task lists, reviews and code pages, as their owners write them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseFixReport, parseReview } from '../../../extension/formats/planning/review/read';
import { check } from '../../../extension/model/checks/check';
import { nextStep } from '../../../extension/model/progress/next';
import { cli, json } from '../../support/cli';
import { folder } from '../../support/files';
import { frontMatter, lines, load, phaseFile, plan, roadmap, summary, task } from '../../support/planning';

describe('a task list', () => {
  const list = (...parts) => load({ 'TASKS.md': lines(...parts) });
  const tasksOf = async (...parts) => (await list(...parts)).phases.flatMap(({ tasks }) => tasks);

  test.each(['w', 'W', '?', '>', 'wip', '🔥'])('keeps a task with the mark [%s] open', async (mark) => {
    expect(nextStep(await list('- [x] Mix', `- [${mark}] Proof`)).title).toBe('Proof');
  });

  test('takes no tag or footnote for a box', async () => {
    expect(await tasksOf('- [x] Mix', '- [API] a note', '- [1] a source', '- [P1] urgent')).toHaveLength(1);
  });

  test.each([
    ['a definition of done', ['## Definition of done', '- [ ] Tests pass']],
    ['one inside a phase', ['## Phase 0: Rules', '**Definition of Done:**', '- [ ] Tests pass']],
    [
      'a legend',
      [
        '- [ ] Not started',
        '- [~] In progress',
        '- [x] Done',
        '- [!] Blocked or needs help',
        '- [?] Ask first',
      ],
    ],
    ['a labelled legend', ['Legend:', '- [ ] Still to be tackled', '- [!] Blocked or needs help']],
  ])('never takes its next task from %s', async (_, parts) => {
    expect(nextStep(await list(...parts, '## Phase 1: Dough', '- [ ] Knead')).title).toBe('Knead');
    expect(nextStep(await list(...parts, '## Phase 1: Dough', '- [x] Knead'))).toMatchObject({
      workflow: null,
      title: expect.stringMatching(/^(Everything is finished|Go through the definition of done)$/),
    });
  });

  test('has steps inside its phases, and for phases where it has no others', async () => {
    expect((await list('## Phase 1', '### Step 1', '- [ ] Mix')).phases).toMatchObject([
      { title: 'Phase 1', tasks: [{ group: 'Step 1' }] },
    ]);
    expect((await list('## Step 1', '- [ ] Mix', '## Step 2', '- [ ] Bake')).phases).toHaveLength(2);
  });

  test.each([
    'Verify: `npm test`',
    '**Verify:** `npm test`',
    '**Verify**: `npm test`',
    '- Verify: `npm test`',
  ])('takes the indented line %s for the check', async (line) => {
    expect(await tasksOf('- [ ] Mix the', '  dough', `  ${line}`)).toMatchObject([
      { name: 'Mix the dough', endLine: 3, tags: { verify: '`npm test`' } },
    ]);
  });

  test('reads more statuses, and a Japanese table', async () => {
    const tasks = await tasksOf(
      '| タスク | ステータス |',
      '|-|-|',
      '| a | defer |',
      '| b | M1 done |',
      '| c | 進行中 |',
      '| d | 未着手 |',
    );
    expect(tasks.map(({ status }) => status)).toEqual(['skipped', 'done', 'active', 'todo']);
  });
});

describe('a review', () => {
  const findings = (text) => parseReview(text, 'REVIEW.md').value.findings;

  test('may settle findings in its front matter', () => {
    const text = frontMatter(
      { resolved: '[CR-01]', skipped: '[{id: WR-01}]' },
      lines('### CR-01: A', '### CR-02: B', '### WR-01: C'),
    );
    expect(findings(text).map(({ status }) => status)).toEqual(['fixed', 'open', 'skipped']);
  });

  test('may number its findings by severity, and so may its fix report', () => {
    expect(findings('## Warnings\n### Warning 1 — Slow\n')).toMatchObject([
      { id: 'WR-01', title: 'Slow', severity: 'warning' },
    ]);
    expect(parseFixReport('## Fixed\n### Warning 1 — Slow\n', '').value.get('WR-01')).toBe('fixed');
  });

  test.each([
    ['`a.ts` line 7', ['a.ts:7']],
    ['`a.ts` (lines 7-9), `b.ts`, line 2', ['a.ts:7', 'b.ts:2']],
    ['src/a.ts line 7', ['src/a.ts:7']],
    ['`function_name:322`', []],
    ['`a.py`, `function_name:322`', ['a.py:322']],
    ['`Makefile:3`, `:9`', ['Makefile:3', 'Makefile:9']],
    ['`src/L10n.ts`', ['src/L10n.ts:null']],
  ])('places %s at %j', (written, expected) => {
    const [{ locations }] = findings(lines('### WR-01: Slow', `**File:** ${written}`));
    expect(locations.map(({ file, line }) => `${file}:${line}`)).toEqual(expected);
  });
});

describe.each([
  ['gbk', '准备面团', 'd7bcb1b8c3e6cdc5'],
  ['shiftjis', 'パンを焼く', '8370839382f08fc482ad'],
  ['windows1251', 'Испечь', 'c8f1efe5f7fc'],
])('a file in %s', (encoding, name, hex) => {
  const bytes = (before, after = '\n') =>
    Buffer.concat([Buffer.from(before), Buffer.from(hex, 'hex'), Buffer.from(after)]);
  const settings = { '.vscode/settings.json': JSON.stringify({ 'files.encoding': encoding }) };

  test('is read and edited in the code page that files.encoding names', async () => {
    const root = folder({ ...settings, 'TASKS.md': bytes('- [ ] ') });
    expect((await json(root, 'status')).projects[0]).toMatchObject({
      undecoded: [],
      phases: [{ tasks: [{ name }] }],
    });
    await cli(root, ['task', 'done', 'TASKS.md:1']);
    expect(readFileSync(join(root, 'TASKS.md'))).toEqual(bytes('- [x] '));
  });

  test('is otherwise said to be undecoded, and a tick keeps its bytes', async () => {
    const root = folder({ 'TASKS.md': bytes('- [ ] ') });
    expect((await cli(root, ['status'])).out).toContain('TASKS.md:1 could not be decoded');
    expect((await json(root, 'status')).projects[0].undecoded).toEqual([{ path: 'TASKS.md', line: 1 }]);
    await cli(root, ['task', 'done', 'TASKS.md:1']);
    expect(readFileSync(join(root, 'TASKS.md'))).toEqual(bytes('- [x] '));
  });

  test('takes no new text until it can be decoded, and then loses none', async () => {
    const files = { '.planning/ROADMAP.md': bytes('- [ ] Phase 1: ') };
    expect((await cli(folder(files), ['add-phase', 'Été 🥐'])).err).toContain(
      'ROADMAP.md:1 could not be decoded',
    );
    const root = folder({ ...files, ...settings });
    await cli(root, ['add-phase', 'Été ☃']);
    expect((await json(root, 'status')).projects[0].phases.map((phase) => phase.name)).toEqual([
      name,
      'Été ☃',
    ]);
  });
});

describe('the checker is quiet about', () => {
  const said = async (...parts) => check(await load(...parts)).map(({ message }) => message);
  const decisions = (...items) => phaseFile('01-CONTEXT.md', lines('<decisions>', ...items, '</decisions>'));

  test('the YAML of a summary', async () => {
    expect(await said(plan('01-01'), plan('01-02'), summary('01-01', { provides: 'a: b: c' }))).toEqual([]);
  });

  test("a state that counts one milestone's plans", async () => {
    const state = frontMatter({ current_phase: '3', progress: { total_plans: 1, completed_plans: 0 } });
    const earlier = [plan('01-01'), summary('01-01'), plan('01-02')];
    expect(await said(...earlier, plan('03-01'), { '.planning/STATE.md': state })).toEqual([]);
  });

  test('an amendment, which joins its decision', async () => {
    const amended = decisions(
      '- **D-01:** Use rye',
      '- **D-01 amendment:** and spelt',
      '- **D-07 amendment:** no salt',
    );
    const files = [roadmap('- [ ] Phase 1: Work'), amended, plan('01-01', { body: 'Per D-01.' })];
    expect(await said(...files)).toEqual([]);
    expect((await load(...files)).phases[0].folder.context.value.decisions[0].written).toContain('and spelt');
  });

  test('vague words beside a real check, and not without one', async () => {
    const vague = (verify) => plan('01-01', { tasks: [task({ done: 'It works correctly', verify })] });
    expect(await said(vague('<automated>npm test</automated>'))).toEqual([]);
    expect(await said(vague('Open the page'))).toContainEqual(expect.stringContaining('"works correctly"'));
  });

  test('each decision, where no plan cites any', async () => {
    const three = decisions('- **D-01:** Rye', '- **D-02:** Salt', '- **D-03:** Yeast');
    expect(await said(three, plan('01-01'))).toEqual(['No plan of phase 1 cites any of its 3 decisions.']);
    expect(await said(three, plan('01-01', { body: 'Per D-01.' }))).toHaveLength(2);
  });
});
