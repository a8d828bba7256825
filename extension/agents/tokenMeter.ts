import { unlessCancelled } from '../system/cancellation';
import type { ChatModel, ChatRequest, Message } from './chatModel';

/** Allows for the role marks and framing that a provider puts around each piece. */
const TOKENS_PER_PIECE = 8;

export interface Size {
  tokens: number;
  bytes: number;
}

/** Measures requests for one run. Asking the model is a round trip, so each text is counted once. */
export class TokenMeter {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly model: ChatModel,
    private readonly signal: AbortSignal,
  ) {}

  async measure({ messages, tools }: ChatRequest): Promise<Size> {
    const size = { tokens: 0, bytes: 0 };
    for (const piece of [...tools.map((tool) => JSON.stringify(tool)), ...messages.flatMap(piecesOf)]) {
      size.tokens += (await this.count(piece)) + TOKENS_PER_PIECE;
      size.bytes += Buffer.byteLength(piece);
    }
    return size;
  }

  private async count(text: string): Promise<number> {
    const count = this.counts.get(text) ?? (await unlessCancelled(this.model.countTokens(text), this.signal));
    this.counts.set(text, count);
    return count;
  }
}

function piecesOf(message: Message): string[] {
  switch (message.role) {
    case 'user':
      return [message.text];
    case 'assistant': {
      const opaqueText = (message.opaque ?? []).map(({ text }) => text).join('');
      return [message.text, opaqueText, ...message.calls.map((call) => JSON.stringify(call))].filter(Boolean);
    }
    case 'tool':
      return message.results.map((result) => result.text);
  }
}
