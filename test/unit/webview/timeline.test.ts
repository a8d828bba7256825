import { expect, test } from 'vitest';
import { timeline, timeSpent } from '../../../webview/views/runs/timeline';

const span = (activity, from, to) => ({ activity, from: from * 1000, to: to === null ? null : to * 1000 });

test('lanes share one scale, on which a span that still lasts ends now', () => {
  const bars = timeline(
    [
      { name: 'a', spans: [span('model', 100, 104), span('check', 104, 105)] },
      { name: 'b', spans: [span('waiting', 105, null)] },
    ],
    110_000,
  );
  expect(Object.fromEntries(bars)).toEqual({
    a: [
      { activity: 'model', start: 0, width: 0.4 },
      { activity: 'check', start: 0.4, width: 0.1 },
    ],
    b: [{ activity: 'waiting', start: 0.5, width: 0.5 }],
  });
});

test('the night before a run is resumed takes no room', () => {
  const spans = [span('model', 0, 10), span('model', 40_000, 40_010)];
  expect(timeline([{ name: 'a', spans }], 0).get('a')).toMatchObject([{ width: 0.5 }, { start: 0.5 }]);
});

test('time is added up by activity', () => {
  const spans = [span('model', 0, 5), span('check', 5, 5.2), span('model', 6, 13), span('waiting', 13, null)];
  expect(timeSpent(spans, 313_000)).toBe('model 12 s, waiting 5 min');
});
