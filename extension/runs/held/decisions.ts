import type { HeldWork } from '../../model/journal/runs';

/** What the user has chosen for held work that is to go on. */
export type HeldDecision = { held: HeldWork } & (
  { choice: 'hint'; hint: string } | { choice: 'accept' | 'take-over' }
);

/** The user's choices, from when they are made until the run comes to their work. */
export class HeldDecisions {
  private readonly bySlot = new Map<string, HeldDecision>();
  private listener: ((decision: HeldDecision) => boolean) | undefined;

  constructor(
    /** The choice that this run was started for. */
    readonly first: HeldDecision | undefined,
  ) {
    if (first) this.bySlot.set(first.held.slot, first);
  }

  /** The choice that waits for a lane. */
  of(lane: string): HeldDecision | undefined {
    return [...this.bySlot.values()].find(({ held }) => held.lane === lane);
  }

  /** Each is acted on once. */
  take(slot: string): HeldDecision | undefined {
    const decision = this.bySlot.get(slot);
    this.bySlot.delete(slot);
    return decision;
  }

  /** `listener` says whether it will come to that work again. Call the result when it no longer can. */
  listen(listener: (decision: HeldDecision) => boolean): () => void {
    this.listener = listener;
    return () => (this.listener = undefined);
  }

  /** Hands a choice to the run while it is under way. False where it cannot take it up. */
  offer(decision: HeldDecision): boolean {
    this.bySlot.set(decision.held.slot, decision);
    if (this.listener?.(decision)) return true;
    this.bySlot.delete(decision.held.slot);
    return false;
  }
}
