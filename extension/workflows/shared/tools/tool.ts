/** A tool that we offer to other agents. The editor and the MCP server both serve these. */
import { z } from 'zod';
import { GsdError, toGsdError } from '../../../model/errors';
import type { Project, ProjectSource } from '../../../model/planning/project';
import type { ProjectStore } from '../../../project/store';

export const MAX_ANSWER = 12_000;

/** The projects that a call may be about. */
export interface ToolEnvironment {
  /** The one that is meant where none is named comes first. */
  projects(): Promise<Project[]>;
  /** A project's path as the caller knows it. */
  path(project: ProjectSource, path: string): string;
  store(project: ProjectSource): ProjectStore;
  /** Git is not started in a folder that is not trusted. */
  isTrusted(): boolean;
}

export interface WorkbenchTool<Input extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  input: Input;
  /** The characters that its answer may have, where `MAX_ANSWER` is too few. */
  maxAnswer?: number;
  /** Only a tool that writes has this: what the user is asked to agree to. */
  effect?(input: z.infer<Input>, workplace: ToolEnvironment): Promise<string>;
  answer(input: z.infer<Input>, workplace: ToolEnvironment, signal: AbortSignal): Promise<object>;
}

export function tool<Input extends z.ZodObject>(definition: WorkbenchTool<Input>): WorkbenchTool {
  return { ...definition, name: `gsd_workbench_${definition.name}` };
}

/** Always one JSON object of bounded length, a failure included. */
export async function callTool(
  called: WorkbenchTool,
  input: unknown,
  workplace: ToolEnvironment,
  signal: AbortSignal,
) {
  try {
    const parsed = called.input.safeParse(input ?? {});
    if (!parsed.success) throw new GsdError('usage', z.prettifyError(parsed.error));
    return {
      failed: false,
      text: capped(await called.answer(parsed.data, workplace, signal), called.maxAnswer),
    };
  } catch (error) {
    const { reason, message } = toGsdError(error);
    return { failed: true, text: capped({ ok: false, reason, message }) };
  }
}

/** Shortens the longest texts and lists until the whole fits, and marks each cut. */
function capped(answer: object, limit = MAX_ANSWER): string {
  let text = JSON.stringify(answer);
  for (let items = 200; text.length > limit; items = Math.floor(items * 0.8)) {
    const chars = Math.max(200, items * 50);
    text = JSON.stringify({ ...answer, truncated: true }, (_key, value: unknown) => {
      if (typeof value === 'string' && value.length > chars) return `${value.slice(0, chars)}…`;
      return Array.isArray(value) && value.length > items
        ? [...(value as unknown[]).slice(0, items), `${value.length - items} more`]
        : value;
    });
    if (items === 0 && text.length > limit) return JSON.stringify({ truncated: true });
  }
  return text;
}
