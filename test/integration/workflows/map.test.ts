import { expect, test } from 'vitest';
import { draft, mapped, outline, plans } from '../../support/drafts';
import { read } from '../../support/files';
import { git, subjects } from '../../support/git';
import { config, roadmap } from '../../support/planning';
import { answer } from '../../support/scriptedModel';
import { barrier, briefs, byRole, diligent, project } from '../../support/workflow';

test('four readers work at once from the index, and code stamps and checks what they wrote', async () => {
  const { root, run } = project({ 'src/a.js': 'export const greet = 1;\n' });
  const commit = git(root, 'rev-parse', 'HEAD');
  const allHaveBegun = barrier(4);
  const key = `AKIA${'Q7'.repeat(8)}`;
  const { requests } = await run('map', async ({ brief }) => {
    await allHaveBegun();
    return answer(mapped(brief, `See \`src/a.js\` and \`src/none.js\`. The key is ${key}.`));
  });
  expect(requests[0].brief).toContain('greet');
  expect([subjects(root), git(root, 'ls-files', '.planning/codebase').split('\n').length]).toEqual([
    ['docs: map existing codebase'],
    7,
  ]);
  const stack = read(root, '.planning/codebase/STACK.md');
  expect(stack).toContain(`last_mapped_commit: ${commit}`);
  expect(stack).toContain('`src/a.js` and `src/none.js` (not found)');
  expect(stack).not.toContain(key);
});

test('new offers the map in existing code, and its roadmapper reads it', async () => {
  const mapper = ({ brief }) => answer(mapped(brief));
  const outcome = await project({ 'a.js': 'a();\n' }).run(
    'new Notes',
    byRole({ mapper, interviewer: { questions: [] }, roadmapper: outline() }),
  );
  expect(briefs(outcome, 'roadmapper')[0]).toContain('ARCHITECTURE. It is in');
});

test('planner, executor and reviewer get their parts of a map and of research that another tool wrote', async () => {
  const names = ['STACK', 'INTEGRATIONS', 'ARCHITECTURE', 'STRUCTURE', 'CONVENTIONS', 'TESTING', 'CONCERNS'];
  const { run } = project({
    ...Object.fromEntries(names.map((name) => [`.planning/codebase/${name}.md`, `# Map\n\nOf-${name}\n`])),
    '.planning/research/SUMMARY.md': 'Of-RESEARCH\n',
    '.planning/research/PITFALLS.md': 'Of-PITFALLS\n',
    ...roadmap('### Phase 1: Storage', '**Goal**: A database schema holds the notes'),
    ...config({
      granularity: 'fine',
      workflow: { research: false, plan_check: false, verifier: false, skip_discuss: true },
    }),
  });
  const model = byRole({
    planner: plans(draft('a', { requirements: [] })),
    executor: diligent,
    reviewer: { findings: [] },
  });
  const briefOf = async (line, role) => briefs(await run(line, model), role)[0];
  const partsOf = (brief) => brief.match(/(?<=Of-)\w+/g).sort();

  const planning = await briefOf('plan 1', 'planner');
  expect(planning).toContain('5 to 10 plans');
  expect(partsOf(planning)).toEqual(['ARCHITECTURE', 'PITFALLS', 'RESEARCH', 'STACK']);
  expect(partsOf(await briefOf('execute 1', 'executor'))).toEqual(['CONVENTIONS', 'PITFALLS']);
  expect(partsOf(await briefOf('review 1', 'reviewer'))).toEqual(['CONCERNS', 'CONVENTIONS', 'PITFALLS']);
});
