import { GsdError } from '../model/errors';
import { throwIfCancelled, unlessCancelled } from '../system/cancellation';
import type { AgentInput } from './agent';
import type { ChatModel, ChatRequest, Reply, ReplyPart, ToolCall } from './chatModel';

type Listener = Pick<AgentInput, 'signal' | 'onEvent'>;

/** Streams one whole reply. No call is acted on before it is complete, so a broken stream does nothing. */
export async function receiveReply(model: ChatModel, request: ChatRequest, input: Listener): Promise<Reply> {
  throwIfCancelled(input.signal);
  try {
    const reply = await unlessCancelled(collect(model, request, input), input.signal);
    return { ...reply, calls: repair(reply.calls, request) };
  } catch (cause) {
    throwIfCancelled(input.signal);
    if (cause instanceof GsdError) throw cause;
    const detail = cause instanceof Error ? cause.message : String(cause);
    throw new GsdError(
      'model_failed',
      `${model.name} failed (${detail}). Try again, or choose another model.`,
      { cause },
    );
  }
}

async function collect(model: ChatModel, request: ChatRequest, input: Listener): Promise<Reply> {
  const reply: Reply = { text: '', calls: [] };
  for await (const part of model.send(request, input.signal)) {
    throwIfCancelled(input.signal);
    if (part.type === 'call') {
      reply.calls.push(part.call);
    } else if (part.type === 'opaque') {
      const isFirst = reply.calls.length === 0 && reply.text === '';
      (reply.opaque ??= []).push({ ...part, position: isFirst ? 0 : 1 + reply.calls.length });
    } else {
      reply.text += part.text;
      input.onEvent({ type: 'text', text: part.text });
    }
  }
  return reply;
}

/** A reply as it goes back to the provider: its text in one piece, and each opaque part where it stood. */
export function partsOf({ text, calls, opaque = [] }: Reply): ReplyPart[] {
  const opaqueAt = (wanted: number) => opaque.filter(({ position }) => position === wanted);
  return [
    ...opaqueAt(0),
    ...(text ? [{ type: 'text' as const, text }] : []),
    ...opaqueAt(1),
    ...calls.flatMap((call, index) => [{ type: 'call' as const, call }, ...opaqueAt(index + 2)]),
  ];
}

/** Calls go back to the provider as history, and it refuses repeated ids, odd names and non-objects. */
function repair(calls: ToolCall[], { messages }: ChatRequest): ToolCall[] {
  const earlier = messages.flatMap((message) => (message.role === 'assistant' ? message.calls : []));
  const taken = new Set(earlier.map((call) => call.id));
  return calls.map(({ id, name, input }) => {
    let unique = id;
    for (let n = taken.size; !unique || taken.has(unique); n++) unique = `call_${n}`;
    taken.add(unique);
    return {
      id: unique,
      name: name.replace(/[^\w-]/g, '_').slice(0, 64) || 'unnamed',
      input: isRecord(input) ? input : {},
    };
  });
}

function isRecord(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
