/** The lines that Claude Code prints. A field that is not as we know it counts as absent. */
import { z } from 'zod';

const optional = <T extends z.ZodType>(schema: T) => schema.optional().catch(undefined);

const count = z.number().catch(0);
const Usage = z
  .object({
    input_tokens: count,
    cache_creation_input_tokens: count,
    cache_read_input_tokens: count,
    output_tokens: count,
  })
  .transform((usage) => ({
    inputTokens: usage.input_tokens + usage.cache_creation_input_tokens + usage.cache_read_input_tokens,
    outputTokens: usage.output_tokens,
  }));
export type Usage = z.infer<typeof Usage>;

const Part = z.object({
  type: z.string(),
  text: z.string().optional(),
  id: z.string().default(''),
  tool_use_id: z.string().default(''),
  name: z.string().default('Tool'),
  input: z.record(z.string(), z.unknown()).default({}),
});
export type Part = z.infer<typeof Part>;

const ClaudeEvent = z.object({
  type: z.string(),
  subtype: optional(z.string()),
  message: optional(z.object({ id: optional(z.string()), content: z.array(Part), usage: optional(Usage) })),

  // Of a request that it tries again.
  attempt: optional(z.number()),
  error_status: optional(z.number()),
  retry_delay_ms: optional(z.number()),

  // Of a subscription. `resetsAt` is in seconds.
  rate_limit_info: optional(z.object({ status: z.string(), resetsAt: optional(z.number()) })),

  // Of the result.
  is_error: optional(z.boolean()),
  result: optional(z.string()),
  errors: optional(z.array(z.string())),
  structured_output: z.unknown().optional(),
  usage: optional(Usage),
});
export type ClaudeEvent = z.infer<typeof ClaudeEvent>;

export function parseEvent(line: string): ClaudeEvent | undefined {
  try {
    return ClaudeEvent.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}
