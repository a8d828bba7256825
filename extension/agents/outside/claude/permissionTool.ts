/** The tool that Claude Code calls where it would ask a person. The model cannot call it. */
import { resolve } from 'node:path';
import { z, type ZodType } from 'zod';
import { describeSchemaError, toolSpec } from '../../schemas';
import { SERVER_NAME, type ServedTool } from '../toolServer';
import type { OutsideTurn } from '../turn';
import { actionOf, ANSWER_TOOL, pathKeyOf, type ToolInput } from './tools';
import { prefixOf } from './userSettings';

export const PERMISSION_TOOL = 'permit';

const Request = z.object({
  tool_name: z.string(),
  input: z.record(z.string(), z.unknown()),
  tool_use_id: z.string().default(''),
});

type Decision = { behavior: 'allow'; updatedInput: ToolInput } | { behavior: 'deny'; message: string };

export function permissionTool(turn: OutsideTurn, schema: ZodType): ServedTool {
  return {
    spec: toolSpec(PERMISSION_TOOL, 'Decides whether a tool may be used.', Request),
    call: async (request) => ({ text: JSON.stringify(await decide(turn, schema, Request.parse(request))) }),
  };
}

async function decide(
  turn: OutsideTurn,
  schema: ZodType,
  { tool_name: tool, input, tool_use_id: id }: z.infer<typeof Request>,
): Promise<Decision> {
  const allow = (updatedInput = input): Decision => ({ behavior: 'allow', updatedInput });

  // Claude Code checks only the JSON Schema, which cannot say all that ours does.
  if (tool === ANSWER_TOOL) {
    const parsed = await schema.safeParseAsync(input);
    return parsed.success ? allow() : { behavior: 'deny', message: describeSchemaError(input, parsed.error) };
  }
  // Our own tools judge each call themselves.
  if (tool.startsWith(prefixOf(SERVER_NAME)) || isLent(tool, turn)) return allow();

  const action = actionOf(tool, input);
  const refusal = await turn.refusalOf(action);
  if (refusal !== null) return { behavior: 'deny', message: refusal };
  if (action.kind === 'run') {
    // The time that it waited for approval does not count.
    turn.activity.noteCommandStart(id);
    return allow();
  }
  // It is given the path as we understood it, so that it cannot take it for another.
  const path = String(input[pathKeyOf(tool)]).replaceAll('\\', '/');
  return allow({ ...input, [pathKeyOf(tool)]: resolve(turn.input.cwd, path) });
}

/** `mcp__tracker` lends every tool of that server. */
function isLent(tool: string, { input }: OutsideTurn): boolean {
  return (input.borrowedTools ?? []).some((lent) => tool === lent || tool.startsWith(`${lent}__`));
}
