/**
 * How each known agent is started. Its own tools are switched off and it works with ours, because an agent
 * reads without asking, and does not ask for what its user has allowed it elsewhere.
 */
import { parse } from 'jsonc-parser';
import { isRecord } from '../../../model/config/config';
import type { KnownAgent, OutsideAgentName } from '../catalog';
import { SERVER_NAME, type ServerCommand, TOOL_TIMEOUT_MS } from '../toolServer';
import type { OutsideTurn } from '../turn';

export interface Launch {
  args: string[];
  env: NodeJS.ProcessEnv;
  /** The arguments or the environment name our server, so the session need not. */
  namesServer?: true;
}

type Preset = (turn: OutsideTurn, server: ServerCommand, tools: string[]) => Launch | Promise<Launch>;

const copilot: Preset = async (turn, server) => {
  const mcpServers = { [SERVER_NAME]: { ...server, tools: ['*'], timeout: TOOL_TIMEOUT_MS } };
  return {
    args: [
      '--acp',
      `--additional-mcp-config=@${await turn.privateFile('mcp.json', JSON.stringify({ mcpServers }))}`,
      `--available-tools=${SERVER_NAME}`,
      `--allow-tool=${SERVER_NAME}`,
      '--disable-builtin-mcps',
      // The brief holds them already.
      '--no-custom-instructions',
    ],
    env: {},
    namesServer: true,
  };
};

const codex: Preset = ({ env }, server) => {
  const ours = { ...server, required: true, tool_timeout_sec: TOOL_TIMEOUT_MS / 1000 };
  const config = {
    [`mcp_servers.${SERVER_NAME}`]: ours,
    // As one table: the adapter adds its own, which would replace dotted keys or not, by chance.
    features: {
      shell_tool: false,
      view_image: false,
      multi_agent: false,
      goals: false,
      hooks: false,
      apps: false,
    },
    web_search: 'disabled',
  };
  return {
    args: [],
    env: { INITIAL_AGENT_MODE: 'read-only', CODEX_CONFIG: mergedInto(env['CODEX_CONFIG'], config) },
    namesServer: true,
  };
};

const geminiPolicy = (tools: string[]) => `
[[rule]]
toolName = "*"
decision = "deny"
priority = 900

[[rule]]
toolName = ${JSON.stringify(tools.map((tool) => `mcp_${SERVER_NAME}_${tool}`))}
decision = "allow"
priority = 901
`;

const gemini: Preset = async (turn, _server, tools) => ({
  args: [
    '--acp',
    `--admin-policy=${await turn.privateFile('policy.toml', geminiPolicy(tools))}`,
    `--allowed-mcp-server-names=${SERVER_NAME}`,
    '--extensions=none',
    // In a folder that it does not trust, such as a new worktree, it starts no MCP server.
    '--skip-trust',
  ],
  env: {},
});

const opencode: Preset = ({ env }, { command, args, env: environment }) => {
  const config = {
    // The rules of an agent come after the user's own, and the last that matches wins.
    agent: { [SERVER_NAME]: { mode: 'primary', permission: { '*': 'deny', [`${SERVER_NAME}_*`]: 'allow' } } },
    default_agent: SERVER_NAME,
    mcp: {
      [SERVER_NAME]: { type: 'local', command: [command, ...args], environment, timeout: TOOL_TIMEOUT_MS },
    },
  };
  return {
    args: ['acp'],
    env: {
      OPENCODE_CONFIG_CONTENT: mergedInto(env['OPENCODE_CONFIG_CONTENT'], config),
      // A project's own config can name plugins and servers to start.
      OPENCODE_DISABLE_PROJECT_CONFIG: '1',
    },
    namesServer: true,
  };
};

export const PRESETS: Record<Exclude<KnownAgent, 'claude-code'>, Preset> = {
  copilot,
  codex,
  gemini,
  opencode,
};

/** Where Gemini CLI denies its own `read_file`, it also drops any other of that name. */
export const toolPrefixFor = (agent: OutsideAgentName) => (agent === 'gemini' ? 'gsd_' : '');

/** The user may keep their provider in the same variable. */
function mergedInto(json: string | undefined, ours: object): string {
  const theirs: unknown = parse(json ?? '{}');
  return JSON.stringify({ ...(isRecord(theirs) ? theirs : {}), ...ours });
}
