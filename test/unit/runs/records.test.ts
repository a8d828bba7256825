/** An edit changes what the step did, and nothing else. */
import { describe, expect, test } from 'vitest';
import { cli } from '../../support/cli';
import { UNVERIFIED } from '../../support/executing';
import { folder, read } from '../../support/files';
import { config, frontMatter, lines, plan, requirements, roadmap, summary } from '../../support/planning';
import { answer } from '../../support/scriptedModel';
import { diligent, project } from '../../support/workflow';

const ROADMAP = '.planning/ROADMAP.md';
const STATE = '.planning/STATE.md';
const REQUIREMENTS = '.planning/REQUIREMENTS.md';
const TABLE = ['## Progress', '| Phase | Plans | Status | Completed |', '|-|-|-|-|'];
const state = (...body) => ({ [STATE]: lines('# State', '## Current Position', ...body) });

/** Gives the text of each file after a workflow has run. */
async function after(line, files, script = diligent) {
  const sample = project(files);
  const outcome = await sample.run(line, script);
  expect(outcome.status, outcome.text).toBe('done');
  return (path) => read(sample.root, path);
}

/** The lines of `before` that `text` no longer has. */
const lost = (before, text) => before.split('\n').filter((line) => !text.split('\n').includes(line));

describe('add-phase', () => {
  const ticked = {
    ...roadmap('- [x] Phase 1: A', ...TABLE, '| 1. A | 1/1 | Complete | 2026-03-02 |'),
    ...plan('01-01'),
    ...summary('01-01'),
  };

  test('leaves a phase that its owner ticked without a verification, and moves on to the new one', async () => {
    const text = await after('add-phase B', { ...ticked, ...state('Phase: 1 of 1', 'Status: Complete') });
    expect(lost(ticked[ROADMAP], text(ROADMAP))).toEqual([]);
    expect(text(STATE)).toContain('Phase: 2 (B)\nStatus: Ready to plan');
  });

  test('does not move the position while another phase is open', async () => {
    const position = state('Phase: 1 of 1 (A), once the flour is in', 'Status: Waiting for the mill');
    const text = await after('add-phase B', { ...roadmap('- [ ] Phase 1: A'), ...position });
    expect(text(STATE)).toBe(position[STATE]);
  });

  test.each([
    ['**Progress:** [██░░░░░░░░] 20% — flour is late', '**Progress:** [█████░░░░░] 50% — flour is late'],
    [
      'Progress: ████ 100% (1 of 1 phases) | 9/9 plans ever',
      'Progress: ██░░ 50% (1 of 2 phases) | 9/9 plans ever',
    ],
    ['Progress: Awaiting the oven', 'Progress: Awaiting the oven'],
  ])('changes only the figures of %s', async (before, expected) => {
    expect((await after('add-phase B', { ...ticked, ...state(before) }))(STATE)).toContain(expected);
  });
});

describe('insert-phase', () => {
  const two = ['### Phase 2: B', '**Goal**: Bake'];
  const inserted = /\n\n### Phase 1\.1: New \(INSERTED\)\n(?:\*\*.*\n)+/;

  test.each([
    ['a rule', ['### Phase 1: A', 'Before', '', '---', '', 'The end', '', ...two]],
    ['a bullet that names a phase', ['### Phase 1: A', '- Phase 1 leftovers: two', '- The end', '', ...two]],
    [
      'a fold',
      ['### Phase 1: A', '<details><summary>Notes</summary>', 'x', '</details>', 'The end', '', ...two],
    ],
    ['a subsection', ['### Phase 1: A', '#### Notes', 'The end', '', '---', '', ...two]],
    ['a footer after it', ['### Phase 1: A', 'The end', '', '---', '*Last updated: 2026-03-02*']],
    ['a fold around it', ['<details>', '', '### Phase 1: A', 'The end', '', '</details>', ...two]],
  ])('goes after the whole of a section with %s', async (_, parts) => {
    const files = roadmap(...parts);
    const text = (await after('insert-phase 1 New', files))(ROADMAP);
    expect(text).toContain('The end\n\n### Phase 1.1');
    expect(text.replace(inserted, '\n')).toBe(files[ROADMAP]);
  });

  test('keeps the order where the phase before it has no section or row, and its line has notes', async () => {
    const files = roadmap(
      '- [x] Phase 1: A',
      '  - a note',
      '- [ ] Phase 2: B',
      '',
      ...two,
      '',
      ...TABLE,
      '| 2. B | 0/1 | Planned | - |',
    );
    const text = (await after('insert-phase 1 New', files))(ROADMAP);
    expect(text).toMatch(
      /a note\n- \[ \] \*\*Phase 1\.1[^]*### Phase 1\.1[^]*### Phase 2[^]*\| 1\.1\. New .*\n\| 2\. B/,
    );
  });
});

