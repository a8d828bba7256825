/** Editors built on VS Code may lack its chat, models, tools or MCP. The rest of the extension works without them. */
import * as vscode from 'vscode';

export const OPEN_CHAT = 'workbench.action.chat.open';

type Part = 'chat' | 'tools' | 'MCP';

const missing = new Set<Part>();

/** One editor leaves a part out, and another has one that throws. Trying it finds both. */
export function registerIfOffered(
  part: Part,
  log: vscode.LogOutputChannel,
  register: () => { dispose(): unknown },
): vscode.Disposable {
  try {
    return vscode.Disposable.from(register());
  } catch (error) {
    missing.add(part);
    log.info(`This editor has no API for ${part}, so GSD Workbench goes without it (${String(error)}).`);
    return vscode.Disposable.from();
  }
}

/** Whether a message to `@gsd` can be sent, and would reach us. */
export async function hasChat(): Promise<boolean> {
  if (missing.has('chat')) return false;
  const commands = await vscode.commands.getCommands(true);
  return commands.includes(OPEN_CHAT);
}

/** The editor's language models. Without the API there are none. */
export async function editorModels(
  selector?: vscode.LanguageModelChatSelector,
): Promise<vscode.LanguageModelChat[]> {
  try {
    return await vscode.lm.selectChatModels(selector);
  } catch {
    return [];
  }
}
