/** What travels between the scripted model's extension and the test process. */

export const MODEL_NAME = 'Scripted Model';

interface ToolCall {
  name: string;
  input: object;
}

export type Part =
  | { type: 'text'; text: string }
  | ({ type: 'call'; callId: string } & ToolCall)
  | { type: 'thinking'; text: string; signature: string }
  | { type: 'data'; text: string }
  | { type: 'result'; callId: string; text: string };

export interface Message {
  role: 'user' | 'assistant';
  parts: Part[];
}

export interface WireRequest {
  messages: Message[];
  tools: { name: string; description: string; inputSchema?: object }[];
  toolRequired: boolean;
  maxInputTokens: number;
}

export interface Reply {
  text?: string;
  calls?: ToolCall[];
  /** Sent in a thinking part before the calls, as Gemini's is. */
  signature?: string;
  /**
   * `NoPermissions`, `Blocked` and `NotFound` are thrown as a `LanguageModelError`.
   * Any other name, such as `ChatQuotaExceeded`, is given to a plain `Error`.
   */
  error?: { name: string; message: string };
}

export const countTokens = (text: string) => Math.ceil(text.length / 4);
