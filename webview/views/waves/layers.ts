/** First step of the layout: a graph in which every edge joins two neighbouring columns. */

export interface GraphCard {
  id: string;
  wave: number;
  dependsOn: readonly string[];
}

/** A place in a column: a card, or a lane that carries one card's edges past this column. */
export interface Slot<Card> {
  /** For a lane, the card whose edges it carries. */
  card: Card;
  lane: boolean;
  /** The cards at which the edges that enter this slot end. */
  leadsTo: Set<Card>;
  before: Slot<Card>[];
  after: Slot<Card>[];
}

export interface Layer<Card> {
  wave: number;
  slots: Slot<Card>[];
}

export function toLayers<Card extends GraphCard>(cards: readonly Card[]): Layer<Card>[] {
  const waves = [...new Set(cards.map(({ wave }) => wave))].sort((a, b) => a - b);
  const layers = waves.map((wave): Layer<Card> => ({ wave, slots: [] }));
  const starts = new Map(
    layers.flatMap((layer) =>
      cards.filter(({ wave }) => wave === layer.wave).map((card) => [card, slotIn(layer, card)] as const),
    ),
  );

  for (const [source, target] of essentialEdges(cards)) {
    let previous = starts.get(source);
    for (const layer of layers.filter(({ wave }) => wave > source.wave && wave <= target.wave)) {
      const slot = slotIn(layer, layer.wave === target.wave ? target : source);
      slot.leadsTo.add(target);
      if (previous && !slot.before.includes(previous)) {
        slot.before.push(previous);
        previous.after.push(slot);
      }
      previous = slot;
    }
  }
  return layers;
}

/** Finds or adds the card's slot, so that all long edges from one card share a lane. */
function slotIn<Card extends GraphCard>(layer: Layer<Card>, card: Card): Slot<Card> {
  const known = layer.slots.find((slot) => slot.card === card);
  if (known) return known;
  const slot = { card, lane: card.wave !== layer.wave, leadsTo: new Set<Card>(), before: [], after: [] };
  layer.slots.push(slot);
  return slot;
}

/**
 * The edges worth drawing. One that a longer path implies adds only crossings. One that points
 * backwards or out of the phase has no place in the columns. A card's details list them all.
 */
function essentialEdges<Card extends GraphCard>(cards: readonly Card[]): [Card, Card][] {
  const byId = new Map(cards.map((card) => [card.id, card]));
  const ancestors = new Map<Card, Set<Card>>();
  return cards
    .toSorted((a, b) => a.wave - b.wave)
    .flatMap((card) => {
      const direct = [...new Set(card.dependsOn)]
        .flatMap((id) => byId.get(id) ?? [])
        .filter(({ wave }) => wave < card.wave);
      const implied = new Set(direct.flatMap((source) => [...(ancestors.get(source) ?? [])]));
      ancestors.set(card, new Set([...implied, ...direct]));
      return direct.filter((source) => !implied.has(source)).map((source): [Card, Card] => [source, card]);
    });
}
