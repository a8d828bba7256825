/** Serves tools of ours to an outside agent, by MCP, for as long as one turn lasts. */
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { basename, join } from 'node:path';
import type { ToolSpec } from '../chatModel';

export const SERVER_NAME = 'workbench';

/** A call may wait for the user, and they may be away for days. */
export const TOOL_TIMEOUT_MS = 7 * 24 * 60 * 60_000;

/**
 * What the agent starts as the server. It only passes bytes to and from our socket, so the tools run in this
 * process. A socket in a private folder needs no token, and no proxy gets in its way.
 */
const RELAY =
  "const socket = require('net').connect(process.argv[1]); process.stdin.pipe(socket).pipe(process.stdout);";

export interface ServedTool {
  spec: ToolSpec;
  call(input: object): Promise<{ text: string; failed?: boolean }>;
}

export interface ServerCommand {
  command: string;
  args: string[];
  env: Record<string, string>;
}

export async function serveTools(
  tools: readonly ServedTool[],
  privateFolder: string,
): Promise<{ command: ServerCommand; close(): void }> {
  const connect = await mcpConnector(tools);
  const sockets: Socket[] = [];
  const server = createServer((socket) => {
    sockets.push(socket.on('error', () => undefined));
    void connect(socket);
  });
  const address =
    process.platform === 'win32' ? `\\\\.\\pipe\\${basename(privateFolder)}` : join(privateFolder, 'tools');
  await once(server.listen(address), 'listening');
  return {
    // In the editor, our executable is Electron.
    command: { command: process.execPath, args: ['-e', RELAY, address], env: { ELECTRON_RUN_AS_NODE: '1' } },
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** The SDK is loaded on first use, so that the extension starts without it. */
async function mcpConnector(tools: readonly ServedTool[]): Promise<(socket: Socket) => Promise<void>> {
  const { McpServer } = await import('@modelcontextprotocol/sdk/server/mcp.js');
  const { StdioServerTransport } = await import('@modelcontextprotocol/sdk/server/stdio.js');
  const { CallToolRequestSchema, ListToolsRequestSchema } =
    await import('@modelcontextprotocol/sdk/types.js');

  return (socket) => {
    const identity = { name: SERVER_NAME, version: PACKAGE_VERSION };
    const { server } = new McpServer(identity, { capabilities: { tools: {} } });
    server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: tools.map(({ spec }) => spec) }));
    server.setRequestHandler(CallToolRequestSchema, async ({ params }) => {
      const tool = tools.find(({ spec }) => spec.name === params.name);
      if (!tool)
        return { content: [{ type: 'text', text: `There is no tool ${params.name}.` }], isError: true };
      const { text, failed = false } = await tool.call(params.arguments ?? {});
      return { content: [{ type: 'text', text }], isError: failed };
    });
    return server.connect(new StdioServerTransport(socket, socket));
  };
}
