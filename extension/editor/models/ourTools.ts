/** Our tools, offered to the editor's own agents: directly, and as an MCP server. */
import { resolve } from 'node:path';
import * as vscode from 'vscode';
import { toGsdError } from '../../model/errors';
import { unique } from '../../model/lists';
import { relativePath } from '../../system/paths';
import { callTool, type WorkbenchTool, type ToolEnvironment } from '../../workflows/shared/tools/tool';
import { TOOLS } from '../../workflows/shared/tools/tools';
import { requireTrust } from '../running/runner';
import type { Projects } from '../shared/projects';

export function registerTools(projects: Projects): vscode.Disposable {
  const workplace: ToolEnvironment = {
    async projects() {
      await projects.caughtUp();
      return unique([...(projects.current ? [projects.current] : []), ...projects.projects]);
    },
    path: ({ root }, path) => relativePath(projects.folders[0] ?? root, resolve(root, path)) || '.',
    isTrusted: () => vscode.workspace.isTrusted,
    store(source) {
      requireTrust({ access: 'edits' });
      return projects.store(source);
    },
  };
  return vscode.Disposable.from(
    ...TOOLS.map((tool) => vscode.lm.registerTool(tool.name, editorTool(tool, workplace))),
  );
}

export function registerMcpServer(extensionUri: vscode.Uri): vscode.Disposable {
  const cli = vscode.Uri.joinPath(extensionUri, 'dist', 'cli.js').fsPath;
  const changed = new vscode.EventEmitter<void>();
  const provider = vscode.lm.registerMcpServerDefinitionProvider('gsdWorkbench.mcp', {
    onDidChangeMcpServerDefinitions: changed.event,
    provideMcpServerDefinitions: () =>
      (vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : []).map(
        ({ name, uri }) =>
          new vscode.McpStdioServerDefinition(
            `GSD Workbench (${name})`,
            process.execPath,
            [cli, '--cwd', uri.fsPath, 'mcp'],
            { ELECTRON_RUN_AS_NODE: '1' },
            PACKAGE_VERSION,
          ),
      ),
  });
  return vscode.Disposable.from(
    provider,
    changed,
    vscode.workspace.onDidChangeWorkspaceFolders(() => changed.fire()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => changed.fire()),
  );
}

function editorTool(
  tool: WorkbenchTool,
  workplace: ToolEnvironment,
): vscode.LanguageModelTool<Record<string, unknown>> {
  return {
    async prepareInvocation({ input }) {
      const effect = await tool
        .effect?.(input, workplace)
        .catch((error: unknown) => toGsdError(error).message);
      const message = new vscode.MarkdownString().appendText(effect ?? '');
      return {
        invocationMessage: tool.title,
        confirmationMessages: effect ? { title: tool.title, message } : undefined,
      };
    },
    async invoke({ input }, token) {
      const controller = new AbortController();
      const cancelling = token.onCancellationRequested(() => controller.abort());
      const { text } = await callTool(tool, input, workplace, controller.signal);
      cancelling.dispose();
      return new vscode.LanguageModelToolResult([new vscode.LanguageModelTextPart(text)]);
    },
  };
}
