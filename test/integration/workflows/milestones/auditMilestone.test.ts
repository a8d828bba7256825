import { expect, test } from 'vitest';
import { wiring } from '../../../support/drafts';
import { read } from '../../../support/files';
import { FINISHED } from '../../../support/milestones';
import { config, frontMatter, phaseFile, summary, verification } from '../../../support/planning';
import { byRole, project } from '../../../support/workflow';

const REPORT = '.planning/v1.0-MILESTONE-AUDIT.md';
const SOUND = byRole({ integrator: wiring('02-01.js') });

test('the next step is the audit, and then the closing', async () => {
  const { root, run } = project({
    ...FINISHED,
    ...config({ workflow: { test_command: 'test -f 01-01.js' } }),
  });
  expect((await run('next')).text).toContain('Audit v1.0 First');
  const outcome = await run('audit-milestone', SOUND);
  expect([outcome.result, outcome.requests.length]).toEqual(['passed', 1]);
  expect(read(root, REPORT)).toMatch(/requirements: 2\/2.*integration: 1\/1.*test -f 01-01\.js/s);
  expect((await run('next')).text).toContain('Complete v1.0 First');
});

const namingAnother = phaseFile('02-VERIFICATION.md', frontMatter({ status: 'passed' }, 'NOTES-01 holds.\n'));

test.each([
  ['a requirement that no summary claims', summary('02-01'), SOUND, 'tech_debt', 'FIND-01 is partial'],
  ['one that no verification names', namingAnother, SOUND, 'gaps_found', 'FIND-01 is orphaned'],
  [
    'failing tests',
    config({ workflow: { test_command: 'test -f no' } }),
    SOUND,
    'gaps_found',
    'The tests fail',
  ],
  ['made-up evidence', {}, byRole({ integrator: wiring('none.js') }), 'tech_debt', 'is not in the code'],
  ['a broken link', {}, byRole({ integrator: wiring('02-01.js', false) }), 'gaps_found', '(broken)'],
])('it reports %s', async (_what, files, model, result, words) => {
  const outcome = await project({ ...FINISHED, ...files }).run('audit-milestone', model);
  expect([outcome.result, outcome.text]).toEqual([result, expect.stringContaining(words)]);
});

test('gaps become a phase, which takes over their requirements', async () => {
  const { root, run } = project({ ...FINISHED, ...verification('02', 'gaps_found') });
  await expect(run('audit-milestone --add-phase')).rejects.toThrow('Audit it first');
  expect((await run('audit-milestone', SOUND)).text).toContain('FIND-01 is unsatisfied');
  await run('audit-milestone --add-phase');
  expect(read(root, '.planning/ROADMAP.md')).toMatch(
    /### Phase 3: Close the gaps of v1\.0.*FIND-01.*## Backlog/s,
  );
  expect(read(root, '.planning/REQUIREMENTS.md')).toMatch(
    /\[ \] \*\*FIND-01.*\| FIND-01 \| Phase 3 \| Pending/s,
  );
});
