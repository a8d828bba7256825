import * as vscode from 'vscode';

/** package.json describes these. */
export function settings() {
  const stored = vscode.workspace.getConfiguration('gsdWorkbench');
  return {
    agent: stored.get<'editor' | 'claude-code'>('agent', 'editor'),
    claudeCommand: stored.get<string>('claudeCommand', 'claude'),
    models: stored.get<Record<string, string | undefined>>('models', {}),
    tokenBudget: stored.get<number>('tokenBudget', 0),
    requestBudget: stored.get<number>('requestBudget', 0),
    allowedCommands: stored.get<string[]>('allowedCommands', []),
  };
}

/** Adds a command to the user's own allow list. */
export async function allowAlways(command: string): Promise<void> {
  const allowed = [...new Set([...settings().allowedCommands, command])];
  await vscode.workspace
    .getConfiguration('gsdWorkbench')
    .update('allowedCommands', allowed, vscode.ConfigurationTarget.Global);
}
