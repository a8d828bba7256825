import { describe, expect, test } from 'vitest';
import { parseChecklist } from '../../../../extension/formats/taskLists/checklist';
import { lines } from '../../../support/planning';

const sections = (...parts) => parseChecklist(lines(...parts), 'TASKS.md').value;
const tasks = (...parts) => sections(...parts).flatMap((section) => section.tasks);

test('headings give phases or sections, and checkboxes give tasks', () => {
  const found = sections(
    '# Tasks',
    '## Phase 01: Dial',
    '- [x] Draw',
    '### Later',
    '* [ ] Spin',
    '## Odds & Ends',
    '1. [X] Tidy',
  );
  expect(found).toMatchObject([
    {
      id: '1',
      name: 'Dial',
      line: 2,
      tasks: [
        { name: 'Draw', line: 3, status: 'done' },
        { name: 'Spin', group: 'Later', status: 'todo' },
      ],
    },
    { id: 'odds-ends', name: 'Odds & Ends', tasks: [{ name: 'Tidy', status: 'done' }] },
  ]);
});

test('tasks without any heading form one section', () => {
  expect(sections('- [ ] Alone')).toMatchObject([{ id: 'tasks', tasks: [{ name: 'Alone' }] }]);
});

test('nested tasks keep their depth, and wrapped ones their whole text', () => {
  expect(
    tasks('- [ ] Build **the** `dial`', '  and its hand', '  - [ ] Face', '    - [x] Digits', '- [ ] Ship'),
  ).toMatchObject([
    { name: 'Build the dial and its hand', depth: 0, endLine: 2 },
    { depth: 1 },
    { depth: 2 },
    { depth: 0 },
  ]);
});

test('boxes in fences and comments, and links, are no tasks', () => {
  expect(
    tasks('```', '- [ ] Sample', '```', '<!--', '- [ ] Old', '-->', '- [x](notes.md)', '- [ ] Real'),
  ).toMatchObject([{ name: 'Real' }]);
});

describe('the tagged dialect', () => {
  const file = [
    '## Phase 1: Dial',
    '**Status:** In progress',
    '**Goal**: Tell the time',
    '**UX pages covered:** Face',
    '**FEATURES capabilities covered:** Dial',
    '### Design tasks',
    '- [ ] **T2** — Draw the dial *(see planning/features/dial.md; domain: design, research: yes — sensor API, finishers: [animate, harden], snapshot: no)*',
    '### Feature tasks',
    '- [ ] Wire it (quickly) *(domain: feature, research: no, verify: `test -f a; test -f b`)*',
    '- [ ] Ship *(maybe)*',
    '## Phase 2: Alarm',
    '### Design tasks',
    '_None — nothing to see._',
    '### Feature tasks',
    '- [ ] Tasks not yet generated…',
  ];

  test('gives fields, ids and tags', () => {
    const [phase] = sections(...file);
    expect(phase.fields).toEqual({
      status: 'In progress',
      goal: 'Tell the time',
      'ux pages covered': 'Face',
      'features capabilities covered': 'Dial',
    });
    expect(phase.tasks).toMatchObject([
      {
        id: 'T2',
        name: 'T2 — Draw the dial',
        group: 'Design tasks',
        tags: {
          see: ['planning/features/dial.md'],
          domain: 'design',
          research: 'sensor API',
          finishers: ['animate', 'harden'],
          snapshot: false,
        },
      },
      {
        id: null,
        name: 'Wire it (quickly)',
        tags: { research: null, finishers: null, verify: '`test -f a; test -f b`' },
      },
      { name: 'Ship (maybe)', tags: { domain: null } },
    ]);
  });

  test('a placeholder and an empty subsection are no work', () => {
    expect(sections(...file)[1]).toMatchObject({ id: '2', tasks: [], placeholderLine: 15, tagged: true });
  });
});
