import * as vscode from 'vscode';

/** A quick pick that stays open: the dashboard takes the focus back when the palette closes. */
export function pick<T extends vscode.QuickPickItem>(
  items: readonly T[],
  options: vscode.QuickPickOptions,
  token?: vscode.CancellationToken,
) {
  return vscode.window.showQuickPick(items, { ...options, ignoreFocusOut: true }, token);
}
