/** One run of one workflow: its journal, its context, and how it ends. */
import { GsdError, isUsageLimit, toGsdError } from '../../model/errors';
import { type Run, type RunState, waitingWork } from '../../model/journal/runs';
import { recoverRearrangement } from '../../project/rearrange';
import type { RunContext } from '../../runs/context';
import { HeldDecisions } from '../../runs/held/decisions';
import { Journal } from '../../runs/journal';
import { whileLive } from '../../runs/liveRuns';
import { PassedChecks } from '../../runs/passedChecks';
import { storageOf } from '../../runs/storage';
import { parseArguments } from './arguments';
import type { Outcome, Workflow } from './workflow';

/** The reason to abort a run with when its surface goes away, which is not the user's wish to stop it. */
export const CLOSING = 'closing';

const CUT_OFF: Record<string, RunState | undefined> = {
  cancelled: 'cancelled',
  budget_spent: 'paused',
  needs_person: 'paused',
};

/** What a run takes over from its surface, or from the run that starts it. */
type Inherited = Omit<RunContext, 'journal' | 'approvedCommands' | 'passedChecks' | 'decisions' | 'isAgreed'>;

export async function runWorkflow(
  workflow: Workflow,
  { args, resuming, decision, approved }: Omit<NonNullable<Outcome['onward']>, 'workflow'>,
  environment: Inherited,
): Promise<Outcome> {
  const { words, flags } = parseArguments(workflow, args);
  const { store, user, onRun } = environment;
  const mayCarryOn = async ({ subject }: Run) =>
    resuming ??
    user.confirm({
      text: `An earlier run on ${subject} was cut off. Go on from there?`,
      yes: 'Go On',
      recommended: true,
    });
  const storage = await storageOf(store.source, workflow.access !== 'reads');
  if (workflow.access !== 'reads') await recoverRearrangement(store.root, store.source.path);
  const journal = new Journal(storage, { workflow: workflow.name, args, mayCarryOn, onChange: onRun });
  const context: RunContext = {
    ...environment,
    journal,
    approvedCommands: new Set(approved),
    passedChecks: new PassedChecks(),
    decisions: new HeldDecisions(decision),
    isAgreed: approved !== undefined,
  };
  return whileLive(context, runToEnd(context, workflow.run(words, flags, context)));
}

async function runToEnd({ journal, signal }: RunContext, running: Promise<Outcome>): Promise<Outcome> {
  try {
    const outcome = await running;
    await journal.end(outcome.status, outcome.message);
    return journal.begun ? { ...outcome, run: journal.run.id, held: waitingWork(journal.run) } : outcome;
  } catch (thrown) {
    const error = toGsdError(thrown);
    if (signal.reason === CLOSING) {
      await journal.end('interrupted', 'The window was closed.');
      throw error;
    }
    if (isUsageLimit(error) && journal.begun) return pauseAtLimit(journal, error);
    const state = CUT_OFF[error.reason] ?? (error.reason === 'sdk_fail_fast' ? 'failed' : 'interrupted');
    await journal.end(state, error.message);
    if (state !== 'paused') throw error;
    return {
      status: 'stopped',
      message: error.message,
      next: [{ label: 'Resume', workflow: 'resume', args: [] }],
    };
  }
}

/** Scripts know a limit by its reason, so the outcome keeps that. */
async function pauseAtLimit(journal: Journal, { reason, message }: GsdError): Promise<Outcome> {
  await journal.end('paused', message);
  const { id } = journal.run;
  const resume = { label: 'Resume', workflow: 'resume', args: [id] };
  const details = [{ kind: 'text' as const, text: message }];
  return { status: 'stopped', reason, message: 'The run is paused.', details, next: [resume], run: id };
}
