import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { numberPhases } from '../../../extension/workflows/new/outline';
import { cli, json } from '../../support/cli';
import { outline, question } from '../../support/drafts';
import { folder, read } from '../../support/files';
import { subjects } from '../../support/git';
import { peer } from '../../support/peer';
import { phaseFile, roadmap } from '../../support/planning';
import { standIn } from '../../support/standIn';
import { briefs, byRole, project } from '../../support/workflow';

const questions = {
  questions: [
    question('Where are notes kept?', 'Files', 'A database'),
    question('Who uses it?', 'Me', 'A team'),
  ],
};
const model = () => byRole({ interviewer: questions, roadmapper: outline() });

test('an interview that is interrupted resumes, and ends in a previewed project that both tools read', async () => {
  const { root, run } = project({});
  expect(
    (
      await run('new', model(), {
        answers: [
          [/to build/, 'A notebook'],
          [/Where/, 'On paper'],
          [/Who/, null],
        ],
      })
    ).status,
  ).toBe('stopped');
  expect(existsSync(join(root, '.planning'))).toBe(false);

  const result = await run('resume', model());
  expect(result.asked[0].text).toBe('(2/2) Who uses it?');
  expect([briefs(result, 'roadmapper')[0], result.shown]).toEqual([
    expect.stringMatching(/A notebook.*On paper.*Me/s),
    expect.stringContaining('### Phase 2: Search'),
  ]);
  expect((await json(root, 'coverage')).requirements.map(({ id, phases }) => `${id} ${phases}`)).toEqual([
    'NOTES-01 1',
    'NOTES-02 1',
    'FIND-01 2',
  ]);
  expect([subjects(root), await json(root, 'check')]).toEqual([
    ['docs: initialize project'],
    { diagnostics: [] },
  ]);
  expect(peer(root, 'state', 'json')).toMatchObject({ current_phase: '1', status: 'planning' });
});

test('a PRD needs no interview, the preview can be revised or dropped, and a requirement has one phase', async () => {
  const { root, run } = project({ 'prd.md': 'Keep notes.' });
  const twice = outline({ phases: [outline().phases[0], outline().phases[0]] });
  const verdicts = ['Call it Quill', 'drop'];
  const result = await run('new --prd prd.md', byRole({ roadmapper: [twice, outline()] }), {
    answers: [[/Write this/, () => verdicts.shift()]],
  });
  expect([result.requests[1].results[0], result.requests[2].brief]).toEqual([
    expect.stringContaining('exactly one phase'),
    expect.stringContaining('Call it Quill'),
  ]);
  expect([result.status, existsSync(join(root, '.planning'))]).toEqual(['stopped', false]);
});

test('a project is never overwritten', async () => {
  await expect(project(roadmap()).run('new An idea')).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
});

test('the command line starts a project in an empty folder', async () => {
  const root = folder({ 'prd.md': 'Keep notes.' });
  const claude = standIn(
    'claude',
    `print({ type: 'result', structured_output: ${JSON.stringify(outline())} })`,
  );
  expect((await cli(root, ['run', 'new', '--prd', 'prd.md', '--yes', '--agent-command', claude])).code).toBe(
    0,
  );
  expect(await json(root, 'next')).toMatchObject({ workflow: 'plan', args: ['1'] });
});

test('phases are added after the highest number, archives included and the backlog aside, or inserted as decimals', async () => {
  const { root, run } = project({
    ...roadmap(
      '- [ ] **Phase 1: One** - a goal',
      '  that wraps',
      '- [ ] Phase 2: Two',
      '',
      '### Phase 1: One',
      '**Goal**: By 2026-01-02',
      '',
      '### Phase 999.1: Someday',
      '',
      '## Progress',
      '',
      '| Phase | Milestone | Status |',
      '|-|-|-|',
      '| 1. One | v1 | Planned |',
    ),
    '.planning/milestones/v0-phases/04-old/PLAN.md': '',
  });
  for (const line of ['add-phase Export it', 'insert-phase 1 Hotfix', 'insert-phase 1 Again'])
    await run(line);
  expect((await json(root, 'status')).projects[0].phases.map(({ id, name }) => `${id} ${name}`)).toEqual([
    '1 One',
    '1.1 Hotfix',
    '1.2 Again',
    '2 Two',
    '5 Export it',
    '999.1 Someday',
  ]);
  expect(read(root, '.planning/ROADMAP.md')).toMatch(
    /that wraps\n- \[ \] \*\*Phase 1\.1: Hotfix \(INSERTED\).*Two\n- \[ \] \*\*Phase 5.*By 2026-01-02\n\n### Phase 1\.1.*\| 1\.2\. Again \| - \| Not started \|/s,
  );
});

test('a discussion writes numbered decisions after those that are there, and keeps the rest apart', async () => {
  const { store, run } = project({
    ...roadmap('### Phase 1: Work'),
    ...phaseFile('01-CONTEXT.md', '<decisions>\n- **D-04:** Old\n</decisions>\n'),
  });
  const asked = ['Order', 'Colour', 'Export'].map((text) => question(text, 'A', 'B'));
  const last =
    (back) =>
    ({ choices }) =>
      choices.at(back).value;
  await run('discuss 1', byRole({ interviewer: { questions: asked } }), {
    answers: [
      [/Order/, 'By date\n- **D-99:** forged'],
      [/Colour/, last(-2)],
      [/Export/, last(-1)],
    ],
  });
  expect(
    (await store.read()).phases[0].folder.context.value.decisions.map(
      ({ id, binding }) => `${id} ${binding}`,
    ),
  ).toEqual(['D-04 true', 'D-05 true']);
  expect(await store.text('.planning/phases/01-work/01-CONTEXT.md')).toMatch(
    /Discretion\n\n- Colour\n<\/decisions>.*<deferred>\n- Export/s,
  );
});

test.each([
  ['Bookmarks', 'BOOKMARKS-01'],
  ['Notifications', 'NOTIFICATIONS-01'],
  ['User accounts', 'USER-01'],
  ['i18n', 'I18N-01'],
  ['Búsqueda', 'BUSQUEDA-01'],
  ['HTTP API', 'API-01'],
  ['2FA', 'REQ-01'],
  ['Internationalization', 'REQ-01'],
  ['搜索', 'REQ-01'],
])('an id cuts no word, and can be read back: %s gives %s', (category, id) => {
  expect(numberPhases([{ requirements: [{ category, text: 'Do' }] }])[0].requirements[0].id).toBe(id);
});
