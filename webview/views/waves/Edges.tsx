import type { CardView } from '../../../extension/protocol';
import type { Column, Stretch } from './layout';

const GUTTER = 56;
const ARROW = 6;

interface Props<Stretches> {
  stretches: Stretches;
  height: number;
  /** Its edges stand out. */
  selected: CardView | undefined;
}

/** The curves between two columns. Screen readers get the same from a card's details. */
export function Gutter({ stretches, height, selected }: Props<Column<CardView>['incoming']>) {
  return (
    <svg className="edges" width={GUTTER} height={height} aria-hidden>
      {/* Edges meet at their ends, so those that stand out are painted last. */}
      {stretches
        .toSorted((a, b) => Number(touches(a, selected)) - Number(touches(b, selected)))
        .map((stretch, index) => {
          const { from, to, arrow } = stretch;
          const end = arrow ? GUTTER - ARROW : GUTTER;
          return (
            <g key={index} data-selected={touches(stretch, selected)}>
              <path d={`M0 ${from} C${end / 2} ${from} ${end / 2} ${to} ${end} ${to}`} />
              {arrow && <polygon points={`${end},${to - 4} ${GUTTER},${to} ${end},${to + 4}`} />}
            </g>
          );
        })}
    </svg>
  );
}

/** The level lines that carry longer edges past a column. */
export function Lanes({ stretches, height, selected }: Props<Stretch<CardView>[]>) {
  return (
    <svg className="edges" width="100%" height={height} aria-hidden>
      {stretches.map((lane) => (
        <g key={lane.from} data-selected={touches(lane, selected)}>
          <line x1={0} x2="100%" y1={lane.from} y2={lane.to} />
        </g>
      ))}
    </svg>
  );
}

function touches({ joins }: Stretch<CardView>, card: CardView | undefined): boolean {
  return card !== undefined && joins.includes(card);
}
