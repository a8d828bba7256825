import { type Command, Option } from 'commander';
import { AGENT_NAMES, type OutsideAgentName } from '../agents/outside/catalog';

export interface RunOptions {
  yes?: boolean;
  agent?: OutsideAgentName;
  agentCommand?: string;
  allow?: string[];
  budget?: string;
  requestBudget?: string;
}

/** The options of every command that starts a workflow. Any other flag is the workflow's own to read. */
export function withRunOptions(command: Command): Command {
  return command
    .option('--yes', 'take each recommended choice; never passes a checkpoint or a failed gate')
    .addOption(new Option('--agent <name>', 'the agent; by default the first on PATH').choices(AGENT_NAMES))
    .option('--agent-command <path>', "the agent's executable; without --agent, that of Claude Code")
    .option(
      '--allow <command>',
      'a command that needs no approval; may be repeated',
      (allowed: string, earlier: string[] | undefined) => [...(earlier ?? []), allowed],
    )
    .option('--budget <tokens>', 'pause after about this many tokens')
    .option('--request-budget <count>', 'pause after this many requests to the model')
    .allowUnknownOption();
}
