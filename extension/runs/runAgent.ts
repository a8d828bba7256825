import type { ZodType } from 'zod';
import type { AgentInput, Role } from '../agents/agent';
import { isUsageLimit } from '../model/errors';
import { permissionFor } from './asking';
import type { RunContext } from './context';
import { MAIN_LANE } from './journal';

export interface AgentRequest extends Pick<
  AgentInput,
  'instruction' | 'data' | 'borrowedTools' | 'beforeWrite' | 'afterWrite' | 'unwatched' | 'isGranted'
> {
  cwd?: string;
  lane?: string;
  /** Commands that the user has approved for this work, exactly as they stand. */
  approved?: readonly string[];
}

/** Runs one agent: shows and records its steps, counts its cost, and asks the user about its commands. */
export async function runAgent<T>(
  context: RunContext,
  role: Role,
  request: AgentRequest,
  schema: ZodType<T>,
): Promise<T> {
  const { store, user, journal, budget, signal } = context;
  const { lane = MAIN_LANE, cwd = store.root, approved = [], ...rest } = request;
  budget.throwIfHalted();
  let requests = 0;
  let releaseBudget: (() => void) | undefined;
  const endRequest = () => {
    releaseBudget?.();
    releaseBudget = undefined;
  };
  const input: AgentInput = {
    ...rest,
    data: [...(context.attached ?? []), ...rest.data],
    cwd,
    signal,
    async beforeCall() {
      endRequest();
      releaseBudget = await budget.admit();
    },
    async approve(command) {
      if (approved.includes(command)) return true;
      const permission = await permissionFor(
        context,
        { lane, cwd, command },
        'The model wants to run a command.',
      );
      return permission.allow === false ? { declined: permission.reason } : true;
    },
    onEvent(event) {
      if (event.type === 'step') {
        journal.log(lane, 'step', event.summary);
        user.progress(lane === MAIN_LANE ? event.summary : `${lane}: ${event.summary}`);
      } else if (event.type === 'call') {
        const tokens = event.inputTokens + event.outputTokens;
        endRequest();
        requests++;
        budget.spend(tokens);
        journal.emit({ type: 'call', lane, promptBytes: event.promptBytes, tokens });
      }
    },
  };
  try {
    const answer = await journal.during(lane, 'model', () => context.agent.run(role, input, schema));
    // A turn that counts as one request says nothing of how many another agent would need.
    if (requests > 0 && context.agent.requestsPerTurn !== 'one')
      journal.emit({ type: 'turn', role: role.name, requests });
    return answer;
  } catch (error) {
    if (isUsageLimit(error)) {
      budget.halt(error);
      // The run may not pause at once: another plan can be in a check, or wait for an answer.
      journal.log(lane, 'note', error.message);
    }
    throw error;
  } finally {
    endRequest();
  }
}

/** Like `runAgent`, for an agent that changes nothing: a resumed run reuses its answer. */
export function runAgentOnce<T>(
  context: RunContext,
  key: string,
  role: Role,
  request: AgentRequest,
  schema: ZodType<T>,
): Promise<T> {
  return context.journal.step(key, () => runAgent(context, role, request, schema));
}
