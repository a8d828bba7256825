/** The extension that only `npm start` loads. */
import * as vscode from 'vscode';
import { offerModel } from './provider';

/** Set by the build: the copy of the example that `npm start` made, or null if it was given a folder. */
declare const EXAMPLE_COPY: string | null;

const OPENED_BY = 'openedBy';

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  if (EXAMPLE_COPY) await offerModel(context, EXAMPLE_COPY);

  // Each `npm start` has its own path. A reload has the same one, and keeps the user's layout.
  if (context.workspaceState.get(OPENED_BY) === context.extensionPath) return;
  await vscode.commands.executeCommand('workbench.view.extension.gsdWorkbench');
  await vscode.commands.executeCommand('gsdWorkbench.openDashboard');
  await context.workspaceState.update(OPENED_BY, context.extensionPath);
}
