import * as vscode from 'vscode';
import type { Agent, Role } from '../../agents/agent';
import { chooseModel } from '../../agents/modelChoice';
import { outsideAgent } from '../../agents/outside/outsideAgent';
import { ToolLoopAgent } from '../../agents/toolLoop';
import { GsdError } from '../../model/errors';
import type { ExecutableSearch } from '../../system/executables';
import { editorModels } from '../shared/optionalApi';
import { settings } from '../shared/settings';
import { borrowTool } from './borrowedTools';
import { chatModel } from './languageModel';
import { noModelError } from './modelErrors';

type Model = vscode.LanguageModelChat;

/** The agent that the settings ask for. `inChat` is the model picked in chat, where there is one. */
export function createAgent(inChat?: Model): Agent {
  const { agent, agentCommand, claudeCommand, models } = settings();
  if (agent !== 'editor') {
    const command = agentCommand || (agent === 'claude-code' ? claudeCommand : undefined);
    return outsideAgent({ name: agent, command }, agentSearch(), models);
  }
  return {
    async run(role, input, schema) {
      const { model, note } = await modelFor(role, inChat);
      if (note) input.onEvent({ type: 'step', summary: note });
      return new ToolLoopAgent(chatModel(model), { borrow: borrowTool }).run(role, input, schema);
    },
    async contextWindow(role) {
      return (await modelFor(role, inChat)).model.maxInputTokens;
    },
  };
}

export function agentSearch(): ExecutableSearch {
  const folders = vscode.workspace.workspaceFolders ?? [];
  return { env: process.env, projects: folders.map(({ uri }) => uri.fsPath) };
}

/** Two providers may have a model of one id. */
export const modelKey = ({ vendor, id }: Model) => `${vendor}/${id}`;

async function modelFor(role: Role, inChat: Model | undefined): Promise<{ model: Model; note?: string }> {
  const all = await editorModels();
  const usual = usualModel(all, inChat);
  const named = settings().models[role.name];
  // A project's config never sends its code to another provider than the user's.
  const offered = named ? all : all.filter(({ vendor }) => vendor === usual.vendor);
  const options = offered.map(({ id, family, name }) => ({ id, names: [family, name] }));
  const { id, note } = chooseModel({ named, configured: role.model }, options, usual.id);
  return { model: [usual, ...offered].find((model) => model.id === id) ?? usual, note };
}

function usualModel(all: readonly Model[], inChat: Model | undefined): Model {
  const key = settings().model;
  const model = key ? all.find((one) => modelKey(one) === key) : (inChat ?? all[0]);
  if (model) return model;
  if (all.length === 0) throw noModelError();
  throw new GsdError('model_unavailable', `The model that you chose, ${key}, is not available.`);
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
    return selector ? (await editorModels(selector))[0] : undefined;
  }
}
