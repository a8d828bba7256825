/** "GSD: Choose Agent": the editor's models, the agents on PATH, and ways to get one. */
import * as vscode from 'vscode';
import { KNOWN_AGENTS, type KnownAgent, OUTSIDE_AGENTS } from '../../agents/outside/catalog';
import { agentsOnPath } from '../../agents/outside/findAgent';
import { editorModels } from '../shared/optionalApi';
import { pick } from '../palette/pick';
import { saveSettings, settings } from '../shared/settings';
import { agentSearch, modelKey } from './agents';

export const CHOOSE_AGENT = { title: 'Choose Agent', command: 'gsdWorkbench.chooseAgent' };

interface Item extends vscode.QuickPickItem {
  choose?: () => PromiseLike<unknown>;
}

const WAYS_TO_MODELS = [
  {
    label: '$(account) Sign in to GitHub Copilot',
    description: 'Its models include those of Claude',
    command: 'workbench.action.chat.triggerSetup',
    args: [],
  },
  {
    label: '$(sparkle) Manage language models',
    description: 'Add one with a key of your own',
    command: 'workbench.action.chat.manage',
    args: [],
  },
  {
    label: '$(extensions) Find a model provider',
    description: 'An extension that brings other models, local ones too',
    command: 'workbench.extensions.search',
    args: ['tag:language-models'],
  },
];

export async function chooseAgent(): Promise<void> {
  const models = modelItems(await editorModels());
  const found = agentsOnPath(agentSearch());
  const missing = KNOWN_AGENTS.filter((name) => !found.some((agent) => agent.name === name));
  const items = [
    ...section("The editor's models", models),
    ...section('Agents on this machine', found.map(agentItem)),
    ...section('Get one', [...(await waysToModels()), ...missing.map(installItem), otherAgentItem()]),
  ];
  const hasNone = models.length + found.length === 0;
  const placeHolder = hasNone
    ? 'No model or agent was found. These are ways to get one.'
    : 'What should do the work?';
  const item = await pick(items, { title: CHOOSE_AGENT.title, placeHolder, matchOnDescription: true });
  await item?.choose?.();
}

function section(label: string, items: Item[]): Item[] {
  return items.length ? [{ label, kind: vscode.QuickPickItemKind.Separator }, ...items] : [];
}

const described = (text: string, isInUse: boolean) => (isInUse ? `In use · ${text}` : text);

function modelItems(models: vscode.LanguageModelChat[]): Item[] {
  if (models.length === 0) return [];
  const current = settings();
  const item = (label: string, about: string, key: string): Item => ({
    label,
    description: described(about, current.agent === 'editor' && current.model === key),
    choose: () => saveSettings({ agent: 'editor', model: key || undefined }),
  });
  return [
    item('$(comment-discussion) The model chosen in chat', "Follows the chat's picker", ''),
    ...models.map((model) => item(`$(sparkle) ${model.name}`, model.vendor, modelKey(model))),
  ];
}

function agentItem({ name, file }: { name: KnownAgent; file: string }): Item {
  const isInUse = settings().agent === name;
  return {
    label: `$(terminal) ${OUTSIDE_AGENTS[name].label}`,
    description: described(file, isInUse),
    // A command that was set for another agent must not start as this one.
    choose: () => saveSettings(isInUse ? {} : { agent: name, agentCommand: undefined }),
  };
}

/** Editors differ in which of these they have, so only those that are there are offered. */
async function waysToModels(): Promise<Item[]> {
  const known = new Set(await vscode.commands.getCommands(true));
  return WAYS_TO_MODELS.filter(({ command }) => known.has(command)).map(({ command, args, ...item }) => ({
    ...item,
    choose: () => vscode.commands.executeCommand(command, ...args),
  }));
}

function installItem(name: KnownAgent): Item {
  const { label, install, signIn } = OUTSIDE_AGENTS[name];
  return {
    label: `$(cloud-download) Install ${label}`,
    description: install,
    async choose() {
      await vscode.env.clipboard.writeText(install);
      void vscode.window.showInformationMessage(
        `The command that installs ${label} was copied. Run it in a terminal. ${signIn} Then choose it here.`,
      );
    },
  };
}

function otherAgentItem(): Item {
  const { agent, agentCommand } = settings();
  const isInUse = agent === 'acp';
  return {
    label: '$(plug) Another agent…',
    description: described(
      isInUse ? agentCommand : 'Any command that speaks the Agent Client Protocol',
      isInUse,
    ),
    async choose() {
      const command = await vscode.window.showInputBox({
        title: CHOOSE_AGENT.title,
        prompt: 'The command that starts the agent, with its arguments.',
        value: isInUse ? agentCommand : '',
        ignoreFocusOut: true,
      });
      if (command?.trim()) await saveSettings({ agent: 'acp', agentCommand: command.trim() });
    },
  };
}
