import type { Agent } from '../agents/agent';
import { agentsOnPath, noAgentError } from '../agents/outside/findAgent';
import { outsideAgent } from '../agents/outside/outsideAgent';
import type { ExecutableSearch } from '../system/executables';
import type { RunOptions } from './runOptions';

/** It fails only when it is asked, since some workflows need no model. */
const NO_AGENT: Agent = { run: () => Promise.reject(noAgentError()) };

/** The agent that the flags name, or else the first on PATH. A command alone means Claude Code. */
export function agentFor({ agent, agentCommand: command }: RunOptions, search: ExecutableSearch): Agent {
  const name = agent ?? (command ? 'claude-code' : agentsOnPath(search)[0]?.name);
  return name ? outsideAgent({ name, command }, search) : NO_AGENT;
}
