import * as vscode from 'vscode';

/** package.json describes these. */
export function settings() {
  const stored = vscode.workspace.getConfiguration('gsdWorkbench');
  return {
    agent: stored.get<'editor' | 'claude-code'>('agent', 'editor'),
    claudeCommand: stored.get<string>('claudeCommand', 'claude'),
    models: stored.get<Record<string, string | undefined>>('models', {}),
    tokenBudget: stored.get<number>('tokenBudget', 0),
    allowedCommands: stored.get<string[]>('allowedCommands', []),
  };
}
