import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changesBetween } from '../../../extension/editor/dashboard/changes';
import { patched } from '../../../webview/store/patch';
import { LIST_OPTIONS } from '../../../webview/views/findings/listOptions';
import { narrow } from '../../../webview/views/shared/narrowing';
import { tabsFor } from '../../../webview/views/tabs';
import { criticalPath } from '../../../webview/views/waves/criticalPath';
import { card, finding, phase, project } from './builders';

test('patches turn any view into any other', () => {
  const { view } = fc.letrec((tie) => ({
    view: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(null, 1, 'a'),
      fc.array(tie('view'), { maxLength: 4 }),
      fc.dictionary(fc.constantFrom('a', 'b'), tie('view'), { noNullPrototype: true }),
    ),
  }));
  fc.assert(
    fc.property(view, view, (before, after) => {
      const sent = JSON.parse(JSON.stringify(changesBetween(before, after)));
      expect(sent.reduce((node, patch) => patched(node, patch), before)).toEqual(after);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a patch holds only what changed', () => {
  const view = (...ids) =>
    project({ phases: [phase('1'), phase('2', { findings: ids.map((id) => finding(id, 'info')) })] });
  expect(changesBetween(view('a', 'c'), view('a', 'b', 'c'))).toEqual([
    { path: ['phases', 1, 'findings'], start: 1, remove: 0, insert: [finding('b', 'info')] },
  ]);
});

test('the critical path is the unfinished chain with the most tasks', () => {
  const cards = [
    card('a', 1),
    { ...card('b', 1), tasks: [{}, {}] },
    card('c', 2, 'a', 'b'),
    card('d', 3, 'c'),
  ];
  expect(criticalPath(cards)).toEqual(['b', 'c', 'd']);
  expect(criticalPath(cards.with(1, { ...cards[1], status: 'executed' }))).toEqual(['a', 'c', 'd']);
  expect(criticalPath(cards.slice(0, 2))).toEqual([]);
});

test('findings are filtered, searched by every word, and sorted with numbers in order', () => {
  const at = (id, line, status) => ({
    ...finding(id, 'info', status),
    locations: [{ file: 'a.js', line }],
    phase: phase('1'),
  });
  const rows = [at('x', 10), at('y', 9), at('z', 1, 'fixed')];
  expect(
    narrow(rows, LIST_OPTIONS, { search: 'A.JS phase', filter: 'Open', order: 'By file' }).map(
      ({ id }) => id,
    ),
  ).toEqual(['y', 'x']);
});

test('a checklist gets a board once it has tasks, and no empty tab', () => {
  const tabs = (tasks) =>
    tabsFor(project({ kind: 'checklist', phases: [phase('1', { tasks })] })).map(({ id }) => id);
  expect([tabs([]), tabs([{}])]).toEqual([['overview'], ['overview', 'board']]);
});
