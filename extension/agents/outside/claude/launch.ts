/** How Claude Code is started, so that it has a role's tools and asks us before it uses any. */
import type { ZodType } from 'zod';
import { jsonSchema } from '../../schemas';
import { SERVER_NAME, type ServerCommand, TOOL_TIMEOUT_MS } from '../toolServer';
import type { OutsideTurn } from '../turn';
import { PERMISSION_TOOL } from './permissionTool';
import { ANSWER_TOOL, builtInTools } from './tools';
import { prefixOf, serversOf, userSettings } from './userSettings';

const ENVIRONMENT = {
  // Otherwise "@.env" in a plan's text would bring that file into the prompt.
  CLAUDE_CODE_DISABLE_ATTACHMENTS: '1',
  CLAUDE_CODE_DISABLE_AUTO_MEMORY: '1',
  // A command runs in the folder that its approval showed, as ours do, and ends with its call.
  CLAUDE_BASH_MAINTAIN_PROJECT_WORKING_DIR: '1',
  CLAUDE_CODE_DISABLE_BACKGROUND_TASKS: '1',
  BASH_DEFAULT_TIMEOUT_MS: '600000',
  CI: 'true',
  MCP_TOOL_TIMEOUT: String(TOOL_TIMEOUT_MS),
  CLAUDE_CODE_MCP_TOOL_IDLE_TIMEOUT: '0',
  ENABLE_TOOL_SEARCH: 'false',
};

export async function launchOf(
  turn: OutsideTurn,
  schema: ZodType,
  server: ServerCommand,
  model: string | undefined,
): Promise<{ args: string[]; env: NodeJS.ProcessEnv }> {
  const { role, input } = turn;
  const { borrowedTools = [] } = input;
  const tools = builtInTools(role.policy, borrowedTools);
  const own = await userSettings(turn.env);
  const settings = {
    ...own.keys,
    env: { ...own.env, ...ENVIRONMENT },
    // A rule to ask comes before what it would allow by itself, such as `cat` or a read in the folder.
    permissions: { ask: [...tools, ANSWER_TOOL], deny: own.deny },
  };
  const mcpServers = { ...(await serversOf(borrowedTools, input.cwd, turn.env)), [SERVER_NAME]: server };

  const flags = {
    '--output-format': 'stream-json',
    '--json-schema': JSON.stringify(jsonSchema(schema)),
    '--max-turns': String(role.maxRounds),
    '--tools': tools.join(','),
    '--permission-mode': 'default',
    '--permission-prompt-tool': prefixOf(SERVER_NAME) + PERMISSION_TOOL,
    '--setting-sources': '',
    '--settings': await turn.privateFile('settings.json', JSON.stringify(settings)),
    '--mcp-config': await turn.privateFile('mcp.json', JSON.stringify({ mcpServers })),
    ...(model && { '--model': model }),
  };
  const switches = ['-p', '--verbose', '--strict-mcp-config', '--disable-slash-commands'];
  return { args: [...switches, ...Object.entries(flags).flat()], env: ENVIRONMENT };
}