describe('execute', () => {
  const pie = {
    ...UNVERIFIED,
    ...roadmap(
      '- [ ] Phase 1: Work',
      '### Phase 1: Work',
      '**Requirements**: PIE-01, PIE-02, PIE-03, PIE-04',
      '- [x] 01-02-PLAN.md',
    ),
    ...requirements(
      ...[
        '- [ ] **PIE-01**: Crust',
        '- [x] **PIE-02**: Filling',
        '- [ ] **PIE-03**: Lid',
        '- [ ] **PIE-04**: Tin',
      ],
      ...['| Requirement | Phase | Status |', '|-|-|-|', '| PIE-01 | Phase 1 | ⬜ Pending (after lunch) |'],
      ...[
        '| PIE-02 | Phase 1 | Complete |',
        '| PIE-03 | Phase 1 | FAILED (deferred) |',
        '| PIE-04 | Phase 1 | Open |',
      ],
    ),
    ...plan('01-01', { requirements: ['PIE-01', 'PIE-02', 'PIE-03'] }),
    ...plan('01-02', { requirements: ['PIE-04'] }),
    ...state('| Field | Value |', '|-|-|', '| **Status** | Ready to plan |', '| **Owner** | Nobody |'),
  };

  test('moves on its own requirements and the status in a table, and takes nothing back', async () => {
    const text = await after('execute 1 --plan 01', pie);
    expect(text(REQUIREMENTS)).toBe(pie[REQUIREMENTS].replace('⬜ Pending', '🚧 In Progress'));
    expect(text(ROADMAP)).toBe(pie[ROADMAP]);
    expect(text(STATE)).toBe(pie[STATE].replace('Ready to plan', 'Ready to execute'));
  });

  test('completes what a verification proved, and leaves a status that somebody chose', async () => {
    const text = await after('execute 1', { ...pie, ...config({}) });
    expect(lost(pie[REQUIREMENTS], text(REQUIREMENTS))).toEqual([
      '- [ ] **PIE-01**: Crust',
      '- [ ] **PIE-04**: Tin',
      '| PIE-01 | Phase 1 | ⬜ Pending (after lunch) |',
      '| PIE-04 | Phase 1 | Open |',
    ]);
    expect(text(REQUIREMENTS)).toContain('| PIE-01 | Phase 1 | ✅ Complete (after lunch) |');
    expect(text(STATE)).toContain('| **Status** | All phases complete |');
  });

  test('writes to the live phase where a shipped one has the same number', async () => {
    const shipped = ['## ✅ v1 (shipped)', '- [x] Phase 1: Oven', '- [ ] 01-01-PLAN.md'];
    const files = {
      ...roadmap(...shipped, '## 🚧 v2', '- [ ] Phase 1: Work', '- [ ] 01-01-PLAN.md'),
      ...plan('01-01'),
    };
    const text = (await after('execute 1', files))(ROADMAP);
    expect(text).toContain(shipped.join('\n'));
    expect(text).toMatch(/- \[x\] Phase 1: Work \(completed .*\)\n- \[x\] 01-01-PLAN\.md/);
  });
});

test.each(['PATISSERIE', 'P2P', '3D', 'my shop 2'])(
  'the folder that we make under the code %s is read back',
  async (code) => {
    const sample = project({
      ...roadmap('- [ ] Phase 1: Menu'),
      ...config({ project_code: code }),
      [STATE]: frontMatter({}),
    });
    await sample.run('discuss 1', () =>
      answer({ questions: [], decisions: [{ topic: 'Paper', text: 'Print it' }] }),
    );
    expect((await sample.store.read()).phases).toMatchObject([{ id: '1', status: 'discussed' }]);
  },
);

describe('a tick in a table', () => {
  const mark = async (verb, row, ...others) => {
    const before = lines('| Task | Status |', '|-|-|', row, ...others);
    const root = folder({ 'TASKS.md': before });
    const { code } = await cli(root, ['task', verb, 'TASKS.md:3']);
    const text = read(root, 'TASKS.md');
    expect(lost(before, text)).toEqual(code === 0 ? [row] : []);
    return code === 0 ? text.split('\n')[2] : 'refused';
  };

  test.each([
    ['reopen', '| Row | must float | done |', '| Row | must float | todo |'],
    ['done', '| Row | must float | TODO |', '| Row | must float | DONE |'],
    ['done', '| Row | must float | maybe |', 'refused'],
    ['done', '| Row | open | pending |', 'refused'],
    ['reopen', '| Row | ✅ see ticket 9 |', '| Row | ⬜ see ticket 9 |'],
    ['reopen', '| Row | **Done** (2026-03-02) |', '| Row | **Todo** (2026-03-02) |'],
    ['reopen', '| Row | M1 done |', '| Row | M1 todo |'],
    ['done', '| Row | [ ] |', '| Row | [x] |'],
    ['done', '| Row | 未着手 |', '| Row | 完了 |'],
    ['done', '| Row | Waiting for flour |', '| Row | Done — Waiting for flour |'],
    ['done', '| Row | ask the miller |', '| Row | Done — ask the miller |'],
  ])('%s turns %s into %s', async (verb, row, expected) => {
    expect(await mark(verb, row)).toBe(expected);
  });

  test("takes the sign and the word of the file's other rows", async () => {
    expect(await mark('done', '| Row | ⏳ Not started |', '| Other | 🟢 Shipped |')).toBe(
      '| Row | 🟢 Shipped |',
    );
  });
});
