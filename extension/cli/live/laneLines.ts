/** A line for each plan of a run: `03-01  Shopping list  running: model  2 requests  Write the list`. */
import { type Activity, activityOf, type Lane, type LaneState } from '../../model/journal/runs';
import { cell, cut, flat, widthOf } from './fit';

const ACTIVITIES: Record<Activity, string> = { model: 'model', check: 'checking', waiting: 'waiting' };

/** Where not all fit, the first of these keep their lines. */
const BY_INTEREST: LaneState[] = ['running', 'failed', 'stopped', 'waiting', 'done', 'skipped', 'undone'];

export function laneLines(lanes: readonly Lane[], width: number, height: number): string[] {
  if (lanes.length <= height) return table(lanes, width);
  const interest = ({ state }: Lane) => BY_INTEREST.indexOf(state);
  const ranked = lanes.toSorted((a, b) => interest(a) - interest(b));
  const hidden = ranked.slice(Math.max(height - 1, 0));
  const shown = lanes.filter((lane) => !hidden.includes(lane));
  return [...table(shown, width), cut(`and ${hidden.length} more: ${countByState(hidden)}`, width)];
}

function table(lanes: readonly Lane[], width: number): string[] {
  const column = (textOf: (lane: Lane) => string, limit = width) => {
    const texts = lanes.map((lane) => flat(textOf(lane)));
    const widest = Math.min(Math.floor(limit), Math.max(0, ...texts.map(widthOf)));
    return texts.map((text) => cell(text, widest));
  };
  const columns = [
    column(({ name }) => name, width / 4),
    column(({ title }) => title, width / 4),
    column(stateLabel),
    column(requestsLabel),
  ];
  return lanes.map((lane, row) => {
    const cells = [...columns.map((texts) => texts[row]), flat(lane.note)];
    return cut(cells.filter(Boolean).join('  ').trimEnd(), width);
  });
}

function stateLabel(lane: Lane): string {
  const activity = activityOf(lane);
  return lane.state === 'running' && activity ? `running: ${ACTIVITIES[activity]}` : lane.state;
}

function requestsLabel({ calls }: Lane): string {
  if (calls === 0) return '';
  return calls === 1 ? '1 request' : `${calls} requests`;
}

function countByState(lanes: readonly Lane[]): string {
  return BY_INTEREST.flatMap((state) => {
    const count = lanes.filter((lane) => lane.state === state).length;
    return count ? [`${count} ${state}`] : [];
  }).join(', ');
}
