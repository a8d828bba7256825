import * as vscode from 'vscode';
import { clip } from '../../agents/text';
import { type Tool, ToolError } from '../../agents/tools/tool';
import { GsdError } from '../../model/errors';

const MAX_RESULT = 20_000;

/** One of the editor's tools, which include those of its MCP servers. The editor asks its own confirmations. */
export function borrowTool(name: string): Tool {
  const tool = vscode.lm.tools.find((one) => one.name === name);
  if (!tool)
    throw new GsdError(
      'usage',
      `The editor has no tool "${name}". The chat's tool picker lists those that it has.`,
    );
  return {
    spec: { name, description: tool.description, inputSchema: tool.inputSchema ?? { type: 'object' } },
    allowedBy: () => true,
    prepare: (input) => ({
      step: `Use ${name}`,
      async run() {
        try {
          const { content } = await vscode.lm.invokeTool(name, { input, toolInvocationToken: undefined });
          const text = content
            .flatMap((part) => (part instanceof vscode.LanguageModelTextPart ? part.value : []))
            .join('\n');
          return { note: 'Done.', data: { label: name, text: clip(text, MAX_RESULT) } };
        } catch (error) {
          throw new ToolError(`${name} failed: ${String(error)}`);
        }
      },
    }),
  };
}
