import './Badge.css';

/**
 * Shows nothing for zero, and stays out of the name of the tab or heading that holds it.
 * The toolkit's badge sets a style attribute, which the page's content policy forbids.
 */
export function Badge({ count }: { count: number }) {
  return (
    count > 0 && (
      <span className="badge" aria-hidden>
        {count}
      </span>
    )
  );
}
