import {
  type ClientContext,
  methods,
  type PromptResponse,
  type SessionUpdate,
} from '@agentclientprotocol/sdk/unstable';
import type { ZodType } from 'zod';
import { GsdError } from '../../../model/errors';
import { assemblePrompt, dataBlock } from '../../prompt';
import { SUBMIT, submitSpec } from '../../round';
import { describeSchemaError } from '../../schemas';
import { oneLine } from '../../text';
import { failureOf, outOfRounds } from '../failures';
import { SERVER_NAME, type ServedTool } from '../toolServer';
import type { OutsideTurn } from '../turn';
import { OwnTools } from './ownTools';

const HOW_TO_ANSWER = `Work with the tools of the "${SERVER_NAME}" server. Paths are relative to the project's folder. Finish by calling its ${SUBMIT}: nothing else counts as an answer.`;
const NUDGE = `Prose is not an answer. Go on with the tools, or call ${SUBMIT}.`;
const MAX_NUDGES = 2;
/** We see calls, not rounds, and a round may hold several. */
const CALLS_PER_ROUND = 4;
/** After its answer an agent says a last word, and only then tells what the turn has cost. */
const LAST_WORD_MS = 20_000;

// "Error: Execution failed: 402 quota_exceeded", which some agents give as the last piece of the model's prose.
const ERROR_AS_PROSE = /^(Error:|unexpected status|exceeded retry limit|You['’]ve hit your|Quota exceeded)/;

/** Prompts an agent until it has called our tool with a valid answer. */
export class AcpConversation<T> {
  readonly ownTools: OwnTools;
  /** Set once it has answered. */
  result: { answer: T } | undefined;
  private readonly calls = new Set<string>();
  /** What it has said since its last call, piece by piece. */
  private prose: string[] = [];
  private lastWord: NodeJS.Timeout | undefined;

  constructor(
    private readonly turn: OutsideTurn,
    private readonly schema: ZodType<T>,
  ) {
    this.ownTools = new OwnTools(turn);
  }

  submitTool(): ServedTool {
    return { spec: submitSpec(this.schema), call: (input) => this.turn.step(() => this.submit(input)) };
  }

  follow(update: SessionUpdate): void {
    const { turn, calls } = this;
    if (update.sessionUpdate === 'agent_message_chunk' && update.content.type === 'text') {
      this.prose.push(update.content.text);
    }
    if (update.sessionUpdate !== 'tool_call' && update.sessionUpdate !== 'tool_call_update') return;
    this.ownTools.follow(update);
    if (calls.has(update.toolCallId)) return;
    calls.add(update.toolCallId);
    this.prose = [];
    const { maxRounds } = turn.role;
    if (calls.size > maxRounds * CALLS_PER_ROUND) turn.fail(outOfRounds(turn.program, maxRounds));
  }

  async hold(agent: ClientContext, sessionId: string): Promise<void> {
    const { role, input, program } = this.turn;
    let text = assemblePrompt(role, input, HOW_TO_ANSWER);
    let nudges = 0;
    for (let prompts = 1; ; prompts++) {
      await this.prompt(agent, sessionId, text);
      if (this.result) return;

      const lastWords = this.prose.at(-1)?.trim() ?? '';
      if (ERROR_AS_PROSE.test(lastWords)) throw failureOf(program, lastWords);
      const refusals = this.ownTools.refusals.splice(0);
      if (refusals.length === 0 && ++nudges > MAX_NUDGES) {
        const said = oneLine(this.prose.join(''));
        throw new GsdError(
          'model_failed',
          `${program.label} stopped without submitting an answer.${said && ` It said: ${said}`}`,
        );
      }
      if (prompts >= role.maxRounds) throw outOfRounds(program, role.maxRounds);
      text = refusals.length
        ? `${dataBlock({ label: 'What was refused, and why', text: refusals.join('\n') })}\n\n${HOW_TO_ANSWER}`
        : NUDGE;
      await input.beforeCall?.();
    }
  }

  private async prompt(agent: ClientContext, sessionId: string, text: string): Promise<void> {
    const promptBytes = Buffer.byteLength(text);
    const cost = { inputTokens: Math.ceil(promptBytes / 4), outputTokens: 0 };
    this.prose = [];
    try {
      const prompt = [{ type: 'text' as const, text }];
      const { usage } = await agent.request<PromptResponse>(methods.agent.session.prompt, {
        sessionId,
        prompt,
      });
      if (!usage) return;
      // Only the total counts cached tokens with every agent.
      cost.inputTokens = usage.totalTokens - usage.outputTokens;
      cost.outputTokens = usage.outputTokens;
    } finally {
      clearTimeout(this.lastWord);
      this.turn.input.onEvent({ type: 'call', promptBytes, ...cost });
    }
  }

  private async submit(input: object): Promise<{ text: string; failed?: boolean }> {
    const parsed = await this.schema.safeParseAsync(input);
    if (!parsed.success) return { text: describeSchemaError(input, parsed.error), failed: true };
    this.result = { answer: parsed.data };
    // Whatever it does from here on, its answer would not speak for.
    this.turn.beforeStep = () => {
      this.turn.end();
      return Promise.resolve();
    };
    this.lastWord ??= setTimeout(() => this.turn.end(), LAST_WORD_MS);
    return { text: 'Accepted. The work is over: call no more tools, and say nothing more.' };
  }
}
