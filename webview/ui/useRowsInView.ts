import { useVirtualizer } from '@tanstack/react-virtual';
import { useLayoutEffect, useState } from 'react';

/** A list up to this long is drawn whole, which suits screen readers better. */
const SHORT = 60;

/** Of a long list in a tab, the rows in view, and the room that the others take above and below. */
export function useRowsInView<Row>(all: readonly Row[], rowHeight: number) {
  const [list, setList] = useState<HTMLElement | null>(null);
  const [scrollMargin, setScrollMargin] = useState(0);
  const panel = list?.closest('.tab-panel') ?? null;
  const long = all.length > SHORT;

  useLayoutEffect(() => {
    if (!list || !panel?.firstElementChild) return;
    const observer = new ResizeObserver(() =>
      setScrollMargin(list.getBoundingClientRect().top - panel.getBoundingClientRect().top + panel.scrollTop),
    );
    observer.observe(panel.firstElementChild);
    return () => observer.disconnect();
  }, [list, panel]);

  // eslint-disable-next-line react-hooks/incompatible-library -- This concerns React Compiler, which is not used.
  const virtualizer = useVirtualizer({
    enabled: long,
    count: all.length,
    getScrollElement: () => panel,
    initialOffset: () => panel?.scrollTop ?? 0,
    estimateSize: () => rowHeight,
    overscan: 5,
    scrollMargin,
  });
  const items = virtualizer.getVirtualItems();
  const first = long ? (items[0]?.index ?? 0) : 0;
  const rows = all.slice(first, long ? first + items.length : undefined).map((row, offset) => ({
    row,
    index: first + offset,
    /** Goes on the row's element, so that its true height is known. */
    measured: { 'data-index': first + offset, ref: long ? virtualizer.measureElement : undefined },
  }));
  const edge = (offset: number | undefined) => (offset ?? scrollMargin) - scrollMargin;
  return {
    setList,
    rows,
    above: edge(items[0]?.start),
    below: long ? virtualizer.getTotalSize() - edge(items.at(-1)?.end) : 0,
  };
}

export type Measured = ReturnType<typeof useRowsInView>['rows'][number]['measured'];
