import { GsdError } from '../../model/errors';
import { throwIfCancelled } from '../../system/cancellation';
import type { ToolCall } from '../chatModel';
import { clip } from '../text';
import { deleteFile, editFile, writeFile } from './change';
import { runCommandTool } from './command';
import { listFiles, searchFiles } from './find';
import { readFile } from './read';
import { failure, type ToolResult, type Tool, type ToolContext, ToolError } from './tool';

const TOOLS = [listFiles, searchFiles, readFile, editFile, writeFile, deleteFile, runCommandTool];

export function toolsFor({ policy, borrowed = [] }: Omit<ToolContext, 'input'>): Tool[] {
  return [...TOOLS, ...borrowed].filter((tool) => tool.allowedBy(policy));
}

/** Runs one call. Whatever the model did wrong comes back as an outcome for it to read. */
export async function callTool(call: ToolCall, context: ToolContext): Promise<ToolResult> {
  const { input } = context;
  let step = `Call ${call.name}`;
  try {
    throwIfCancelled(input.signal);
    const prepared = allowedTool(call.name, context).prepare(call.input);
    step = prepared.step;
    input.onEvent({ type: 'step', summary: step });
    return { step, ...(await prepared.run(context)) };
  } catch (error) {
    const advice = adviceFor(error);
    if (advice === null) throw error;
    const outcome = failure(step, clip(advice, 2500));
    input.onEvent({ type: 'step', summary: outcome.step });
    return outcome;
  }
}

/** Not offering a tool is no guard: a model can call any name. */
function allowedTool(name: string, context: ToolContext): Tool {
  const tools = toolsFor(context);
  const tool = tools.find(({ spec }) => spec.name === name);
  if (tool) return tool;
  throw new ToolError(
    `You have no tool ${name}. Use ${tools.map(({ spec }) => spec.name).join(', ')}, or answer.`,
  );
}

/** Null for what must end the run: a cancellation, or a fault of our own. */
export function adviceFor(error: unknown): string | null {
  const otherwise = 'Do the work another way, or say in your answer what stopped you.';
  if (error instanceof ToolError) return error.message;
  if (error instanceof GsdError) return error.reason === 'cancelled' ? null : `${error.message} ${otherwise}`;
  if (error instanceof Error && 'syscall' in error && 'code' in error) {
    return `The system refused (${String(error.code)}). Check the path with list_files. ${otherwise}`;
  }
  return null;
}
