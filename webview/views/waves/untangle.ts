/** Second step of the layout: an order for each column in which few edges cross. */

interface Node<Self> {
  before: Self[];
  after: Self[];
}

interface Attempt<N> {
  order: N[][];
  crossings: number;
}

const STARTS = 6;
const SWEEPS = 6;

/**
 * The best order is NP-hard to find, and sweeping can get stuck, so it starts over from rotations of
 * the given order. Nothing is random: the same graph always looks the same. On a tie the given order stays.
 */
export function untangle<N extends Node<N>>(given: readonly N[][]): N[][] {
  let best = sweepFrom(given);
  for (let start = 1; start < STARTS && best.crossings > 0; start++) {
    const attempt = sweepFrom(given.map((column) => rotate(column, start % column.length)));
    if (attempt.crossings < best.crossings) best = attempt;
  }
  return best.order;
}

/** Sweeps to and fro, sorting each column by where its neighbours stand, and keeps the best order seen. */
function sweepFrom<N extends Node<N>>(given: readonly N[][]): Attempt<N> {
  const columns = given.map((column) => [...column]);
  const rows = new Map<N, number>();
  const number = (column: N[]) => column.forEach((node, row) => rows.set(node, row));
  const rowOf = (node: N) => rows.get(node) ?? 0;

  /** Crossings between the edges of two nodes of one column, with `upper` above `lower`. */
  const crossings = (upper: N, lower: N, side: keyof Node<N>) =>
    sum(upper[side].map((a) => lower[side].filter((b) => rowOf(b) < rowOf(a)).length));
  const cost = (upper: N, lower: N) => crossings(upper, lower, 'before') + crossings(upper, lower, 'after');
  const total = () =>
    sum(
      columns.flatMap((column) =>
        column.map((upper, row) =>
          sum(column.slice(row + 1).map((lower) => crossings(upper, lower, 'after'))),
        ),
      ),
    );

  function sortByNeighbours(column: N[], side: keyof Node<N>) {
    const pull = (node: N) =>
      node[side].length ? sum(node[side].map(rowOf)) / node[side].length : rowOf(node);
    number(column.sort((a, b) => pull(a) - pull(b)));
  }

  /** Mends what sorting by an average gets wrong. */
  function swapNeighbours(column: N[]) {
    for (let row = 1; row < column.length; row++) {
      const [upper, lower] = column.slice(row - 1, row + 1);
      if (upper && lower && cost(lower, upper) < cost(upper, lower)) column.splice(row - 1, 2, lower, upper);
    }
    number(column);
  }

  columns.forEach(number);
  let best = { order: [...given], crossings: total() };
  for (let sweep = 0; sweep < SWEEPS && best.crossings > 0; sweep++) {
    const forward = sweep % 2 === 0;
    for (const column of forward ? columns : columns.toReversed())
      sortByNeighbours(column, forward ? 'before' : 'after');
    columns.forEach(swapNeighbours);
    const found = total();
    if (found < best.crossings) best = { order: columns.map((column) => [...column]), crossings: found };
  }
  return best;
}

function rotate<N>(items: N[], by: number): N[] {
  return [...items.slice(by), ...items.slice(0, by)];
}

function sum(numbers: number[]): number {
  return numbers.reduce((a, b) => a + b, 0);
}
