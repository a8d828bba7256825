import * as vscode from 'vscode';
import { pick } from '../pick';

export const CHOOSE_MODEL = { title: 'Choose a Model', command: 'gsdWorkbench.chooseModel' };

const WAYS = [
  {
    label: '$(sparkle) Manage language models',
    detail: 'Choose among the models of Copilot, or add one with a key of your own',
    command: 'workbench.action.chat.manage',
    args: [],
  },
  {
    label: '$(account) Sign in to GitHub Copilot',
    detail: 'Its models include those of Claude',
    command: 'workbench.action.chat.triggerSetup',
    args: [],
  },
  {
    label: '$(terminal) Use Claude Code',
    detail: 'Set gsdWorkbench.agent to the Claude Code that is installed on this machine',
    command: 'workbench.action.openSettings',
    args: ['gsdWorkbench.agent'],
  },
  {
    label: '$(extensions) Find a model provider',
    detail: 'An extension that brings other models, local ones too',
    command: 'workbench.extensions.search',
    args: ['tag:language-models'],
  },
];

/** Editors differ in which of these they have, so only those that are there are offered. */
export async function chooseModel(): Promise<void> {
  const known = new Set(await vscode.commands.getCommands(true));
  const way = await pick(
    WAYS.filter(({ command }) => known.has(command)),
    { title: CHOOSE_MODEL.title },
  );
  if (way) await vscode.commands.executeCommand(way.command, ...way.args);
}
