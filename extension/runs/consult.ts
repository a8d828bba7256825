import type { ZodType } from 'zod';
import type { Agent, AgentInput, Role } from '../agents/agent';
import { isAllowed } from '../agents/allowList';
import type { ProjectStore } from '../project/store';
import type { Budget } from './budget';
import { type Journal, MAIN_LANE } from './journal';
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
  signal: AbortSignal;
}

export interface Request extends Pick<
  AgentInput,
  'instruction' | 'data' | 'borrowedTools' | 'beforeWrite' | 'beforeUnwatched'
> {
  cwd?: string;
  lane?: string;
  /** A command that the user has approved for this work, exactly as it stands. */
  approved?: string | null;
}

/** Runs one agent: shows and records its steps, counts its cost, and asks the user about its commands. */
export function consult<T>(means: Means, role: Role, request: Request, schema: ZodType<T>): Promise<T> {
  const { store, user, journal, budget, allowedCommands, signal } = means;
  const { lane = MAIN_LANE, cwd = store.root, approved, ...rest } = request;
  const input: AgentInput = {
    ...rest,
    cwd,
    signal,
    allowedCommands: [...allowedCommands, ...(approved ? [approved] : [])],
    beforeCall: () => budget.check(),
    async approve(command) {
      const question = {
        text: 'The model wants to run a command.',
        detail: command,
        yes: 'Run',
        recommended: false,
      };
      const may =
        command === approved || isAllowed(command, allowedCommands) || (await user.confirm(question));
      if (may) await request.beforeUnwatched?.();
      return may;
    },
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
