import { expect, test } from 'vitest';
import { check } from '../../../extension/model/checks/check';
import { skipsConfirmation } from '../../../extension/model/config/preferences';
import { openMilestone } from '../../../extension/model/progress/milestoneState';
import { nextStep } from '../../../extension/model/progress/next';
import { config, frontMatter, load, plan, roadmap, summary, verification } from '../../support/planning';

const TWO_PHASES = { ...roadmap('- [ ] Phase 1: Work', '- [ ] Phase 2: Work'), ...plan('02-01') };
const handoff = (keys) => ({
  '.planning/HANDOFF.json': JSON.stringify({ version: '1.0', phase: '2', ...keys }),
});
const note = frontMatter({ phase: '02-work', task: 2 }, '<next_action>\nWire the store\n</next_action>\n');
const NOTE = { '.planning/phases/02-work/.continue-here.md': note };

test('a handoff puts its phase first and says what was next, and the JSON is preferred', async () => {
  expect(nextStep(await load(TWO_PHASES, NOTE))).toMatchObject({
    workflow: 'execute',
    args: ['2'],
    why: expect.stringContaining('Wire the store'),
  });
  expect(nextStep(await load(TWO_PHASES, NOTE, handoff({ next_action: 'Run it' }))).why).toContain(
    'says: Run it',
  );
});

test('a handoff of a closed phase is outdated', async () => {
  const project = await load(
    TWO_PHASES,
    summary('02-01'),
    verification('02', 'passed'),
    handoff({ next_action: 'Run it' }),
  );
  expect(nextStep(project)).toMatchObject({ why: expect.not.stringContaining('Run it') });
});

test('a broken handoff names its line, and the note stands in for it', async () => {
  const project = await load(TWO_PHASES, NOTE, { '.planning/HANDOFF.json': '{\n"phase": }' });
  expect(check(project)).toContainEqual(expect.objectContaining({ code: 'handoff-invalid', line: 2 }));
  expect(nextStep(project).why).toContain('Wire the store');
});

test('check notes a key that has no effect here, and no other', async () => {
  const project = await load(
    roadmap('- [ ] Phase 1: Work'),
    config({ mode: 'yolo', granularity: 'fine', brave_search: true }),
  );
  expect(check(project)).toMatchObject([
    { code: 'config-no-effect', message: expect.stringContaining('brave_search') },
  ]);
});

test.each([
  [{}, false],
  [{ mode: 'yolo' }, true],
  [{ gates: { confirm_roadmap: false } }, true],
  [{ gates: { confirm_transition: false } }, false],
])('with %j, the roadmap is written unasked: %s', async (values, expected) => {
  expect(skipsConfirmation((await load(config(values))).config, 'gates.confirm_roadmap')).toBe(expected);
});

test('a milestone leaves out the phases of others, and takes those that were added to it', async () => {
  const milestones = [
    '## Milestones',
    '- 📋 **v1.1 Debt** — Phases 1-2',
    '- 🚧 **v2.0 Now** — Phases 4-5',
    '- 📋 **v3.0 Later** — Phases 7-8',
  ];
  const phases = ['1', '3', '3.1', '4', '6', '7'].map((id) => `- [ ] Phase ${id}: Work`);
  const project = await load(roadmap(...milestones, '## Phases', ...phases), {
    '.planning/STATE.md': frontMatter({ milestone: 'v2.0' }),
  });
  expect(openMilestone(project).phases.map(({ id }) => id)).toEqual(['3.1', '4', '6']);
});
