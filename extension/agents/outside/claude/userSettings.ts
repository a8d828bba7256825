/** Claude Code starts without the user's settings, which would widen a role. What signs them in is carried over. */
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { parse } from 'jsonc-parser';
import { isRecord } from '../../../model/config/config';

const CARRIED_OVER = [
  'apiKeyHelper',
  'awsAuthRefresh',
  'awsCredentialExport',
  'gcpAuthRefresh',
  'proxyAuthHelper',
  'otelHeadersHelper',
  'forceLoginMethod',
  'forceLoginOrgUUID',
  'model',
  'modelOverrides',
  'effortLevel',
  'alwaysThinkingEnabled',
];

type Json = Record<string, unknown>;

/** Only from the user's own folder: those of a project come with its repository, and can name commands. */
export async function userSettings(
  env: NodeJS.ProcessEnv,
): Promise<{ keys: Json; env: Json; deny: unknown[] }> {
  const folder = env['CLAUDE_CONFIG_DIR'] ?? join(homeIn(env), '.claude');
  const settings = await readJson(join(folder, 'settings.json'));
  const { deny } = recordOf(settings['permissions']);
  return {
    keys: Object.fromEntries(Object.entries(settings).filter(([key]) => CARRIED_OVER.includes(key))),
    env: recordOf(settings['env']),
    // These can only narrow a role.
    deny: Array.isArray(deny) ? deny : [],
  };
}

/** The MCP servers behind the tools that the user has lent by name, such as `mcp__tracker__search`. */
export async function serversOf(
  tools: readonly string[],
  cwd: string,
  env: NodeJS.ProcessEnv,
): Promise<Json> {
  if (!tools.some((tool) => tool.startsWith('mcp__'))) return {};
  const state = await readJson(join(env['CLAUDE_CONFIG_DIR'] ?? homeIn(env), '.claude.json'));
  const known = { ...recordOf(state['mcpServers']) };
  for (const folder of foldersDownTo(cwd)) {
    const shared = await readJson(join(folder, '.mcp.json'));
    const own = recordOf(recordOf(state['projects'])[folder]);
    Object.assign(known, recordOf(shared['mcpServers']), recordOf(own['mcpServers']));
  }
  const isLent = (name: string) => tools.some((tool) => `${tool}__`.startsWith(prefixOf(name)));
  return Object.fromEntries(Object.entries(known).filter(([name]) => isLent(name)));
}

export const prefixOf = (server: string) => `mcp__${server.replace(/[^\w-]/g, '_')}__`;

function foldersDownTo(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [...foldersDownTo(dirname(folder)), folder];
}

const homeIn = (env: NodeJS.ProcessEnv) => env['HOME'] ?? homedir();
const recordOf = (value: unknown): Json => (isRecord(value) ? value : {});

/** Claude Code passes over a file that it cannot read, too. */
async function readJson(path: string): Promise<Json> {
  return recordOf(parse(await readFile(path, 'utf8').catch(() => '{}')));
}
