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
  /** Each with the number of our own parts before it. The text, even if empty, counts as the first. */
  opaque?: (OpaquePart & { position: number })[];
}

/** A part that we do not know, such as a thinking signature. A provider may refuse a history without it. */
interface OpaquePart {
  type: 'opaque';
  value: unknown;
  /** Any words in it, which take room in the context. */
  text: string;
}

export type ReplyPart = { type: 'text'; text: string } | { type: 'call'; call: ToolCall } | OpaquePart;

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
