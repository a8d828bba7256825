import { setTimeout as sleep } from 'node:timers/promises';
import type { ZodType } from 'zod';
import { GsdError } from '../model/errors';
import { throwIfCancelled } from '../system/cancellation';
import type { Agent, AgentInput, Role } from './agent';
import type { ChatModel, ChatRequest, Reply, ToolSpec } from './chatModel';
import { Conversation } from './conversation';
import { assemblePrompt } from './prompt';
import { receiveReply } from './reply';
import { actOn, HOW_TO_ANSWER, submitSpec } from './round';
import { RoundLimits } from './roundLimits';
import { TokenMeter } from './tokenMeter';
import type { Tool } from './tools/tool';
import { toolsFor } from './tools/toolbox';
import { UsageLimitError } from './usageLimit';

/** Our count is an estimate, and an overflow is an error, so some of the window stays unused. */
const USABLE_SHARE = 0.9;
/** The pauses after a rate limit, one for each further try. */
const BACK_OFF_MS = [2000, 10_000, 45_000];
/** A rate limit that is known to last longer than this pauses the run at once. */
const LONGEST_WAIT_MS = 60_000;

export interface LoopOptions {
  backOffMs?: readonly number[];
  /** Gives another's tool by name, or throws. */
  borrow?: (name: string) => Tool;
}

/** Lets a chat model work with our tools, under its role's policy, until it submits a valid answer. */
export class ToolLoopAgent implements Agent {
  constructor(
    private readonly model: ChatModel,
    private readonly options: LoopOptions = {},
  ) {}

  contextWindow(): Promise<number> {
    return Promise.resolve(this.model.maxInputTokens);
  }

  async run<T>(role: Role, input: AgentInput, schema: ZodType<T>): Promise<T> {
    const context = {
      policy: role.policy,
      input,
      borrowed: input.borrowedTools?.flatMap((name) => this.options.borrow?.(name) ?? []),
    };
    const tools = [...toolsFor(context).map((tool) => tool.spec), submitSpec(schema)];
    const conversation = new Conversation(assemblePrompt(role, input, HOW_TO_ANSWER));
    const meter = new TokenMeter(this.model, input.signal);
    const limits = new RoundLimits(this.model.name, role.maxRounds);

    for (;;) {
      const { request, size } = await this.fit(conversation, tools, meter);
      const reply = await this.receivePatiently(request, input);
      const output = await meter.measure({ messages: [{ role: 'assistant', ...reply }], tools: [] });
      input.onEvent({
        type: 'call',
        promptBytes: size.bytes,
        inputTokens: size.tokens,
        outputTokens: output.tokens,
      });

      const result = await actOn(reply.calls, schema, context);
      throwIfCancelled(input.signal);
      if (result.answered) return result.answer;
      conversation.add(reply, result.exchanges, limits.afterRound(result.exchanges));
    }
  }

  private async receivePatiently(request: ChatRequest, input: AgentInput): Promise<Reply> {
    for (const backOff of this.options.backOffMs ?? BACK_OFF_MS) {
      await input.beforeCall?.();
      try {
        return await receiveReply(this.model, request, input);
      } catch (error) {
        if (!(error instanceof GsdError && error.reason === 'model_rate_limited')) throw error;
        const resetsAt = error instanceof UsageLimitError ? error.resetsAt : null;
        const pause = Math.max(backOff, (resetsAt?.getTime() ?? 0) - Date.now());
        if (pause > LONGEST_WAIT_MS) throw error;
        input.onEvent({
          type: 'step',
          summary: `Rate limited; trying again in ${Math.ceil(pause / 1000)} s`,
        });
        await sleep(pause, null, { signal: input.signal });
      }
    }
    await input.beforeCall?.();
    return receiveReply(this.model, request, input);
  }

  private async fit(conversation: Conversation, tools: ToolSpec[], meter: TokenMeter) {
    const limit = Math.floor(this.model.maxInputTokens * USABLE_SHARE);
    for (;;) {
      const request = { messages: conversation.messages(), tools };
      const size = await meter.measure(request);
      if (size.tokens <= limit) return { request, size };
      if (!conversation.shrink()) {
        throw new GsdError(
          'model_failed',
          `The brief and tools need about ${size.tokens} tokens, but ${this.model.name} has room for ${limit}. ` +
            'Choose a model with a larger context, or split the task.',
        );
      }
    }
  }
}
