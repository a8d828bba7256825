import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { countTokens, MODEL_NAME, type Reply, type WireRequest } from '../wire';
import { DataPart, textOf, ThinkingPart, toError, toMessage } from './convert';

export async function activate(context: vscode.ExtensionContext) {
  const settings = vscode.workspace.getConfiguration('scriptedModel');
  const url = settings.get('url', '');
  const model: vscode.LanguageModelChatInformation = {
    id: 'scripted',
    name: MODEL_NAME,
    family: 'scripted',
    version: '1',
    maxInputTokens: settings.get('maxInputTokens', 0),
    maxOutputTokens: 8000,
    capabilities: { toolCalling: true },
  };

  const changed = new vscode.EventEmitter<void>();
  const provider = vscode.lm.registerLanguageModelChatProvider('scripted', {
    onDidChangeLanguageModelChatInformation: changed.event,
    provideLanguageModelChatInformation: () => (url ? [model] : []),
    // Like Copilot, this overlooks the tool results in a message.
    provideTokenCount: async (_model, input) =>
      countTokens(typeof input === 'string' ? input : textOf(input.content)),
    async provideLanguageModelChatResponse({ maxInputTokens }, messages, options, progress, token) {
      const request: WireRequest = {
        messages: messages.map(toMessage),
        tools: [...(options.tools ?? [])],
        toolRequired: options.toolMode === vscode.LanguageModelChatToolMode.Required,
        maxInputTokens,
      };
      stream(await ask(url, request, token), progress);
    },
  });
  context.subscriptions.push(
    changed,
    provider,
    vscode.commands.registerCommand('scriptedModel.invokeTools', invokeTools),
  );
  // The Chat view looks for models only when told that they changed.
  changed.fire();
  await vscode.lm.selectChatModels({ vendor: 'scripted' });
  context.subscriptions.push(markReady());
}

/** Tests wait for this item. It is blank, to stay out of screenshots. */
function markReady(): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('ready', vscode.StatusBarAlignment.Left, -1000);
  item.text = '$(blank)';
  item.show();
  return item;
}

async function ask(url: string, request: WireRequest, token: vscode.CancellationToken): Promise<Reply> {
  const abort = new AbortController();
  const listener = token.onCancellationRequested(() => abort.abort(new vscode.CancellationError()));
  try {
    const response = await fetch(url, {
      method: 'POST',
      body: JSON.stringify(request),
      signal: abort.signal,
    });
    return (await response.json()) as Reply;
  } finally {
    listener.dispose();
  }
}

function stream(reply: Reply, progress: vscode.Progress<vscode.LanguageModelResponsePart>) {
  // Word by word, so that a caller which forgets to join the pieces is found out.
  for (const word of reply.text?.split(/(?<= )/) ?? [])
    progress.report(new vscode.LanguageModelTextPart(word));
  if (reply.signature) progress.report(new ThinkingPart('', undefined, { signature: reply.signature }));
  for (const { name, input } of reply.calls ?? []) {
    progress.report(new vscode.LanguageModelToolCallPart(randomUUID(), name, input));
  }
  if (reply.error) throw toError(reply.error);
  // Like Copilot, it ends with a report of its usage.
  progress.report(new DataPart(Buffer.from('{}'), 'usage'));
}

/** Acts as another extension's agent would: calls the tools in calls.json, and writes answers.json. */
async function invokeTools() {
  const { fs, workspaceFolders } = vscode.workspace;
  const file = (name) => vscode.Uri.joinPath(workspaceFolders[0].uri, name);
  const answers = [];
  for (const [name, input] of JSON.parse(String(await fs.readFile(file('calls.json'))))) {
    const { content } = await vscode.lm.invokeTool(name, { input, toolInvocationToken: undefined });
    answers.push(textOf(content));
  }
  await fs.writeFile(file('answers.json'), Buffer.from(JSON.stringify(answers)));
}
