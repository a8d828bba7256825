import * as vscode from 'vscode';
import type { ChatModel, ChatRequest, Message, ReplyPart } from '../../agents/chatModel';
import { partsOf } from '../../agents/reply';
import { toModelError } from './modelErrors';

const JUSTIFICATION = 'GSD Workbench sends the model your task and the project files that it needs.';

/** A model from `vscode.lm`, as the tool loop sees it. */
export function chatModel(model: vscode.LanguageModelChat): ChatModel {
  return {
    name: model.name,
    maxInputTokens: model.maxInputTokens,
    async countTokens(text) {
      try {
        return await model.countTokens(text);
      } catch {
        // Not every provider can count. If the model itself is gone, sending will say so.
        return Math.ceil(Buffer.byteLength(text) / 3);
      }
    },
    send: (request, signal) => send(model, request, signal),
  };
}

async function* send(
  model: vscode.LanguageModelChat,
  { messages, tools }: ChatRequest,
  signal: AbortSignal,
): AsyncGenerator<ReplyPart> {
  const source = new vscode.CancellationTokenSource();
  const cancel = () => source.cancel();
  signal.addEventListener('abort', cancel);
  try {
    signal.throwIfAborted();
    const options = { justification: JUSTIFICATION, tools };
    const response = await model.sendRequest(messages.map(toEditorMessage), options, source.token);
    // `response.text` would drop the tool calls.
    for await (const part of response.stream) {
      if (part instanceof vscode.LanguageModelTextPart) {
        yield { type: 'text', text: part.value };
      } else if (part instanceof vscode.LanguageModelToolCallPart) {
        yield { type: 'call', call: { id: part.callId, name: part.name, input: part.input } };
      } else if (!isUsageReport(part)) {
        yield { type: 'opaque', value: part, text: wordsOf(part) };
      }
    }
  } catch (error) {
    throw toModelError(error, model.name);
  } finally {
    signal.removeEventListener('abort', cancel);
    source.dispose();
  }
}

/** Copilot ends a reply with one, for the caller. Sent back, a provider could take it for an attachment. */
function isUsageReport(part: unknown): boolean {
  return (part as { mimeType?: unknown } | null)?.mimeType === 'usage';
}

/** A thinking part has its words in `value`, as one string or several. */
function wordsOf(part: unknown): string {
  const value = (part as { value?: unknown } | null)?.value;
  return [value]
    .flat()
    .filter((piece) => typeof piece === 'string')
    .join('');
}

function toEditorPart(part: ReplyPart): vscode.LanguageModelTextPart | vscode.LanguageModelToolCallPart {
  switch (part.type) {
    case 'text':
      return new vscode.LanguageModelTextPart(part.text);
    case 'call':
      return new vscode.LanguageModelToolCallPart(part.call.id, part.call.name, part.call.input);
    case 'opaque':
      // The stable types do not name every part that the editor takes.
      return part.value as vscode.LanguageModelTextPart;
  }
}

function toEditorMessage(message: Message): vscode.LanguageModelChatMessage {
  switch (message.role) {
    case 'user':
      return vscode.LanguageModelChatMessage.User(message.text);
    case 'assistant':
      return vscode.LanguageModelChatMessage.Assistant(partsOf(message).map(toEditorPart));
    case 'tool':
      return vscode.LanguageModelChatMessage.User(
        message.results.map(
          ({ callId, text }) =>
            new vscode.LanguageModelToolResultPart(callId, [new vscode.LanguageModelTextPart(text)]),
        ),
      );
  }
}
