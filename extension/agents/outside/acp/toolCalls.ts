/** What an agent tells of its tool calls, piece by piece, and what each would do. */
import { resolve } from 'node:path';
import type { ToolCallUpdate } from '@agentclientprotocol/sdk';
import { isRecord } from '../../../model/config/config';
import { shellCommand } from '../../../system/quoting';
import type { Action } from '../permissions';
import { SERVER_NAME } from '../toolServer';

export interface KnownCall extends ToolCallUpdate {
  /** Whether it calls a tool of our server. */
  isOurs: boolean;
}

// "workbench-read_file", "mcp__workbench__read_file", "workbench: read_file"
const SERVER_FIRST = `(mcp_+)?${SERVER_NAME}[-_.:/ ]+\\w+`;
// "read_file (workbench MCP Server)"
const SERVER_LAST = `\\w+ \\(${SERVER_NAME} MCP Server\\)`;
const OUR_TITLE = new RegExp(`^(${SERVER_FIRST}|${SERVER_LAST})$`);

export class ToolCalls {
  private readonly calls = new Map<string, KnownCall>();

  /** An update holds only the fields that have changed. */
  merge(update: ToolCallUpdate): KnownCall {
    const earlier = this.calls.get(update.toolCallId);
    const given = Object.entries(update).filter(([, value]) => value !== null && value !== undefined);
    const merged = { ...earlier, ...(Object.fromEntries(given) as ToolCallUpdate) };
    const isOurs = namesOurServer(merged) || (earlier?.isOurs === true && earlier.kind === merged.kind);
    const call = { ...merged, isOurs };
    this.calls.set(update.toolCallId, call);
    return call;
  }
}

/** The title of a command or an edit is the model's own text, so it proves nothing. */
function namesOurServer({ kind, title, rawInput, _meta }: ToolCallUpdate): boolean {
  if (_meta?.['is_mcp_tool_call'] === true) return isRecord(rawInput) && rawInput['server'] === SERVER_NAME;
  return (kind ?? 'other') === 'other' && OUR_TITLE.test(title ?? '');
}

export function actionOf(call: ToolCallUpdate, cwd: string): Action {
  switch (call.kind) {
    case 'read':
      return { kind: 'read', paths: pathsOf(call) };
    case 'edit':
    case 'delete':
    case 'move':
      return { kind: 'write', paths: pathsOf(call) };
    case 'execute':
      return call._meta?.['is_mcp_tool_call']
        ? { kind: 'other' }
        : { kind: 'run', command: commandOf(call, cwd) };
    default:
      // A search is among these, since it would show lines of secret files.
      return { kind: 'other' };
  }
}

function pathsOf({ locations, content }: ToolCallUpdate): string[] {
  const diffs = (content ?? []).filter((part) => part.type === 'diff');
  return [...new Set([...(locations ?? []), ...diffs].map(({ path }) => path))];
}

/** One that would run in another folder says so, since the user approves what they read. */
function commandOf({ rawInput, title }: ToolCallUpdate, cwd: string): string {
  const input = isRecord(rawInput) ? rawInput : {};
  const given = input['command'] ?? title ?? '';
  const command = Array.isArray(given) ? shellCommand(given.map(String)) : given;
  if (typeof command !== 'string') return '';
  const folder = input['cwd'] ?? input['workdir'];
  const isElsewhere = typeof folder === 'string' && resolve(cwd, folder) !== cwd;
  return isElsewhere ? `${shellCommand(['cd', folder])} && ${command}` : command;
}
