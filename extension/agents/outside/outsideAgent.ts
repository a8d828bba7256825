import type { ExecutableSearch } from '../../system/executables';
import type { Agent } from '../agent';
import type { Program } from './catalog';
import { type AgentChoice, findAgent } from './findAgent';

/** A model for each role, as the user's own settings name them. */
export type NamedModels = Readonly<Record<string, string | undefined>>;

/** The executable is sought when it is needed, so that work without a model needs none. */
export function outsideAgent(choice: AgentChoice, search: ExecutableSearch, models: NamedModels = {}): Agent {
  return {
    requestsPerTurn: choice.name === 'claude-code' ? 'many' : 'one',
    async run(role, input, schema) {
      const runner = await runnerFor(findAgent(choice, search), models);
      return runner.run(role, input, schema);
    },
  };
}

async function runnerFor(program: Program, models: NamedModels): Promise<Agent> {
  if (program.name === 'claude-code') {
    const { ClaudeCodeAgent } = await import('./claude/claudeCode');
    return new ClaudeCodeAgent(program, models);
  }
  const { AcpAgent } = await import('./acp/acpAgent');
  return new AcpAgent(program, models);
}
