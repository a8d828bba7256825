import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CARD_HEIGHT, layOut } from '../../../webview/views/waves/layout';
import { card } from './builders';

const order = ({ columns }) => columns.map(({ cards }) => cards.map(({ card }) => card.id));

const arrows = ({ columns }) =>
  columns
    .flatMap(({ incoming }) => incoming.filter(({ arrow }) => arrow))
    .map(({ joins }) => joins.map(({ id }) => id).join('>'))
    .sort();

const crossings = ({ columns }) =>
  columns.flatMap(({ incoming }) =>
    incoming.flatMap((a) => incoming.filter((b) => a.from < b.from && a.to > b.to)),
  ).length;

/** Any graph at all: its edges may point backwards, at their own card or at none. */
const graphs = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 5 }), fc.array(fc.nat(17), { maxLength: 4 })), {
    maxLength: 16,
    size: 'max',
  })
  .map((rows) => rows.map(([wave, sources], id) => card(String(id), wave, ...sources.map(String))));

describe('the layout of waves', () => {
  it('gives each wave a column, and keeps the order of plans where no edges cross', () => {
    const layout = layOut([card('c', 10, 'a'), card('a', 2), card('b', 2)]);
    expect(layout.columns.map(({ wave }) => wave)).toEqual([2, 10]);
    expect(order(layout)).toEqual([['a', 'b'], ['c']]);
  });

  it('draws a chain as a straight line', () => {
    const [, { incoming }] = layOut([card('a', 1), card('b', 1), card('c', 2, 'b')]).columns;
    expect(incoming[0].to).toBe(incoming[0].from);
  });

  it('reorders cards so that their edges do not cross', () => {
    const layout = layOut([
      ...['a', 'b', 'c'].map((id) => card(id, 1)),
      card('d', 2, 'c'),
      card('e', 2, 'a', 'c'),
      card('f', 2, 'b'),
      card('g', 3, 'f'),
      card('h', 3, 'd'),
      card('i', 3, 'a'),
    ]);
    expect(arrows(layout)).toHaveLength(7);
    expect(crossings(layout)).toBe(0);
  });

  it('leaves out an edge that a longer path implies', () => {
    expect(arrows(layOut([card('a', 1), card('b', 2, 'a'), card('c', 3, 'a', 'b')]))).toEqual(['a>b', 'b>c']);
  });

  it('leaves out repeated edges, and those that close a cycle or leave the phase', () => {
    expect(arrows(layOut([card('a', 1, 'b', 'elsewhere'), card('b', 2, 'a', 'a', 'b')]))).toEqual(['a>b']);
  });

  it('carries the long edges of one card in one lane', () => {
    const layout = layOut([card('a', 1), card('b', 2), card('c', 3, 'a'), card('d', 3, 'a')]);
    expect(layout.columns[1].lanes).toHaveLength(1);
    expect(arrows(layout)).toEqual(['a>c', 'a>d']);
  });

  it('shows every card once, with no other card or edge running through it', () => {
    fc.assert(
      fc.property(graphs, (cards) => {
        const layout = layOut(cards);
        expect(order(layout).flat().sort()).toEqual(cards.map(({ id }) => id).sort());
        for (const column of layout.columns) {
          const spans = [
            ...column.cards.map(({ top }) => [top, top + CARD_HEIGHT]),
            ...column.lanes.map(({ from, to }) => [from, to]),
          ].sort(([a], [b]) => a - b);
          spans.forEach(([top, bottom], index) => {
            expect(top).toBeGreaterThan(spans[index - 1]?.[1] ?? -1);
            expect(bottom).toBeLessThanOrEqual(layout.height);
          });
        }
      }),
    );
  });

  it('starts and ends every curve at a card or a lane', () => {
    const ports = ({ cards, lanes }) => [
      ...cards.map(({ top }) => top + CARD_HEIGHT / 2),
      ...lanes.map(({ to }) => to),
    ];
    fc.assert(
      fc.property(graphs, (cards) => {
        layOut(cards).columns.forEach((column, index, columns) => {
          for (const { from, to } of column.incoming) {
            expect(ports(columns[index - 1])).toContain(from);
            expect(ports(column)).toContain(to);
          }
        });
      }),
    );
  });
});
