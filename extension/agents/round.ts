import type { ZodType } from 'zod';
import type { ToolCall, ToolSpec } from './chatModel';
import type { Exchange } from './conversation';
import { describeSchemaError, toolSpec } from './schemas';
import { failure, type ToolContext } from './tools/tool';
import { callTool } from './tools/toolbox';

export const SUBMIT = 'submit_answer';
export const HOW_TO_ANSWER = `Work with the tools. Paths are relative to the project's folder. Finish by calling ${SUBMIT}: nothing else counts as an answer.`;

const MAX_CALLS = 25;

export type RoundResult<T> = { answered: true; answer: T } | { answered: false; exchanges: Exchange[] };

export function submitSpec(schema: ZodType): ToolSpec {
  return toolSpec(SUBMIT, 'Gives your final answer, and ends the work.', schema);
}

/** Acts on one reply. Tools run in order, since each may rely on the last; an answer is judged after them. */
export async function actOn<T>(
  calls: ToolCall[],
  schema: ZodType<T>,
  context: ToolContext,
): Promise<RoundResult<T>> {
  const exchanges: Exchange[] = [];
  for (const [index, call] of calls.filter(({ name }) => name !== SUBMIT).entries()) {
    const outcome =
      index < MAX_CALLS
        ? await callTool(call, context)
        : failure(`Call ${call.name}`, `Not run: the limit is ${MAX_CALLS} calls a round. Send it again.`);
    exchanges.push({ call, outcome });
  }

  // An answer sent along with a call assumes that the call worked.
  const premature = exchanges.some(({ outcome }) => outcome.failed);
  for (const call of calls.filter(({ name }) => name === SUBMIT)) {
    const parsed = await schema.safeParseAsync(call.input);
    if (parsed.success && !premature) return { answered: true, answer: parsed.data };
    const why = parsed.success
      ? 'Not accepted, because another call in this round failed. Deal with that, then answer again.'
      : describeSchemaError(call.input, parsed.error);
    exchanges.push({ call, outcome: failure('Answer', why) });
  }
  // Some providers match results to calls by position.
  return {
    answered: false,
    exchanges: exchanges.sort((a, b) => calls.indexOf(a.call) - calls.indexOf(b.call)),
  };
}
