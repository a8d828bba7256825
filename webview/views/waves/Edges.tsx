import type { CardView } from '../../../extension/protocol';
import type { Column, Stretch } from './layout';

const GUTTER = 56;
const ARROW = 6;

interface Props<Stretches> {
  stretches: Stretches;
  height: number;
  /** Its edges stand out. */
  selected: CardView | undefined;
  /** The ids on the critical path, in order. */
  critical: string[];
}

/** The curves between two columns. Screen readers get the same from a card's details. */
export function Gutter({ stretches, height, selected, critical }: Props<Column<CardView>['incoming']>) {
  return (
    <svg className="edges" width={GUTTER} height={height} aria-hidden>
      {/* Edges meet at their ends, so those that stand out are painted last. */}
      {stretches
        .toSorted(
          (a, b) =>
            Number(touches(a, selected)) - Number(touches(b, selected)) ||
            Number(isOn(a, critical)) - Number(isOn(b, critical)),
        )
        .map((stretch, index) => {
          const { from, to, arrow } = stretch;
          const end = arrow ? GUTTER - ARROW : GUTTER;
          return (
            <g key={index} data-selected={touches(stretch, selected)} data-critical={isOn(stretch, critical)}>
              <path d={`M0 ${from} C${end / 2} ${from} ${end / 2} ${to} ${end} ${to}`} />
              {arrow && <polygon points={`${end},${to - 4} ${GUTTER},${to} ${end},${to + 4}`} />}
            </g>
          );
        })}
    </svg>
  );
}

/** The level lines that carry longer edges past a column. */
export function Lanes({ stretches, height, selected, critical }: Props<Stretch<CardView>[]>) {
  return (
    <svg className="edges" width="100%" height={height} aria-hidden>
      {stretches.map((lane) => (
        <g key={lane.from} data-selected={touches(lane, selected)} data-critical={isOn(lane, critical)}>
          <line x1={0} x2="100%" y1={lane.from} y2={lane.to} />
        </g>
      ))}
    </svg>
  );
}

function touches({ joins }: Stretch<CardView>, card: CardView | undefined): boolean {
  return card !== undefined && joins.includes(card);
}

function isOn({ joins: [source, ...targets] }: Stretch<CardView>, path: string[]): boolean {
  return targets.some(({ id }) => path[path.indexOf(id) - 1] === source?.id);
}
