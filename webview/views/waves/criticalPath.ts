import type { CardView } from '../../../extension/protocol';
import { isFinished } from '../shared/cards';

/** The chain of unfinished cards that holds the most tasks. Empty where nothing waits on anything. */
export function criticalPath(cards: readonly CardView[]): string[] {
  const chains = new Map<string, { ids: string[]; size: number }>();
  const longest = (ids: readonly string[]) =>
    ids
      .flatMap((id) => chains.get(id) ?? [])
      .sort((a, b) => b.size - a.size || b.ids.length - a.ids.length)[0];
  for (const { id, dependsOn, tasks } of cards
    .filter((card) => !isFinished(card))
    .sort((a, b) => a.wave - b.wave)) {
    const before = longest(dependsOn) ?? { ids: [], size: 0 };
    chains.set(id, { ids: [...before.ids, id], size: before.size + Math.max(1, tasks.length) });
  }
  return [...chains.values()].some(({ ids }) => ids.length > 1)
    ? (longest([...chains.keys()])?.ids ?? [])
    : [];
}
