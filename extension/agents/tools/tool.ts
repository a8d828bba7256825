import type { ZodType } from 'zod';
import type { AgentInput, PromptSection, Policy } from '../agent';
import type { ToolSpec } from '../chatModel';
import { dataBlock } from '../prompt';
import { describeSchemaError, toolSpec } from '../schemas';
import { oneLine } from '../text';

export interface ToolContext {
  policy: Policy;
  input: AgentInput;
  borrowed?: readonly Tool[];
}

/** Our words and the project's text stay apart, so that only ours read as instructions. */
export interface ToolOutput {
  note: string;
  data?: PromptSection;
  failed?: boolean;
}

export interface ToolResult extends ToolOutput {
  /** What happened, as people would say it. */
  step: string;
}

export interface Tool {
  spec: ToolSpec;
  allowedBy(policy: Policy): boolean;
  /** Checks the arguments, and gives the call ready to be announced and run. */
  prepare(input: object): { step: string; run(context: ToolContext): Promise<ToolOutput> };
}

/** A mistake that the model can put right. Its message says how. */
export class ToolError extends Error {}

/** A tool's output, as the model reads it. */
export function outputText({ data, note }: ToolOutput): string {
  return data ? `${dataBlock(data)}\n${note}` : note;
}

export function failure(step: string, message: string): ToolResult {
  return { step: `${step} (failed)`, note: `Error: ${message}`, failed: true };
}

export function defineTool<Args>(definition: {
  name: string;
  description: string;
  schema: ZodType<Args>;
  allowedBy?: (policy: Policy) => boolean;
  step: (args: Args) => string;
  run: (args: Args, context: ToolContext) => Promise<ToolOutput>;
}): Tool {
  const {
    name,
    description,
    schema,
    allowedBy = (policy: Policy) => policy.mayRead !== false,
    step,
    run,
  } = definition;
  return {
    spec: toolSpec(name, description, schema),
    allowedBy,
    prepare(input) {
      const parsed = schema.safeParse(input);
      if (!parsed.success) throw new ToolError(describeSchemaError(input, parsed.error));
      return { step: oneLine(step(parsed.data)), run: (context) => run(parsed.data, context) };
    },
  };
}
