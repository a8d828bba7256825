/** The outside agents that we know, in the order in which the command line looks for them. */
export const OUTSIDE_AGENTS = {
  'claude-code': {
    label: 'Claude Code',
    executable: 'claude',
    install: 'npm install -g @anthropic-ai/claude-code',
    signIn: 'Run "claude" once in a terminal, and sign in.',
  },
  copilot: {
    label: 'Copilot CLI',
    executable: 'copilot',
    install: 'npm install -g @github/copilot',
    signIn: 'Run "copilot login" in a terminal.',
  },
  codex: {
    label: 'Codex',
    executable: 'codex-acp',
    install: 'npm install -g @agentclientprotocol/codex-acp @openai/codex',
    signIn: 'Run "codex login" in a terminal.',
  },
  gemini: {
    label: 'Gemini CLI',
    executable: 'gemini',
    install: 'npm install -g @google/gemini-cli',
    signIn: 'Run "gemini" once in a terminal, and sign in.',
  },
  opencode: {
    label: 'OpenCode',
    executable: 'opencode',
    install: 'npm install -g opencode-ai',
    signIn: 'Run "opencode auth login" in a terminal.',
  },
} as const;

export type KnownAgent = keyof typeof OUTSIDE_AGENTS;
export const KNOWN_AGENTS = Object.keys(OUTSIDE_AGENTS) as KnownAgent[];

/** `acp` is any other command that speaks the Agent Client Protocol. */
export type OutsideAgentName = KnownAgent | 'acp';
export const AGENT_NAMES: OutsideAgentName[] = [...KNOWN_AGENTS, 'acp'];

/** An agent that has been found. */
export interface Program {
  name: OutsideAgentName;
  label: string;
  /** What to do when it is not signed in. */
  signIn: string;
  /** An absolute path. */
  file: string;
  /** The user's own arguments, which come before ours. */
  args: string[];
}
