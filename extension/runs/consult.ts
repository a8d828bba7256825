import type { ZodType } from 'zod';
import type { Agent, AgentInput, Role } from '../agents/agent';
import { isAllowed } from '../agents/allowList';
import type { ProjectStore } from '../project/store';
import type { Budget } from './budget';
import { type Journal, MAIN_LANE } from './journal';
import type { PassedChecks } from './passedChecks';
import type { User } from './user';

/** What one run works with. */
export interface Means {
  store: ProjectStore;
  agent: Agent;
  user: User;
  journal: Journal;
  budget: Budget;
  /** The user's own list of commands that need no approval. */
  allowedCommands: readonly string[];
  /** The commands that they have approved for this run, exactly as they stand. */
  approvedCommands: Set<string>;
  passedChecks: PassedChecks;
  signal: AbortSignal;
}

export interface Request extends Pick<
  AgentInput,
  'instruction' | 'data' | 'borrowedTools' | 'beforeWrite' | 'afterWrite' | 'unwatched' | 'isGranted'
> {
  cwd?: string;
  lane?: string;
  /** Commands that the user has approved for this work, exactly as they stand. */
  approved?: readonly string[];
}

/** Whether a command has the user's approval. If not, they are asked, and an unattended run says no. */
export async function mayRun(means: Means, command: string, question: string): Promise<boolean> {
  if (means.approvedCommands.has(command) || isAllowed(command, means.allowedCommands)) return true;
  return means.user.confirm({ text: question, detail: command, yes: 'Run', recommended: false });
}

/** Runs one agent: shows and records its steps, counts its cost, and asks the user about its commands. */
export function consult<T>(means: Means, role: Role, request: Request, schema: ZodType<T>): Promise<T> {
  const { store, user, journal, budget, allowedCommands, signal } = means;
  const { lane = MAIN_LANE, cwd = store.root, approved = [], ...rest } = request;
  const input: AgentInput = {
    ...rest,
    cwd,
    signal,
    allowedCommands: [...allowedCommands, ...approved, ...means.approvedCommands],
    beforeCall: () => budget.check(),
    approve: async (command) =>
      approved.includes(command) || mayRun(means, command, 'The model wants to run a command.'),
    onEvent(event) {
      if (event.type === 'step') {
        journal.log(lane, 'step', event.summary);
        user.progress(lane === MAIN_LANE ? event.summary : `${lane}: ${event.summary}`);
      } else if (event.type === 'call') {
        const tokens = event.inputTokens + event.outputTokens;
        budget.spend(tokens);
        journal.emit({ type: 'call', lane, promptBytes: event.promptBytes, tokens });
      }
    },
  };
  return means.agent.run(role, input, schema);
}

/** Like `consult`, for an agent that changes nothing: a resumed run reuses its answer. */
export function consultOnce<T>(
  means: Means,
  key: string,
  role: Role,
  request: Request,
  schema: ZodType<T>,
): Promise<T> {
  return means.journal.step(key, () => consult(means, role, request, schema));
}
