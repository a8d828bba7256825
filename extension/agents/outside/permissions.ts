/** Judges what an outside agent wants to do with a tool of its own, by the rules of ours. */
import { prettifyError } from 'zod';
import { confine } from '../../system/confine';
import { permitWrite } from '../tools/change';
import { askToRun, Command } from '../tools/command';
import { outputText, type ToolContext, ToolError } from '../tools/tool';
import { adviceFor } from '../tools/toolbox';

export type Action =
  | { kind: 'read' | 'write'; paths: string[] }
  | { kind: 'run'; command: string }
  /** Anything that no role may do, such as fetching a page or starting another agent. */
  | { kind: 'other' };

const NOT_IN_ROLE = 'Your role may not do that. Go on with the tools that you were given.';

/** Null where it may go ahead. Otherwise, what to tell the model. */
export async function refusalOf(action: Action, context: ToolContext): Promise<string | null> {
  try {
    if (action.kind === 'other') return NOT_IN_ROLE;
    if (action.kind === 'run') return await refusalToRun(action.command, context);
    return await refusalOfFiles(action.kind, action.paths, context);
  } catch (error) {
    const advice = adviceFor(error);
    if (advice === null) throw error;
    return advice;
  }
}

async function refusalToRun(command: string, { policy, input }: ToolContext): Promise<string | null> {
  if (!policy.mayRun) return NOT_IN_ROLE;
  const parsed = Command.safeParse(command);
  if (!parsed.success) return prettifyError(parsed.error);
  const refusal = await askToRun(parsed.data, input);
  return refusal ? outputText(refusal) : null;
}

async function refusalOfFiles(
  kind: 'read' | 'write',
  paths: readonly string[],
  context: ToolContext,
): Promise<string | null> {
  const { policy, input } = context;
  if (paths.length === 0 || policy.mayRead === false) return NOT_IN_ROLE;
  for (const path of paths) {
    // To us that would be a folder of the project, and to the agent the user's home.
    if (path.startsWith('~')) throw new ToolError('That path is outside the project.');
    if (kind === 'write') await permitWrite(path, context);
    else await confine(input.cwd, path, input.isGranted);
  }
  return null;
}
