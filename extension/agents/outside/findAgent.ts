import { basename } from 'node:path';
import { GsdError } from '../../model/errors';
import { findExecutable, type ExecutableSearch } from '../../system/executables';
import {
  KNOWN_AGENTS,
  type KnownAgent,
  OUTSIDE_AGENTS,
  type OutsideAgentName,
  type Program,
} from './catalog';

/** Without a command, an agent is sought on PATH under its usual name. */
export interface AgentChoice {
  name: OutsideAgentName;
  command?: string;
}

export function agentsOnPath(search: ExecutableSearch): { name: KnownAgent; file: string }[] {
  return KNOWN_AGENTS.flatMap((name) => {
    const file = findExecutable(OUTSIDE_AGENTS[name].executable, search);
    return file ? [{ name, file }] : [];
  });
}

export function findAgent({ name, command }: AgentChoice, search: ExecutableSearch): Program {
  if (name === 'acp') return findOtherAgent(command, search);

  const { label, executable, install, signIn } = OUTSIDE_AGENTS[name];
  const found = findCommand(command ?? executable, search);
  if (found) return { name, label, signIn, ...found };
  throw new GsdError(
    'model_unavailable',
    `${label} was not found as "${command ?? executable}". Install it with "${install}", or name its executable.`,
  );
}

export function noAgentError(): GsdError {
  const ways = Object.values(OUTSIDE_AGENTS).map(({ label, install }) => `  ${label}: ${install}`);
  return new GsdError('model_unavailable', ['No agent was found on PATH. Install one:', ...ways].join('\n'));
}

function findOtherAgent(command: string | undefined, search: ExecutableSearch): Program {
  if (!command) throw new GsdError('usage', 'The agent "acp" needs the command that starts it.');
  const found = findCommand(command, search);
  if (!found) throw new GsdError('model_unavailable', `The agent's command "${command}" was not found.`);
  return { name: 'acp', label: basename(found.file), signIn: 'Run it in a terminal, and sign in.', ...found };
}

// The three words of: "/opt/my agent/bin" --mode acp
const WORD = /"[^"]*"|\S+/g;

/** A command is one path, spaces and all, or else an executable and its arguments. No shell reads it. */
function findCommand(command: string, search: ExecutableSearch): Pick<Program, 'file' | 'args'> | null {
  const whole = findExecutable(command, search);
  if (whole) return { file: whole, args: [] };
  const [first = '', ...args] = (command.match(WORD) ?? []).map((word) => word.replace(/^"(.*)"$/, '$1'));
  const file = findExecutable(first, search);
  return file ? { file, args } : null;
}
