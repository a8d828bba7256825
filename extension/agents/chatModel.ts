/** What the tool loop needs of a model. Retries and budgets can wrap one without the loop knowing. */
export interface ChatModel {
  readonly name: string;
  readonly maxInputTokens: number;
  countTokens(text: string): Promise<number>;
  /** Streams one reply. It may fail at any point, with a `GsdError` where the cause is known. */
  send(request: ChatRequest, signal: AbortSignal): AsyncIterable<ReplyPart>;
}

export interface ChatRequest {
  messages: Message[];
  tools: ToolSpec[];
}

/** There is no system role. A reply with calls is always followed by one result for each. */
export type Message =
  { role: 'user'; text: string } | ({ role: 'assistant' } & Reply) | { role: 'tool'; results: ToolResult[] };

export interface Reply {
  text: string;
  calls: ToolCall[];
}

export type ReplyPart = { type: 'text'; text: string } | { type: 'call'; call: ToolCall };

export interface ToolSpec {
  name: string;
  description: string;
  /** JSON Schema. */
  inputSchema: object;
}

export interface ToolCall {
  id: string;
  name: string;
  input: object;
}

interface ToolResult {
  callId: string;
  text: string;
}
