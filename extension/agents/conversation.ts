import type { Message, Reply, ToolCall } from './chatModel';
import { dataBlock } from './prompt';
import type { ToolResult } from './tools/tool';

const REMOVED = 'The output was removed to make room. Ask again if you still need it.';
const TOO_LARGE = 'The output is too large to show. Ask for less at a time.';
const STEPS_RECALLED = 20;

export interface Exchange {
  call: ToolCall;
  outcome: ToolResult;
}

interface Entry extends Exchange {
  shown: string;
  trimmed: boolean;
}

interface Round {
  prose: string;
  /** These are never trimmed. They go only with their whole round. */
  opaque: Reply['opaque'];
  exchanges: Entry[];
  /** Our own words after the results: a nudge or a warning. */
  remark: string;
}

/** The history of one run. A call and its result are stored as one, so trimming cannot part them. */
export class Conversation {
  private readonly rounds: Round[] = [];
  private readonly forgottenSteps: string[] = [];

  constructor(private readonly brief: string) {}

  add({ text, opaque }: Reply, exchanges: Exchange[], remark: string): void {
    this.rounds.push({
      // Providers refuse text that is only white space.
      prose: text.trim(),
      opaque,
      exchanges: exchanges.map((exchange) => ({
        ...exchange,
        shown: show(exchange.outcome),
        trimmed: false,
      })),
      remark,
    });
  }

  messages(): Message[] {
    return [{ role: 'user', text: this.brief }, ...this.recap(), ...this.rounds.flatMap(messagesOf)];
  }

  /** Gives up the least useful thing that is left. False when only the brief remains. */
  shrink(): boolean {
    const earlier = this.rounds.slice(0, -1);
    const [oldest] = earlier.flatMap(trimmable);
    if (oldest) return trim(oldest, REMOVED);
    if (earlier.length > 0) return this.forgetRound();

    const [largest] = this.rounds.flatMap(trimmable).sort((a, b) => b.shown.length - a.shown.length);
    if (largest) return trim(largest, TOO_LARGE);
    return this.forgetRound() || this.forgottenSteps.shift() !== undefined;
  }

  private forgetRound(): boolean {
    const round = this.rounds.shift();
    for (const { outcome } of round?.exchanges ?? []) this.forgottenSteps.push(outcome.step);
    return round !== undefined;
  }

  /** Without it a model would do again what it no longer sees. */
  private recap(): Message[] {
    if (this.forgottenSteps.length === 0) return [];
    const steps = dataBlock({ label: 'steps', text: this.forgottenSteps.slice(-STEPS_RECALLED).join('\n') });
    return [{ role: 'user', text: `Earlier rounds were removed to make room. Their last steps:\n${steps}` }];
  }
}

function messagesOf({ prose, opaque, exchanges, remark }: Round): Message[] {
  const messages: Message[] = [];
  const calls = exchanges.map(({ call }) => call);
  const results = exchanges.map(({ call, shown }) => ({ callId: call.id, text: shown }));
  if (prose || calls.length > 0)
    messages.push({ role: 'assistant', text: prose, calls, ...(opaque && { opaque }) });
  if (results.length > 0) messages.push({ role: 'tool', results });
  if (remark) messages.push({ role: 'user', text: remark });
  return messages;
}

function show({ data, note }: ToolResult): string {
  return data ? `${dataBlock(data)}\n${note}` : note;
}

function trimmable(round: Round): Entry[] {
  return round.exchanges.filter(({ outcome, trimmed }) => outcome.data && !trimmed);
}

/** The note stays, since it holds what matters most, such as an exit code. */
function trim(exchange: Entry, why: string): true {
  exchange.shown = `${exchange.outcome.note} ${why}`;
  exchange.trimmed = true;
  return true;
}
