/** The ways in which a list can be filtered and sorted, each under its label. The first is the default. */
export interface ListOptions<Row> {
  filters: Record<string, (row: Row) => boolean>;
  /** The text to sort by. Null keeps the order in which the rows came. */
  orders: Record<string, ((row: Row) => string) | null>;
  words: (row: Row) => string[];
}

export interface Narrowing {
  search: string;
  filter?: string;
  order?: string;
}

const collator = new Intl.Collator(undefined, { numeric: true });

export function narrow<Row>(
  rows: readonly Row[],
  options: ListOptions<Row>,
  { search, filter = '', order = '' }: Narrowing,
): Row[] {
  const terms = search.toLowerCase().split(/\s+/);
  const holdsAll = (text: string) => terms.every((term) => text.includes(term));
  const kept = rows.filter(
    (row) => (options.filters[filter]?.(row) ?? true) && holdsAll(options.words(row).join(' ').toLowerCase()),
  );
  const key = options.orders[order];
  return key ? kept.sort((a, b) => collator.compare(key(a), key(b))) : kept;
}
