import { withConfiguredModels } from '../../agents/modelProfiles';
import { type GsdError, isUsageLimit, toGsdError } from '../../model/errors';
import { type Run, type RunState, waitingWork } from '../../model/journal/runs';
import { Budget } from '../../runs/budget';
import type { RunContext } from '../../runs/context';
import { HeldDecisions } from '../../runs/held/decisions';
import { Journal } from '../../runs/journal';
import { whileLive } from '../../runs/liveRuns';
import { PassedChecks } from '../../runs/passedChecks';
import { storageOf } from '../../runs/storage';
import { requireWorkflow } from '../catalog';
import { parseArguments } from './arguments';
import type { Outcome } from './workflow';

/** What a surface provides. */
export interface Environment extends Omit<
  RunContext,
  'journal' | 'budget' | 'approvedCommands' | 'passedChecks' | 'decisions' | 'isAgreed'
> {
  /** Estimated tokens for one run; 0 is no limit. */
  tokenBudget: number;
  /** Requests to the model for one run; 0 is no limit. */
  requestBudget?: number;
  onRun?: (run: Run) => void;
}

/** The reason to abort a run with when its surface goes away, which is not the user's wish to stop it. */
export const CLOSING = 'closing';

const CUT_OFF: Record<string, RunState | undefined> = {
  cancelled: 'cancelled',
  budget_spent: 'paused',
  needs_person: 'paused',
};

/** Runs a workflow, and whatever it hands over to. Every surface starts its workflows here. */
export async function start(name: string, args: string[], environment: Environment): Promise<Outcome> {
  const { tokenBudget, requestBudget = 0, user } = environment;
  const budget = new Budget({ tokens: tokenBudget, requests: requestBudget }, user);
  let outcome = await runOne({ workflow: name, args }, environment, budget);
  while (outcome.onward) {
    user.show(
      ...(outcome.message ? [{ kind: 'heading' as const, text: outcome.message }] : []),
      ...(outcome.details ?? []),
    );
    outcome = await runOne(outcome.onward, environment, budget);
  }
  return budget.spent.requests > 0 ? { ...outcome, cost: budget.spent } : outcome;
}

async function runOne(
  { workflow: name, args, resuming, decision, approved }: NonNullable<Outcome['onward']>,
  environment: Environment,
  budget: Budget,
): Promise<Outcome> {
  const workflow = requireWorkflow(name);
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
  const journal = new Journal(storage, { workflow: name, args, mayCarryOn, onChange: onRun });
  const context: RunContext = {
    ...environment,
    agent: withConfiguredModels(environment.agent, async () => (await store.read()).config),
    journal,
    budget,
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
