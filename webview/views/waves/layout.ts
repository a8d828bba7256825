/**
 * Last step of the layout: heights. Widths are left to CSS. An edge bends only in the gutter between
 * two columns and passes a column in a lane of its own, so it never runs through a card.
 */
import { type GraphCard, type Slot, toLayers } from './layers';
import { untangle } from './untangle';

export const CARD_HEIGHT = 104;
const SPACING = 12;

/** One stretch of one or more edges. */
export interface Stretch<Card> {
  /** Heights at its left and right ends. */
  from: number;
  to: number;
  /** The cards at either end of the edges that it belongs to. */
  joins: Card[];
}

export interface Column<Card> {
  wave: number;
  cards: { card: Card; top: number }[];
  /** Level stretches that pass between the cards. */
  lanes: Stretch<Card>[];
  /** Stretches in the gutter to the left. Those that end at a card have an arrowhead. */
  incoming: (Stretch<Card> & { arrow: boolean })[];
}

export function layOut<Card extends GraphCard>(
  cards: readonly Card[],
): { columns: Column<Card>[]; height: number } {
  const layers = toLayers(cards);
  const ordered = untangle(layers.map(({ slots }) => slots));
  const middles = new Map<Slot<Card>, number>();
  const middleOf = (slot: Slot<Card>) => middles.get(slot) ?? 0;
  let height = 0;

  for (const slots of ordered) {
    let free = 0;
    for (const slot of slots) {
      const half = slot.lane ? 1 : CARD_HEIGHT / 2;
      // Level with its first dependency where there is room, which keeps chains straight.
      const wanted = slot.before.length ? Math.min(...slot.before.map(middleOf)) : 0;
      const middle = Math.max(free + half, wanted);
      middles.set(slot, middle);
      height = Math.max(height, middle + half);
      free = middle + half + SPACING;
    }
  }

  const stretch = (start: Slot<Card>, end: Slot<Card>): Stretch<Card> => ({
    from: middleOf(start),
    to: middleOf(end),
    joins: [start.card, ...end.leadsTo],
  });
  const columns = layers.map(({ wave }, index): Column<Card> => {
    const slots = ordered[index] ?? [];
    return {
      wave,
      cards: slots
        .filter(({ lane }) => !lane)
        .map((slot) => ({ card: slot.card, top: middleOf(slot) - CARD_HEIGHT / 2 })),
      lanes: slots.filter(({ lane }) => lane).map((slot) => stretch(slot, slot)),
      incoming: slots.flatMap((slot) =>
        slot.before.map((start) => ({ ...stretch(start, slot), arrow: !slot.lane })),
      ),
    };
  });
  return { columns, height };
}
