import * as vscode from 'vscode';
import type { OutsideAgentName } from '../../agents/outside/catalog';

/** package.json describes these. */
export function settings() {
  const stored = vscode.workspace.getConfiguration('gsdWorkbench');
  return {
    agent: stored.get<'editor' | OutsideAgentName>('agent', 'editor'),
    agentCommand: stored.get<string>('agentCommand', ''),
    model: stored.get<string>('model', ''),
    claudeCommand: stored.get<string>('claudeCommand', 'claude'),
    models: stored.get<Record<string, string | undefined>>('models', {}),
    tokenBudget: stored.get<number>('tokenBudget', 0),
    requestBudget: stored.get<number>('requestBudget', 0),
    allowedCommands: stored.get<string[]>('allowedCommands', []),
  };
}

/** Writes the user's own settings. `undefined` puts one back to its default. */
export async function saveSettings(values: Partial<ReturnType<typeof settings>>): Promise<void> {
  const stored = vscode.workspace.getConfiguration('gsdWorkbench');
  for (const [key, value] of Object.entries(values)) {
    await stored.update(key, value, vscode.ConfigurationTarget.Global);
  }
}

/** Adds a command to the user's own allow list. */
export function allowAlways(command: string): Promise<void> {
  return saveSettings({ allowedCommands: [...new Set([...settings().allowedCommands, command])] });
}
