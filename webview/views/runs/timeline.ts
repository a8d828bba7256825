import type { Activity, Lane, TimeSpan } from '../../../extension/model/journal/runs';

/** A longer time in which no lane did anything, as before a run is resumed, is left out. */
const MAX_GAP_MS = 5000;

/** `start` and `width` are shares of the whole run, from 0 to 1. */
export interface Segment {
  activity: Activity;
  start: number;
  width: number;
}

/** Each lane's segments on one scale, by the lane's name. `now` ends the spans that still last. */
export function timeline(
  lanes: readonly Pick<Lane, 'name' | 'spans'>[],
  now: number,
): Map<string, Segment[]> {
  const endOf = ({ from, to }: TimeSpan) => Math.max(from, to ?? now);
  const ordered = lanes.flatMap(({ spans }) => spans).sort((a, b) => a.from - b.from);
  const offsets = new Map<TimeSpan, number>();
  let reached = ordered[0]?.from ?? 0;
  let leftOut = reached;
  for (const span of ordered) {
    if (span.from - reached > MAX_GAP_MS) leftOut += span.from - reached;
    offsets.set(span, span.from - leftOut);
    reached = Math.max(reached, endOf(span));
  }
  const total = Math.max(1, reached - leftOut);
  const segmentOf = (span: TimeSpan) => ({
    activity: span.activity,
    start: (offsets.get(span) ?? 0) / total,
    width: (endOf(span) - span.from) / total,
  });
  return new Map(lanes.map(({ name, spans }) => [name, spans.map(segmentOf)]));
}

export const ACTIVITIES: Record<Activity, string> = { model: 'model', check: 'checks', waiting: 'waiting' };

/** "model 12 s, checks 3 s". What took under half a second is left out. */
export function timeSpent(spans: readonly TimeSpan[], now: number): string {
  const parts = Object.entries(ACTIVITIES).flatMap(([activity, name]) => {
    const own = spans.filter((span) => span.activity === activity);
    const seconds = Math.round(own.reduce((sum, { from, to }) => sum + (to ?? now) - from, 0) / 1000);
    if (seconds <= 0) return [];
    return `${name} ${seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`}`;
  });
  return parts.join(', ');
}
