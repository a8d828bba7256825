/** Claude Code's own tools: which a role gets, and what a call of each would do. */
import type { Policy } from '../../agent';
import { deleteFile } from '../../tools/change';
import { listFiles, searchFiles } from '../../tools/find';
import type { Action } from '../permissions';

export const ANSWER_TOOL = 'StructuredOutput';
const WRITERS = ['Edit', 'Write', 'NotebookEdit'];
const ON_THE_WEB = ['WebFetch', 'WebSearch'];

/** Its own search would show lines of secret files, and it has no tool that deletes. */
export const OUR_TOOLS = [listFiles, searchFiles, deleteFile];

export type ToolInput = Record<string, unknown>;

export function builtInTools(policy: Policy, borrowed: readonly string[]): string[] {
  return [
    ...(policy.mayRead === false ? [] : ['Read']),
    ...(policy.mayWrite ? WRITERS : []),
    ...(policy.mayRun ? ['Bash'] : []),
    ...borrowed.filter((tool) => ON_THE_WEB.includes(tool)),
  ];
}

export const pathKeyOf = (tool: string) => (tool === 'NotebookEdit' ? 'notebook_path' : 'file_path');

export function actionOf(tool: string, input: ToolInput): Action {
  const { command, [pathKeyOf(tool)]: path } = input;
  if (tool === 'Bash' && typeof command === 'string') return { kind: 'run', command };
  if (typeof path !== 'string') return { kind: 'other' };
  if (tool === 'Read') return { kind: 'read', paths: [path] };
  return WRITERS.includes(tool) ? { kind: 'write', paths: [path] } : { kind: 'other' };
}
