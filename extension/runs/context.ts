import type { Agent, PromptSection } from '../agents/agent';
import { ProjectStore } from '../project/store';
import { Budget } from './budget';
import type { HeldDecisions } from './held/decisions';
import { Journal } from './journal';
import { PassedChecks } from './passedChecks';
import type { User } from './user';

/** All that a workflow may use. It knows nothing of chat, palette or terminal. */
export interface RunContext {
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
  decisions: HeldDecisions;
  /** The run goes on from held work, so what the user has agreed to is not asked again. */
  isAgreed?: boolean;
  /** What came with the request, such as attached files. Every agent of the run gets it. */
  attached?: readonly PromptSection[];
  signal: AbortSignal;
}
