/** Offers the script to the editor as a language model. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { Request } from './conversation';
import { demoScript, INTRODUCTION } from './script';

const VENDOR = 'gsd-workbench-demo';
/** Before each reply, so that a run can be watched. */
const PAUSE_MS = 700;
const CHARACTERS_PER_TOKEN = 4;

const MODEL: vscode.LanguageModelChatInformation = {
  id: 'demo',
  name: 'Demo (scripted)',
  family: 'demo',
  version: '1',
  detail: 'A script, for the example only',
  tooltip: INTRODUCTION,
  maxInputTokens: 200_000,
  maxOutputTokens: 8000,
  capabilities: { toolCalling: true },
};

export async function offerModel(context: vscode.ExtensionContext, exampleCopy: string): Promise<void> {
  const replyTo = demoScript(exampleCopy);
  const changed = new vscode.EventEmitter<void>();
  const provider = vscode.lm.registerLanguageModelChatProvider(VENDOR, {
    onDidChangeLanguageModelChatInformation: changed.event,
    provideLanguageModelChatInformation: () => [MODEL],
    async provideTokenCount(_model, input) {
      const text = typeof input === 'string' ? input : textOf(input.content);
      return Math.ceil(text.length / CHARACTERS_PER_TOKEN);
    },
    async provideLanguageModelChatResponse(_model, messages, { tools = [] }, progress, token) {
      await sleep(PAUSE_MS);
      if (token.isCancellationRequested) throw new vscode.CancellationError();
      const { text, calls } = replyTo(toRequest(messages, tools));
      if (text) progress.report(new vscode.LanguageModelTextPart(text));
      for (const { name, input } of calls)
        progress.report(new vscode.LanguageModelToolCallPart(randomUUID(), name, input));
    },
  });
  context.subscriptions.push(changed, provider);
  // The Chat view looks for models only when told that they changed.
  changed.fire();
  await vscode.lm.selectChatModels({ vendor: VENDOR });
}

function toRequest(
  messages: readonly vscode.LanguageModelChatRequestMessage[],
  tools: readonly vscode.LanguageModelChatTool[],
): Request {
  const results = messages
    .flatMap(({ content }) => content)
    .filter((part) => part instanceof vscode.LanguageModelToolResultPart);
  return {
    folders: (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath),
    prompt: textOf(messages[0]?.content ?? []),
    tools: tools.map(({ name }) => name),
    round: messages.filter(({ role }) => role === vscode.LanguageModelChatMessageRole.Assistant).length,
    results: results.map(({ content }) => textOf(content)),
  };
}

function textOf(parts: readonly unknown[]): string {
  return parts.map((part) => (part instanceof vscode.LanguageModelTextPart ? part.value : '')).join('');
}
