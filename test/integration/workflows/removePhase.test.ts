import { expect, test } from 'vitest';
import { read } from '../../support/files';
import { git, subjects } from '../../support/git';
import { plan, requirements, roadmap, summary } from '../../support/planning';
import { project } from '../../support/workflow';

const section = (id, name, dependsOn, requirement = 'None') =>
  `### Phase ${id}: ${name}\n**Goal**: Ready by 2026-03-04, in 3 steps\n**Depends on**: ${dependsOn}\n**Requirements**: ${requirement}\n`;

const FILES = {
  ...roadmap(
    ...['1: One', '2: Two', '3: Three'].map((title) => `- [ ] **Phase ${title}**`),
    section(1, 'One', 'Nothing'),
    section(2, 'Two', 'Phase 1', 'TWO-02'),
    section(3, 'Three', 'Phase 2', 'THREE-03'),
    '- [ ] 03-01-PLAN.md',
  ),
  ...requirements(
    '- [ ] **TWO-02**: Second',
    '- [ ] **THREE-03**: Third',
    '## Traceability',
    '| Requirement | Phase | Status |',
    '|---|---|---|',
    '| TWO-02 | Phase 2 | Pending |',
    '| THREE-03 | Phase 3 | Pending |',
  ),
  ...plan('02-01', { requirements: ['TWO-02'] }),
  ...plan('03-01', { requirements: ['THREE-03'], depends_on: ['02-01'] }),
  ...plan('03-02', { depends_on: ['03-01'], wave: 2, files_modified: ['logs/03-01.txt'] }),
};

test('later phases move up, nothing stale is left, other numbers stay, and undo puts it back', async () => {
  const { root, run, store } = project(FILES);
  const outcome = await run('remove-phase 2');
  expect([subjects(root), git(root, 'status', '--short')]).toEqual([['chore: remove phase 2 (Two)'], '']);
  expect(outcome.text).toContain('In no phase now: TWO-02.');

  const [, moved] = (await store.read()).phases;
  expect(moved).toMatchObject({ id: '2', name: 'Three', goal: 'Ready by 2026-03-04, in 3 steps' });
  expect(moved.roadmap.dependsOn).toEqual(['1']);
  expect(moved.plans).toMatchObject([
    { id: '02-01', dependsOn: [], unknownDependencies: [] },
    { id: '02-02', dependsOn: ['02-01'] },
  ]);
  expect(read(root, moved.plans[1].path)).toMatch(/phase: "02-work".*logs\/03-01\.txt/s);
  expect(read(root, '.planning/ROADMAP.md')).toContain('- [ ] 02-01-PLAN.md');
  expect(read(root, '.planning/REQUIREMENTS.md')).toContain('| THREE-03 | Phase 2 |');
  expect(read(root, '.planning/REQUIREMENTS.md')).not.toContain('| TWO-02 | Phase');

  await run('undo');
  expect(git(root, 'diff', '--stat', 'HEAD~2')).toBe('');
});

test('the current phase, and one with summaries, go only by force', async () => {
  const { run } = project({ ...FILES, ...summary('03-01') });
  await expect(run('remove-phase 1')).rejects.toThrow('not after the current phase');
  await expect(run('remove-phase 3')).rejects.toThrow('has summaries');
  expect((await run('remove-phase 3 --force')).status).toBe('done');
});

test.each([
  ['2', ['1', '1.1', '1.2', '1.3', '2', '2.1', '999.1']],
  ['2.1', ['1', '1.1', '2', '2.1', '3', '3.1', '999.1']],
])('inserted phases keep their order without phase %s', async (removed, expected) => {
  const ids = ['1', '1.1', '2', '2.1', '2.2', '3', '3.1', '999.1'];
  const { run, store } = project(roadmap(...ids.map((id) => section(id, `Was ${id}`, 'Nothing'))));
  await run(`remove-phase ${removed}`);
  const { phases } = await store.read();
  expect(phases.map(({ id }) => id)).toEqual(expected);
  expect(phases.map(({ name }) => name)).toEqual(ids.filter((id) => id !== removed).map((id) => `Was ${id}`));
});
