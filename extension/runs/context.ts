import type { Agent, PromptSection } from '../agents/agent';
import type { Run } from '../model/journal/runs';
import type { Place } from '../model/planning/basics';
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
  /** What is selected in the editor, or where the cursor is. Its path is from the project's root. */
  selection?: Place & { text: string };
  /** The run is one step of `auto`, and nobody is there to ask. */
  unattended?: { trustsNewCommands: boolean };
  /** Is told of each change to this run, and to the runs that it starts. */
  onRun?: (run: Run) => void;
  signal: AbortSignal;
}
