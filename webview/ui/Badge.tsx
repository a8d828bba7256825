import { VSCodeBadge } from '@vscode/webview-ui-toolkit/react';

/** Shows nothing for zero. It stays out of the name of the tab or heading that holds it. */
export function Badge({ count }: { count: number }) {
  return count > 0 && <VSCodeBadge aria-hidden>{count}</VSCodeBadge>;
}
