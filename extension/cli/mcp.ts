import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { callTool } from '../workflows/shared/tools/tool';
import { TOOLS } from '../workflows/shared/tools/tools';
import type { Output } from './output';
import type { Session } from './session';

/** Serves until the client closes standard input. */
export async function serve(session: Session): Promise<Output> {
  const server = new McpServer({ name: 'gsd-workbench', version: PACKAGE_VERSION });
  for (const tool of TOOLS) {
    const { name, title, description, input: inputSchema } = tool;
    server.registerTool(
      name,
      { title, description, inputSchema, annotations: { readOnlyHint: !tool.effect } },
      async (input, { signal }) => {
        const { text, failed } = await callTool(tool, input, session, signal);
        return { content: [{ type: 'text', text }], isError: failed };
      },
    );
  }
  const ended = new Promise((resolve) => process.stdin.once('end', resolve));
  await server.connect(new StdioServerTransport());
  await ended;
  return { json: undefined, lines: () => [] };
}
