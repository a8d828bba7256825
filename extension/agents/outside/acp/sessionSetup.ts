/** Opens a session in which the agent asks before it acts, with the role's model. */
import {
  type ClientContext,
  type InitializeResponse,
  methods,
  type NewSessionResponse,
  PROTOCOL_VERSION,
  type SessionConfigOption,
} from '@agentclientprotocol/sdk/unstable';
import { z } from 'zod';
import { chooseModel, type ModelOption } from '../../modelChoice';
import { SERVER_NAME, type ServerCommand } from '../toolServer';
import type { OutsideTurn } from '../turn';

/** The mode in which agents that have modes ask. */
const ASKING_MODE = 'default';

/** How an agent lists its models, if it is older than the protocol's options. */
const OlderModels = z.object({
  models: z.object({
    currentModelId: z.string(),
    availableModels: z.array(z.object({ modelId: z.string(), name: z.string() })),
  }),
});

interface Models {
  current: string;
  options: ModelOption[];
  use(id: string): Promise<unknown>;
}

export async function openSession(
  agent: ClientContext,
  turn: OutsideTurn,
  server: ServerCommand | null,
  namedModel: string | undefined,
): Promise<string> {
  const clientInfo = { name: 'gsd-workbench', version: PACKAGE_VERSION };
  const { agentCapabilities } = await agent.request<InitializeResponse>(methods.agent.initialize, {
    protocolVersion: PROTOCOL_VERSION,
    clientInfo,
  });
  const session = await agent.request<NewSessionResponse>(methods.agent.session.new, {
    cwd: turn.input.cwd,
    mcpServers: server ? [forSession(server)] : [],
  });
  const { sessionId, modes, configOptions } = session;

  // Left to find a title, Codex hands the prompt to a second model, which has a shell.
  if (agentCapabilities?.sessionCapabilities?.title) {
    await agent.request(methods.agent.session.setTitle, { sessionId, title: `GSD ${turn.role.name}` });
  }
  if (modes?.currentModeId !== ASKING_MODE && modes?.availableModes.some(({ id }) => id === ASKING_MODE)) {
    await agent.request(methods.agent.session.setMode, { sessionId, modeId: ASKING_MODE });
  }
  const models = modelsIn(configOptions ?? [], agent, sessionId) ?? olderModelsIn(session, agent, sessionId);
  const preference = { named: namedModel, configured: turn.role.model };
  const { id, note } = chooseModel(preference, models?.options ?? [], models?.current ?? '');
  if (note) turn.report(note);
  if (id !== models?.current) await models?.use(id);
  return sessionId;
}

function forSession({ command, args, env }: ServerCommand) {
  return {
    name: SERVER_NAME,
    command,
    args,
    env: Object.entries(env).map(([name, value]) => ({ name, value })),
  };
}

function modelsIn(all: SessionConfigOption[], agent: ClientContext, sessionId: string): Models | undefined {
  const option = all.find(({ category, id }) => (category ?? id) === 'model');
  if (option?.type !== 'select') return undefined;
  const choices = option.options.flatMap((entry) => ('group' in entry ? entry.options : [entry]));
  return {
    current: option.currentValue,
    options: choices.map(({ value, name }) => ({ id: value, names: [name] })),
    use: (value) =>
      agent.request(methods.agent.session.setConfigOption, { sessionId, configId: option.id, value }),
  };
}

function olderModelsIn(session: unknown, agent: ClientContext, sessionId: string): Models | undefined {
  const models = OlderModels.safeParse(session).data?.models;
  if (!models) return undefined;
  return {
    current: models.currentModelId,
    options: models.availableModels.map(({ modelId, name }) => ({ id: modelId, names: [name] })),
    use: (modelId) => agent.request('session/set_model', { sessionId, modelId }),
  };
}
