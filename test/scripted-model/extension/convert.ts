import * as vscode from 'vscode';
import type { Message, Part, Reply } from '../wire';

// The editor has these classes, though the stable types do not name them.
export const ThinkingPart = Reflect.get(vscode, 'LanguageModelThinkingPart');
export const DataPart = Reflect.get(vscode, 'LanguageModelDataPart');

export function toMessage({ role, content }: vscode.LanguageModelChatRequestMessage): Message {
  const isAssistant = role === vscode.LanguageModelChatMessageRole.Assistant;
  return { role: isAssistant ? 'assistant' : 'user', parts: content.flatMap(toParts) };
}

function toParts(part: unknown): Part[] {
  if (part instanceof vscode.LanguageModelTextPart) return [{ type: 'text', text: part.value }];
  if (part instanceof vscode.LanguageModelToolCallPart) {
    return [{ type: 'call', callId: part.callId, name: part.name, input: part.input }];
  }
  if (part instanceof vscode.LanguageModelToolResultPart) {
    return [{ type: 'result', callId: part.callId, text: textOf(part.content) }];
  }
  const { value, metadata, mimeType } = part as { value; metadata; mimeType };
  if (part instanceof ThinkingPart)
    return [{ type: 'thinking', text: value, signature: metadata?.signature }];
  return [{ type: 'data', text: mimeType }];
}

export const textOf = (content: readonly unknown[]) =>
  content.map((part) => (part instanceof vscode.LanguageModelTextPart ? part.value : '')).join('');

export function toError({ name, message }: NonNullable<Reply['error']>): Error {
  if (name === 'NoPermissions' || name === 'Blocked' || name === 'NotFound') {
    return vscode.LanguageModelError[name](message);
  }
  return Object.assign(new Error(message), { name });
}
