import type { ZodType } from 'zod';
import type { Agent, AgentInput, Role } from '../agents/agent';
import type { ProjectStore } from '../project/store';
import type { User } from './user';

export interface Means {
  store: ProjectStore;
  agent: Agent;
  user: User;
  signal: AbortSignal;
}

export type Request = Pick<AgentInput, 'instruction' | 'data'> &
  Partial<Pick<AgentInput, 'cwd' | 'beforeWrite' | 'beforeUnwatched'>>;

/** Runs one agent, showing its steps and asking the user about its commands. */
export function consult<T>(
  { store, agent, user, signal }: Means,
  role: Role,
  request: Request,
  schema: ZodType<T>,
): Promise<T> {
  const input: AgentInput = {
    cwd: store.root,
    ...request,
    signal,
    async approve(command) {
      const approved = await user.confirm({
        text: 'The model wants to run a command.',
        detail: command,
        yes: 'Run',
        recommended: false,
      });
      if (approved) await request.beforeUnwatched?.();
      return approved;
    },
    onEvent: (event) => {
      if (event.type === 'step') user.progress(event.summary);
    },
  };
  return agent.run(role, input, schema);
}
