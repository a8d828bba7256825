import type { ZodType } from 'zod';
import type { Agent, AgentInput, Datum, Role } from '../agents/agent';
import { isUsageLimit } from '../model/errors';
import type { ProjectStore } from '../project/store';
import { permissionFor } from './asking';
import type { Budget } from './budget';
import type { Decisions } from './held/decisions';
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
  decisions: Decisions;
  /** The run goes on from held work, so what the user has agreed to is not asked again. */
  isAgreed?: boolean;
  /** What came with the request, such as attached files. Every agent of the run gets it. */
  attached?: readonly Datum[];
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

/** Runs one agent: shows and records its steps, counts its cost, and asks the user about its commands. */
export async function consult<T>(means: Means, role: Role, request: Request, schema: ZodType<T>): Promise<T> {
  const { store, user, journal, budget, signal } = means;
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
    data: [...(means.attached ?? []), ...rest.data],
    cwd,
    signal,
    async beforeCall() {
      endRequest();
      releaseBudget = await budget.admit();
    },
    async approve(command) {
      if (approved.includes(command)) return true;
      const permission = await permissionFor(
        means,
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
    const answer = await journal.during(lane, 'model', () => means.agent.run(role, input, schema));
    // A turn that counts as one request says nothing of how many another agent would need.
    if (requests > 0 && means.agent.requestsPerTurn !== 'one')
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
