import type * as vscode from 'vscode';
import type { Agent } from '../../agents/agent';
import { ClaudeCodeAgent } from '../../agents/claudeCode';
import { ToolLoopAgent } from '../../agents/toolLoop';
import { GsdError } from '../../model/errors';
import { borrowTool } from './borrowedTools';
import { chatModel } from './languageModel';
import { noModelError } from './modelErrors';
import { editorModels } from '../optionalApi';
import { settings } from '../settings';

/** The agent that the settings ask for. `chosen` is the model picked in chat, where there is one. */
export function createAgent(chosen?: vscode.LanguageModelChat): Agent {
  const { agent, claudeCommand, models } = settings();
  if (agent === 'claude-code') return new ClaudeCodeAgent(claudeCommand, models);
  return {
    async run(role, input, schema) {
      const model = await modelFor(models[role.name], chosen);
      return new ToolLoopAgent(chatModel(model), { borrow: borrowTool }).run(role, input, schema);
    },
    async contextWindow(role) {
      return chatModel(await modelFor(models[role.name], chosen)).maxInputTokens;
    },
  };
}

async function modelFor(
  named: string | undefined,
  chosen: vscode.LanguageModelChat | undefined,
): Promise<vscode.LanguageModelChat> {
  if (!named && chosen) return chosen;
  const all = await editorModels();
  const model = all.find(({ id, family, name }) => !named || [id, family, name].includes(named));
  if (model) return model;
  if (all.length === 0) throw noModelError();
  const known = all.map(({ id }) => id).join(', ');
  throw new GsdError(
    'model_unavailable',
    `The setting gsdWorkbench.models names "${named ?? ''}", which is not available. There are: ${known}.`,
  );
}

const CHOSEN = 'chosenModel';

/** The model that the user last used with `@gsd`. A run that goes on from the list needs no chat to know it. */
export class ChosenModel {
  constructor(private readonly state: vscode.Memento) {}

  remember({ vendor, id }: vscode.LanguageModelChat): void {
    void this.state.update(CHOSEN, { vendor, id });
  }

  async find(): Promise<vscode.LanguageModelChat | undefined> {
    const selector = this.state.get<vscode.LanguageModelChatSelector>(CHOSEN);
    return selector && (await editorModels(selector))[0];
  }
}
